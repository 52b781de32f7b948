import { quietly } from '../../core/base/mode.js';
import { shared } from '../../core/base/shared.js';
import { findDescriptor, getOrCreate, isObject, isPlainObject, type Key } from '../../core/base/values.js';
import { findAnswerer } from '../../core/engine/answer/answerer.js';
import { imaginedRead } from '../../core/engine/answer/peek.js';
import { Expectation } from '../../core/model/expectation.js';
import { hasOwnReadStub } from '../../core/model/member-states.js';
import {
  AWAITED,
  childOf,
  type Interaction,
  isProperty,
  type Member,
  RESULT,
  type Typing,
} from '../../core/model/member.js';
import { memberOf } from '../../core/model/registry.js';
import { ScopeLocal } from '../../core/model/scope-local.js';
import { currentScope } from '../../core/model/state.js';
import {
  type Base,
  coreOf,
  type Deep,
  NO_MEMBERS,
  objectIdOf,
  type ObjectType,
  referenceOf,
  stepInto,
  type TypeGraph,
  type TypeStep,
} from '../../type-reader/store/graph.js';
import { chooseArm, chooseOverload } from './overloads.js';

// Where each member of a mock lies in its declared type.

/** A place in a type, and the way there from the mock's own. */
export interface Typed {
  graph: TypeGraph;
  type: Deep;
  readonly path: TypeStep[];
  /** For an arm of a union: the stubs that have chosen it. */
  narrowedBy?: Expectation[];
}

export const graphs = shared('graphs of types', () => new WeakMap<Typing, TypeGraph>());

/** `null` for a member that the type lacks. */
type Places = WeakMap<Member, Typed | null>;

const fixedPlaces = shared('places in types', (): Places => new WeakMap());
const placesInScope = shared(
  'places under stubs',
  () => new ScopeLocal<{ version: string; places: Places }>(),
);

/** A stubbed read may choose the arm of a union, so the places of such a mock hold only until the test's stubs change. */
function placesOf({ mock }: Member): Places {
  if (!mock.hasReadStubs || !mock.typing.isDeep) return fixedPlaces;
  const scope = currentScope();
  const last = scope.stubs.expectations.at(-1);
  const version = `${scope.stubs.expectations.length} ${last?.order} ${last?.steps.length}`;
  const known = placesInScope.get(scope);
  return (known?.version === version ? known : placesInScope.set(scope, { version, places: new WeakMap() }))
    .places;
}

function nameOfKey(key: Key): string {
  return typeof key === 'string' ? key : `@@${key.description?.replace(/^(?:Symbol|nodejs)\./, '')}`;
}

function objectTypeIn(typed: Typed): ObjectType | undefined {
  const id = objectIdOf(typed.type);
  if (id === undefined) return coreOf(typed.type) === 'record' ? NO_MEMBERS : undefined;
  if (typed.graph.objects[id]) return typed.graph.objects[id];
  const graph = quietly(() => typed.graph.deepen(typed.path));
  const objectOf = (type: Deep): ObjectType | undefined => graph.objects[objectIdOf(type) ?? -1];
  const type = typed.path.reduce<Deep>(
    (outer, step) => stepInto(outer, objectOf(outer), step) ?? 'undefined',
    graph.root,
  );
  Object.assign(typed, { graph, type });
  return objectOf(type);
}

function inside(outer: Typed, step: TypeStep): Typed | undefined {
  const object = objectTypeIn(outer);

  const type = stepInto(outer.type, object, step);
  return type && { graph: outer.graph, type, path: [...outer.path, step] };
}

/** The type of what a call or a construction gives. */
export function typeOfResult({ member, kind, args }: Interaction): Typed | 'unclear overload' | undefined {
  const callee = typeOf(member);
  const object = callee && objectTypeIn(callee);
  if (!object) return undefined;
  const list = kind === 'construction' ? 'constructions' : 'calls';
  const index = quietly(chooseOverload, object[list], args);
  return index === undefined ? 'unclear overload' : inside(callee, [list, index]);
}

export function returnsReceiver(call: Interaction): boolean {
  const result =
    call.member.mock.typing.isDeep && call.kind === 'call' && isProperty(call.member)
      ? typeOfResult(call)
      : undefined;
  return typeof result === 'object' && result.type === 'this';
}

