import type { Site } from '../base/location.js';
import type { AnyFunction, Key } from '../base/values.js';
import type { Parts } from '../values/parts.js';
import type { InvocationKind, Options } from './options.js';

/** The key of what a call returns, so that `db.table().first` is a path like any other. */
export const RESULT = Symbol.for('mockwright.result');

/** The key of the mock that `await member` gives, so that it has a place in the tree like any member. */
export const AWAITED = Symbol.for('mockwright.awaited');

/** Whose API a double speaks: mockwright's own, or that of a library which a drop-in entry stands in for. */
export interface Dialect {
  /**
   * Whether mockwright's own rules hold. Otherwise those hold that the other libraries have in common: `new` gives an
   * empty instance, every name is a member, arguments are judged as they are now, a returned promise counts as handled,
   * a call outside any test stays in the log of each, and the runner's `toEqual` compares a mock by its properties.
   */
  readonly isNative: boolean;
  /** What a call or a read gives when nothing answers it. */
  emptyAnswer(interaction: Interaction): unknown;
  /** Whether `clearAllMocks` empties its log. */
  readonly isClearedByRunner: boolean;
  /** Whether `resetAllMocks` drops its stubs. */
  readonly isResetByRunner: boolean;
  /** For a report, the code that would stub a call. */
  stubLine(code: { call: string; callee: string; args: string }): string;
  /** For that code, the matcher that takes any argument. */
  readonly anyArgument: string;
  /** For a report: why the test may have expected an answer to this invocation, which got none. */
  whyMissed?(miss: Interaction): string | undefined;
  /** For a report: why the test may have expected a call of this pattern, which has not come. */
  whyAbsent?(pattern: Interaction): string | undefined;
}

/** What a double's declared type says of its members. `features/defaults` reads types, and any other double has `UNTYPED`. */
export interface Typing {
  /** Whether the type is known at every depth. */
  readonly isDeep: boolean;
  /** For a report: why the mock is a plain one, although `configure` has set `defaults`. */
  readonly whyUnknown?: string;
  /** Whether the member has this key. Nothing if the type leaves that open. */
  hasMember(member: Member, key: Key): boolean | undefined;
  /** Whether `in` denies the key until the test sets it up. */
  isOptional(member: Member, key: Key): boolean;
  /** Whether `Object.keys` lists the key before the test sets it up. */
  isListed(member: Member, key: Key): boolean;
  keysOf(member: Member): string[];
  roleOf(member: Member): Role;
  /** Whether the member is an object that cannot be called. Nothing if the type leaves that open. */
  isObject(member: Member): boolean | undefined;
  /** Whether the member is data that comparisons and JSON see. Nothing if the type leaves that open. */
  holdsData(member: Member): boolean | undefined;
  /** What a member that is a record or a collection holds as a whole, apart from its members. */
  collectionOf(member: Member): object | undefined;
  /** Whether a value from `values` lacks something that the type requires, and so has to be filled in. */
  isPartial(member: Member, value: unknown): boolean;
  /** Whether the call is one of a method that returns `this`. */
  returnsReceiver(call: Interaction): boolean;
  /** The mocked class of which the call's result is an instance, as that of `Client.connect()` is. */
  classOfResult(call: Interaction): Member | undefined;
  /** What the start of a chain gives, if that is not the mock of its result. A tuple is a real array. */
  valueOfResult(result: Member): object | undefined;
  isError(member: Member): boolean;
  haveSameType(a: Member, b: Member): boolean;
  /** Those of its classes, or of a class's base classes, that have a mock. `instanceOf` is left out. */
  classesOf(member: Member): Member[];
  isClass(member: Member): boolean;
  /** The other members that this one may be the same as in the real code. */
  aliasesOf(member: Member): Member[];
  /** The mock for a member that takes more than the usual traps. */
  proxyFor(member: Member, target: object): object | undefined;
  /** What a reserved name gives by the type, as `then` does on a type that can be awaited. */
  builtInOf(member: Member, key: Key): unknown;
  /** For a report: why the type had no answer for this call. */
  whyUndefined(call: Interaction): string | undefined;
}

/** Whether a member is data, or a method or an object (`member`). */
export type Role = 'data' | 'member' | 'unknown';

const no = (): false => false;
const nothing = (): undefined => undefined;

export const UNTYPED: Typing = {
  isDeep: false,
  hasMember: nothing,
  isOptional: no,
  isListed: no,
  keysOf: () => [],
  roleOf: () => 'unknown',
  isObject: nothing,
  holdsData: nothing,
  collectionOf: nothing,
  isPartial: no,
  returnsReceiver: no,
  classOfResult: nothing,
  valueOfResult: nothing,
  isError: no,
  haveSameType: no,
  classesOf: () => [],
  isClass: no,
  aliasesOf: () => [],
  proxyFor: nothing,
  builtInOf: nothing,
  whyUndefined: nothing,
};