/** What the mock's `values` hold at the member's place. */
function givenAt({ mock, parent, key }: Member): unknown {
  const holder = parent ? givenAt(parent) : undefined;
  return parent ? (isObject(holder) ? findDescriptor(holder, key)?.value : undefined) : mock.options?.values;
}

/** The stubs that give the member's properties a fixed value, with those values. */
function stubbedFieldsOf(member: Member): { key: Key; value: unknown; stub: Expectation }[] {
  const scope = currentScope();
  const keys = member.mock.hasReadStubs
    ? [...(member.canonical.children?.values() ?? [])].filter((child) => hasOwnReadStub(scope, child))
    : [];
  return keys.flatMap(({ key }) => {
    const stub = findAnswerer(scope, imaginedRead(childOf(member, key)))?.expectation;
    const answer = stub?.currentStep()?.answer;
    return stub && answer?.type === 'return' ? { key, value: answer.value, stub } : [];
  });
}

/** Of a union, the arm that the member's `values` and stubbed fields belong to. */
function narrowed(member: Member, typed: Typed): Typed | undefined {
  const values = member.mock.options?.values && givenAt(member);
  const given = isObject(values) && !memberOf(values) ? values : undefined;
  const stubbed = member.mock.typing.isDeep ? stubbedFieldsOf(member) : [];
  const arms = given || stubbed.length > 0 ? objectTypeIn(typed)?.arms : undefined;
  if (!arms) return typed;
  const fields = Object.defineProperties({}, Object.getOwnPropertyDescriptors(given ?? {}));
  for (const { key, value } of stubbed) Reflect.defineProperty(fields, key, { value, enumerable: true });
  const index = chooseArm(arms, fields);
  const arm = index === undefined ? typed : inside(typed, ['arms', index]);
  const choosing = stubbed.filter(({ key, value }) => chooseArm(arms, { [key]: value }));
  return arm && { ...arm, narrowedBy: choosing.map(({ stub }) => stub) };
}

function findType({ mock, parent, key, origin }: Member): Typed | undefined {
  const graph = graphs.get(mock.typing);
  if (!parent || !graph) return graph && { graph, type: graph.root, path: [] };
  const outer = typeOf(parent);
  if (!outer) return undefined;
  if (!graph.isDeep)
    return parent.parent || typeof key === 'symbol' ? undefined : inside(outer, ['member', key]);
  if (key === RESULT) {
    const result = origin && typeOfResult(origin);
    if (typeof result !== 'object') return undefined;
    return coreOf(result.type) === 'this' ? typeOf(parent.parent ?? parent) : result;
  }
  const own = inside(outer, key === AWAITED ? ['awaited'] : ['member', nameOfKey(key)]);
  return own && coreOf(own.type) === 'this'
    ? { ...outer, type: own.type === 'this' ? 'this' : outer.type }
    : own;
}

export function typeOf(member: Member): Typed | undefined {
  if (!graphs.has(member.mock.typing)) return undefined;
  const places = placesOf(member);
  if (!places.has(member)) {
    const typed = findType(member);
    // Looking for the stubs that narrow it asks for its type too.
    places.set(member, typed ?? null);
    if (typed) places.set(member, quietly(narrowed, member, typed) ?? null);
  }
  return places.get(member) ?? undefined;
}

/**
 * Gives nothing if the member's type is not known or is not an object. The member then has any child, as on a plain
 * mock.
 */
export function objectTypeOf(member: Member): ObjectType | undefined {
  const typed = member.mock.typing.isDeep ? typeOf(member) : undefined;
  return typed && objectTypeIn(typed);
}

export function declares(object: ObjectType, key: Key): boolean {
  // The compiler lists a class's `prototype`, which is the one that its instances really have.
  if (key === 'prototype' && object.constructions.length > 0) return false;
  return Object.hasOwn(object.members, nameOfKey(key)) && !(object.awaited && isPromiseMethod(key));
}

export function isPromiseMethod(key: Key): key is 'then' | 'catch' | 'finally' {
  return key === 'then' || key === 'catch' || key === 'finally';
}