export interface SetUp {
  /** The scope of the test file that was running. */
  file: { readonly ended: boolean; readonly filePath: string | undefined };
  site: Site | undefined;
}

/** What all members of one mock or spy have in common. */
export interface Mock {
  /** A patched object has none: each scope that spies on it has options of its own. */
  readonly options: Options | undefined;
  hasScopedOptions: boolean;
  /** Whether any test has stubbed a read of one of its members. */
  hasReadStubs: boolean;
  readonly site: Site | undefined;
  /** Where its declared type can be looked up: the call that made it, and its place among that call's mocks. */
  readonly declaration: { site: Site; index: number };
  /** The stubs and replacements that were made for it outside any test, or by the test that made it for a whole file. */
  setUps: SetUp[] | undefined;
  /** The scope that was current when it was made. */
  readonly madeIn: object;
  /** Its `Scope` and its `Backing`. Those types refer to this one, so `ownerOf` and `backingOf` give them their types. */
  readonly owner: object;
  readonly backing: object;
  name: string | undefined;
  /**
   * The source text of a callback that used this mock, and the member that it used. Reports take the mock's name
   * from it.
   */
  mention: { source: string; member: Member } | undefined;
  readonly mockedClass: AnyFunction | undefined;
  /** What reports call it. */
  readonly noun: 'mock' | 'spy';
  dialect: Dialect;
  /** Finds the real member behind one of a mock's, for `thenCallOriginal()`. */
  readonly findOriginal: ((member: Member) => Original | undefined) | undefined;
  /** The members of other doubles that hold this one, as a spied module holds the objects that it exports. */
  holders: Member[] | undefined;
  /** The members that a stubbed construction has given in the running test, each with that class. */
  constructedAs: Map<Member, Member> | undefined;
  readonly typing: Typing;
  /** Makes the value that users hold for a member. */
  present(member: Member): object;
  /** The data that a member holds, as a plain object. Nothing if it holds none. */
  dataOf(member: Member): object | undefined;
  /** The part of that data which the test has given or assigned, for the log to keep. */
  givenPartsOf(member: Member): Parts;
}

/**
 * How to reach the real member behind a spy or a mocked class. For a spied field, `get` and `set` reach the value
 * that the spy keeps.
 */
export interface Original extends PropertyDescriptor {
  isField?: boolean;
  /** The real object to run a method on, where its receiver is a mock. */
  receiver?: object;
  /** On a method: whether the object now holds something else in its place. */
  isReplaced?: () => boolean;
  /** On an inherited method: what the prototype has now, which may be another spy's by then. */
  inherited?: () => unknown;
}

/** A node in a mock's tree: the mock itself, a member at any depth, or the result of a chained call. */
export class Member {
  children: Map<Key, Member> | undefined = undefined;
  /** The proxy or function that users hold for this member. It is made on first need. */
  value: object | undefined = undefined;
  original: Original | undefined = undefined;
  /** On a result: the call that returned it, or the pattern that describes that call. */
  origin: Interaction | undefined = undefined;
  /**
   * The member under which stubs are filed. `db.table('a').first` and `db.table('b').first` are two members with
   * one canonical member, so a stub of `db.table(any()).first()` serves both.
   */
  canonical: Member = this;
  /** What `inheritedBy` has found by the member's type. */
  inherited: readonly Member[] | undefined = undefined;
  /** The mocks that calls of the member have returned, by a digest of their arguments. Equal calls give the same one. */
  results: Map<string, Member[]> | undefined = undefined;
  /** The calls and reads outside any test that have returned this mock. A chain that began there goes on in each test. */
  returnedInSetUp: readonly Interaction[] | undefined = undefined;
  /** Whether any block's scope has a state for the member. Most members never need a look beyond their test. */
  isKnownToBlocks = false;
  /** Whether any test has called the member or looked into it. */
  wasUsedAsMember = false;
  /** On a result that is an instance of a mocked class: that class. */
  instanceOf: Member | undefined = undefined;
  /** Whether React has taken the member for a component. */
  isComponent = false;
  /** On a constructor: the member for its `prototype`, which stands for all that its constructions give. */
  prototypeMember: Member | undefined = undefined;
  /** Whether the member is such a prototype, or lies within one. */
  isInPrototype: boolean;
  readonly depth: number;

  constructor(
    readonly mock: Mock,
    readonly parent: Member | undefined,
    readonly key: Key,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.isInPrototype = parent?.isInPrototype ?? false;
  }
}