/** Whether the member is known to be an object that cannot be called. */
export function isTypedAsObject(member: Member): boolean {
  const type = typeOf(member)?.type;
  const core = type && coreOf(type);
  return core === 'record' || (typeof core === 'object' && 'object' in core && !core.isFunction);
}

/** Whether the member's type has an index signature and no members, as `Record<string, string>` does. */
export function isTypedAsRecord(member: Member): boolean {
  const type = typeOf(member)?.type;
  return type !== undefined && coreOf(type) === 'record';
}

/** Whether reading the property gives a mock, as opposed to data such as `0` or `[]`. */
export function isTypedAsMock(member: Member): boolean {
  const type = typeOf(member)?.type;
  return typeof type === 'object' && 'object' in type;
}

export function isKeyOfType(member: Member, key: Key): boolean {
  const object = objectTypeOf(member);
  return (
    object !== undefined &&
    typeof key === 'string' &&
    !key.startsWith('@@') &&
    declares(object, key) &&
    !object.hidden.includes(key) &&
    !object.optional.includes(key)
  );
}

export function isOptionalMember(member: Member, key: Key): boolean {
  const typed = typeOf(member);
  return (typed && objectTypeIn(typed)?.optional.includes(nameOfKey(key))) === true;
}

/** For `Row[] & { total }`, gives `'array'`. A real empty array serves the array methods. */
export function baseOf(member: Member): Base | undefined {
  const type = typeOf(member)?.type;
  const core = type && coreOf(type);
  return typeof core === 'object' && 'hasBase' in core ? objectTypeOf(member)?.base : undefined;
}

export function keysOfType(member: Member): string[] {
  return Object.keys(objectTypeOf(member)?.members ?? {}).filter((key) => isKeyOfType(member, key));
}

function mayBeUndefined(type: Deep): boolean {
  return (
    type === 'undefined' ||
    type === 'generic' ||
    (typeof type === 'object' && 'nullish' in type && type.nullish === 'undefined')
  );
}

export function isPartial(member: Member, value: unknown, open: unknown[] = []): value is object {
  if (!isObject(value) || memberOf(value) || !isPlainObject(value) || open.includes(value)) return false;
  const object = objectTypeOf(member);
  const given = isTypedAsRecord(member)
    ? Object.keys(value)
    : (object?.optional ?? []).filter((key) => key in value);
  return [...keysOfType(member), ...given].some((key) =>
    key in value
      ? isPartial(childOf(member, key), findDescriptor(value, key)?.value, [...open, value])
      : !mayBeUndefined(object!.members[key]!),
  );
}

/** The declared type of a property, found without making a member for it. */
export function typeOfChild(member: Member, key: Key): Deep | undefined {
  const typed = typeOf(member);
  return typed && inside(typed, ['member', nameOfKey(key)])?.type;
}

/** For each object type, the keys of the classes that it holds, by their ids. */
const classKeys = new WeakMap<ObjectType, Map<string | undefined, string>>();

/** The class with this id: one on the way to the member, or one of the mock's own members. */
function classNear(member: Member, id: string): Member | undefined {
  if (referenceOf(typeOf(member)?.type)?.classOf === id) return member;
  if (member.parent) return classNear(member.parent, id);
  const object = objectTypeOf(member) ?? NO_MEMBERS;
  const listClasses = (): Map<string | undefined, string> =>
    new Map(
      Object.entries(object.members)
        .reverse()
        .map(([key, type]) => [referenceOf(type)?.classOf, key]),
    );
  const key = getOrCreate(classKeys, object, listClasses).get(id);
  return key === undefined ? undefined : childOf(member, key);
}

/** The mocked class whose instances have the type of the call's result. */
export function classOfResult(call: Interaction): Member | undefined {
  const result = call.kind === 'call' ? typeOfResult(call) : undefined;
  const id = typeof result === 'object' ? referenceOf(result.type)?.instanceOf : undefined;
  return id ? classNear(call.member, id) : undefined;
}

/** The mocked classes of which the member is an instance by its type alone: base classes, and the class of a property. */
export function classesByType(member: Member): Member[] {
  const { instanceOf, bases = [] } = referenceOf(typeOf(member)?.type) ?? {};
  return (instanceOf ? [instanceOf, ...bases] : [])
    .flatMap((id) => classNear(member, id) ?? [])
    .filter((each) => each !== member.instanceOf);
}