export function childOf(parent: Member, key: Key): Member {
  let child = parent.children?.get(key);
  if (!child) {
    const { mock } = parent;
    child = new Member(mock, parent, key);
    if (parent.canonical !== parent) child.canonical = childOf(parent.canonical, key);
    if (!(key in Object.prototype && key !== 'toString')) child.original = mock.findOriginal?.(child);
    (parent.children ??= new Map()).set(key, child);
  }
  return child;
}

export function resultOf(origin: Interaction): Member {
  const callee = origin.member;
  const result = new Member(callee.mock, callee, RESULT);
  result.origin = origin;
  result.instanceOf = origin.kind === 'construction' ? callee : callee.mock.typing.classOfResult(origin);
  // All instances of a class have their stubs in common, whatever has made them.
  result.canonical = childOf((result.instanceOf ?? callee).canonical, RESULT);
  return result;
}

/** `Widget.prototype` is a result like `new Widget(1)`, so their members have their stubs in common. */
export function prototypeOf(constructor: Member): Member {
  if (!constructor.prototypeMember) {
    constructor.prototypeMember = resultOf({ member: constructor, kind: 'construction', args: [] });
    constructor.prototypeMember.isInPrototype = true;
  }
  return constructor.prototypeMember;
}

export function isPrototype(member: Member): member is Member & Child {
  return member.parent?.prototypeMember === member;
}

const NONE: readonly Member[] = [];

/**
 * The members of other classes that stand for this one: that of each prototype from which its holder inherits, and for a
 * static that of each base class. The prototype of the holder's `instanceOf` is left out, since it has the same canonical member.
 */
export function inheritedBy(member: Member): readonly Member[] {
  const { mock, parent, key } = member;
  if (!parent || !(mock.typing.isDeep || mock.constructedAs?.size)) return NONE;
  if (member.inherited && !mock.constructedAs?.size) return member.inherited;
  const holders = [...inheritedBy(parent)];
  if (key !== RESULT) {
    const constructed = mock.constructedAs?.get(parent);
    holders.push(
      ...[...mock.typing.classesOf(parent), ...(constructed ? [constructed] : [])].map(prototypeOf),
    );
    if (mock.typing.isClass(parent)) holders.push(...mock.typing.classesOf(prototypeOf(parent)));
  }
  const found = holders.length > 0 ? holders.map((holder) => childOf(holder, key)) : NONE;
  return mock.constructedAs?.size ? found : (member.inherited = found);
}

/** Whether a use of `used` is a use of `named`: they are the same, or `named` is that member of a class that `used` inherits from. */
export function standsFor(named: Member, used: Member): boolean {
  if (named === used) return true;
  if (named.key !== used.key || !used.parent) return false;
  if (inheritedBy(used).includes(named)) return true;
  if (!named.isInPrototype) return false;
  if (isPrototype(named)) return used.instanceOf !== undefined && standsFor(named.parent, used.instanceOf);
  return isProperty(named) && standsFor(named.parent, used.parent);
}

export function nearestResult(member: Member | undefined): Member | undefined {
  let node = member;
  while (node && node.key !== RESULT) node = node.parent;
  return node;
}

export function rootOf(member: Member): Member {
  return member.parent ? rootOf(member.parent) : member;
}

/** The mock's own member that this one lies in, as `db.users` for `db.users.get`. */
export function topOf(member: Member): Member {
  return member.parent?.parent ? topOf(member.parent) : member;
}

export function isWithin(member: Member, ancestor: Member): boolean {
  return liesWithin(member, ancestor) || inheritedBy(member).some((each) => liesWithin(each, ancestor));
}

function liesWithin(member: Member, ancestor: Member): boolean {
  if (member.mock !== ancestor.mock)
    return member.mock.holders?.some((holder) => isWithin(holder, ancestor)) ?? false;
  for (let node: Member | undefined = member; node; node = node.parent) {
    const { instanceOf, parent } = node;
    if (standsFor(ancestor, node) || (instanceOf && instanceOf !== parent && isWithin(instanceOf, ancestor)))
      return true;
  }
  return false;
}

export function isWithinAny(member: Member, ancestors: Member[]): boolean {
  return ancestors.some((ancestor) => isWithin(member, ancestor));
}

/** Whether the member stands for a real object that a spy has patched, as opposed to a value that we made. */
export function isPatchedObject(member: Member): boolean {
  return !member.parent && !member.mock.options;
}

/** Whether the member is reached by a property, as opposed to being a mock or a result. */
export function isProperty(member: Member): member is Member & Child {
  return member.parent !== undefined && member.key !== RESULT;
}

/** A member that is not the root of its tree. */
export interface Child {
  readonly parent: Member;
}

export interface Interaction {
  readonly member: Member;
  readonly kind: InvocationKind;
  readonly args: readonly unknown[];
}

/** The doubles that a check is about. */
export type Subjects = [Member, ...Member[]];
