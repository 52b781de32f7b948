import type {
  CallExpression,
  Symbol as Name,
  Node,
  ParameterDeclaration,
  TemplateLiteralType,
  TupleType,
  Type,
  TypeReference,
} from 'typescript';
import { getOrCreate } from '../../core/base/values.js';
import {
  type Arm,
  coreOf,
  type Deep,
  NO_MEMBERS,
  objectIdOf,
  type ObjectReference,
  type ObjectType,
  type TypeGraph,
  valuesOfRecord,
} from '../store/graph.js';
import { digestOf } from '../store/inputs.js';
import { baseOf } from './bases.js';
import { likelyTypeOf } from './generics.js';
import { shapesOf } from './shapes.js';
import { SignatureReader } from './signatures.js';
import type { Types } from './types.js';
import { defaultPartOf, discriminantsOf, hasNullError } from './unions.js';

const BUILT_INS = new Map<string | undefined, Deep>([
  ['Date', 'date'],
  ['RegExp', 'regexp'],
  ...'Iterable Iterator IterableIterator IteratorObject Generator ArrayIterator MapIterator SetIterator'
    .split(' ')
    .map((name) => [name, 'iterator'] as const),
  ...'AsyncIterable AsyncIterator AsyncIterableIterator AsyncIteratorObject AsyncGenerator'
    .split(' ')
    .map((name) => [name, 'asyncIterator'] as const),
]);
const OF_PROMISES = /^(?:then|catch|finally|__@.*)$/;

/** Ends a type such as `type Loop = Promise<Loop>`. */
export const MAX_NESTING = 5;

/** Past this many arms, as for the elements of the DOM, only a discriminant chooses one. */
const ARMS_WITH_KEYS = 20;

/** Where a type was met: in which mock, and in which declarations on the way, the nearest first. */
export interface Context {
  call: CallExpression;
  nodes: Node[];
}

function contextInside({ call, nodes }: Context, declaration: Node | undefined): Context {
  const written = declaration && ((declaration as { type?: Node }).type ?? declaration);
  return { call, nodes: written ? [written, ...nodes.slice(0, 3)] : nodes };
}

/** Turns types into what deep mocks answer. Object types get a number at once, and are read only on request. */
export class DeepReader {
  readonly objects: TypeGraph['objects'] = {};
  private readonly ids = new Map<Type, number>();
  private readonly found: ({ type: Type; context: Context; defaultArm?: number } | undefined)[] = [];
  private readonly added = new Map<string, number>();

  constructor(private readonly types: Types) {}

  /** The type of a mock itself is an object, even if it is an array or a promise. */
  objectFor(type: Type, context: Context): Deep {
    const gap = this.types.gapIn(type);
    if (gap) return gap;
    const base = this.types.is(type, 'Union') ? undefined : baseOf(this.types, type);
    return {
      object: getOrCreate(this.ids, type, () => this.found.push({ type, context }) - 1),
      isFunction: this.types.isCallable(type),
      ...(base && { hasBase: true }),
      ...this.classFactsOf(type),
    };
  }

  private classIdOf(type: Type): string | undefined {
    const { types } = this;
    const name = types.is(type, 'Object') ? type.getSymbol() : undefined;
    const isClass = name !== undefined && (name.flags & types.program.SymbolFlags.Class) !== 0;
    return isClass ? digestOf(`${name.name} ${types.program.filesOf(name)[0]}`) : undefined;
  }

  private classFactsOf(type: Type): Partial<ObjectReference> {
    const { types } = this;
    const id = this.classIdOf(type);
    const isInstance = id !== undefined && type.getConstructSignatures().length === 0;
    const bases = (isInstance ? types.lineageOf(type) : [])
      .flatMap((each) => this.classIdOf(each) ?? [])
      .filter((each) => each !== id);
    return {
      ...(id && { [isInstance ? 'instanceOf' : 'classOf']: id }),
      ...(bases.length > 0 && { bases }),
      ...(this.extends(type, (base) => types.builtInName(base) === 'Error', 'Error') && { isError: true }),
    };
  }

  /** Whether the type is, or extends, the one of this name that `isMeant` picks. */
  private extends(type: Type, isMeant: (name: Name) => boolean, text: string): boolean {
    const { types } = this;
    const names = types
      .lineageOf(type)
      .map((each) => (types.is(each, 'Object') ? each.getSymbol() : undefined));
    return names.some((name) => name?.name === text && isMeant(name));
  }

  /** Numbers an object type that has been read elsewhere. */
  add(object: ObjectType, isFunction: boolean): Deep {
    const id = getOrCreate(this.added, JSON.stringify(object), () => this.found.push(undefined) - 1);
    this.objects[id] = object;
    return { object: id, isFunction };
  }

  read(id: number): ObjectType {
    if (this.objects[id]) return this.objects[id];
    const { type, context, defaultArm } = this.found[id]!;
    return (this.objects[id] =
      defaultArm === undefined
        ? this.readObject(type, context)
        : { ...this.read(defaultArm), arms: this.readArms(type, context, defaultArm) });
  }

  deepOf(type: Type, context: Context, written?: Type, nesting = 0): Deep {
    const { types } = this;
    const { checker } = types.program;
    if (types.program.isError(type)) return types.failedImportIn(context.nodes[0]!) ?? types.gapIn(type)!;
    if (nesting > MAX_NESTING || types.is(type, 'Any', 'Unknown', 'Never')) return 'undefined';
    const inner = (part: Type, writtenPart?: Type): Deep =>
      this.deepOf(part, context, writtenPart, nesting + 1);
    const nullish = types.nullishOf(type);
    if (nullish) {
      const otherwise = types.is(type, 'Union') ? this.unionOf(type, context, inner) : 'undefined';
      return objectIdOf(otherwise) === undefined && coreOf(otherwise) !== 'record'
        ? nullish
        : { nullish, otherwise };
    }
    const simple = types.primitiveOf(type) ?? this.literalOf(type);
    if (simple) return simple;
    if (types.isThis(written)) return 'this';
    if (types.is(type, 'Union')) return this.unionOf(type, context, inner);
    const parameter = types.outerParameterIn(type, context.call);
    if (parameter) return { unresolved: `it depends on the type parameter ${parameter}` };
    if (!types.is(type, 'Object', 'Intersection', 'NonPrimitive')) {
      // A method's own type parameter, or a type that is computed from one.
      const likely = likelyTypeOf(types, type);
      return likely && likely !== type ? inner(likely) : 'generic';
    }
    // A brand on a primitive or a collection leaves it one.
    const parts = types.is(type, 'Intersection') ? types.program.partsOf(type) : [type];
    const primitive = parts.find((part) => !types.is(part, 'Object', 'NonPrimitive', 'TypeParameter'));
    if (primitive) return inner(primitive);
    const awaited =
      types.promisedBy(type) ?? (this.isOnlyThenable(type) ? checker.getAwaitedType(type) : undefined);
    if (awaited) return { promise: inner(awaited, types.promisedBy(written)) };
    if (checker.isTupleType(type)) return { tuple: this.elementsOf(type).map((element) => inner(element)) };
    // React would refuse a mock of an element, and renders nothing for `null`.
    const isOfReact = (name: Name): boolean =>
      types.program.filesOf(name).some((file) => file.includes('/@types/react/'));
    if (this.extends(type, isOfReact, 'ReactElement')) return 'null';
    if (
      types.is(type, 'Object') &&
      /^(?:Callable|Newable)?Function$/.test(types.builtInName(type.getSymbol()) ?? '')
    )
      return this.add({ ...NO_MEMBERS, calls: [{ arity: [0], result: 'undefined' }] }, true);
    const collection = parts
      .map((part) => this.builtInOf(part))
      .find((each) => each && (each !== 'record' || parts.length === 1));
    const values = collection === 'record' ? inner(type.getStringIndexType()!) : undefined;
    if (values && (objectIdOf(values) !== undefined || valuesOfRecord(values))) return { record: values };
    return collection && !baseOf(this.types, type) ? collection : this.objectFor(type, context);
  }

  /** A union of objects is one object type, whose arm `values` may choose. Any other union is its default part. */
  private unionOf(union: Type, context: Context, inner: (part: Type) => Deep): Deep {
    const chosen = inner(defaultPartOf(this.types, union, context.nodes));
    const isPlain = typeof chosen === 'object' && 'object' in chosen && !chosen.isFunction && !chosen.hasBase;
    if (!isPlain || this.armsIn(union).length < 2) return chosen;
    // The same union may be written in another order elsewhere.
    const id = this.found.push({ type: union, context, defaultArm: chosen.object }) - 1;
    return { object: id, isFunction: false };
  }

  private armsIn(union: Type): Type[] {
    return this.types.program.partsOf(union).filter((part) => this.types.is(part, 'Object', 'Intersection'));
  }

  private readArms(union: Type, context: Context, defaultArm: number): Arm[] {
    const { types } = this;
    const arms = this.armsIn(union);
    const names = arms.map((arm) =>
      arms.length > ARMS_WITH_KEYS ? [] : arm.getProperties().map(({ name }) => name),
    );
    const discriminants = discriminantsOf(types, union, context.call);
    const described = arms.map((arm, index) => ({
      text: `${objectIdOf(this.deepOf(arm, context)) === defaultArm ? 0 : hasNullError(types, arm, context.call) ? 1 : 2} ${types.program.checker.typeToString(arm)}`,
      type: this.deepOf(arm, context),
      keys: names[index]!.filter((name) => !names.every((others) => others.includes(name))),
      discriminants: Object.fromEntries(
        discriminants.flatMap(({ name }) => {
          const member = arm.getProperty(name);
          return member
            ? [[name, shapesOf(types, types.typeOfMember(member, context.call), context.call, Infinity)]]
            : [];
        }),
      ),
    }));
    // The first arm that fits is chosen, so the default one leads. The compiler's own order differs from run to run.
    return described
      .sort((a, b) => (a.text < b.text ? -1 : 1))
      .map(({ type, keys, discriminants }) => ({ type, keys, discriminants }));
  }

  private builtInOf(type: Type): Deep | undefined {
    const { types } = this;
    if (!types.is(type, 'Object')) return undefined;
    const name = types.builtInName(type.getSymbol());
    const collection = BUILT_INS.get(name) ?? types.collectionOf(type);
    return collection === 'record' && types.gapIn(type) ? undefined : collection;
  }

  private isOnlyThenable(type: Type): boolean {
    const names = type.getProperties().map(({ escapedName }) => escapedName as string);
    return names.includes('then') && names.every((name) => OF_PROMISES.test(name));
  }

  private elementsOf(type: Type): readonly Type[] {
    const { program } = this.types;
    const { elementFlags } = program.targetOf(type) as TupleType;
    return program.checker
      .getTypeArguments(type as TypeReference)
      .filter((_, index) => elementFlags[index]! & program.ElementFlags.Required);
  }

  private literalOf(type: Type): Deep | undefined {
    const { types } = this;
    if (types.is(type, 'Union')) return undefined;
    const literal = types.literalValueOf(type);
    if (literal !== undefined) return { literal };
    if (types.is(type, 'BigIntLiteral'))
      return { bigint: types.program.checker.typeToString(type).slice(0, -1) };
    if (types.is(type, 'TemplateLiteral')) {
      const holes = types.program
        .partsOf(type)
        .map((hole) => (types.is(hole, 'Number', 'BigInt') ? '0' : ''));
      return {
        literal: (type as TemplateLiteralType).texts
          .map((text, index) => text + (holes[index] ?? ''))
          .join(''),
      };
    }
    if (types.is(type, 'ESSymbol', 'UniqueESSymbol')) return 'symbol';
    return types.is(type, 'StringMapping') ? 'string' : types.is(type, 'Enum') ? 'zero' : undefined;
  }

  private isHidden(member: Name): boolean {
    const { SyntaxKind } = this.types.program;
    const modifiers = this.types.program
      .declarationsOf(member)
      .flatMap((each) => [...((each as ParameterDeclaration).modifiers ?? [])]);
    return modifiers.some(
      ({ kind }) => kind === SyntaxKind.PrivateKeyword || kind === SyntaxKind.ProtectedKeyword,
    );
  }

  private readObject(type: Type, context: Context): ObjectType {
    const { types } = this;
    const { checker } = types.program;
    const base = baseOf(this.types, type);
    const inherited = new Set(base?.type.getProperties().map(({ escapedName }) => escapedName));
    const properties = checker
      .getPropertiesOfType(type)
      .filter(({ escapedName }) => !(escapedName as string).startsWith('__#') && !inherited.has(escapedName));
    const keyOf = ({ name, escapedName }: Name): string =>
      /^__(@\w+)/.exec(escapedName as string)?.[1]?.replace('@', '@@') ?? name;
    const data: string[] = [];
    const members = properties.map((member) => {
      const own = types.typeOfMember(member, context.call);
      if (types.isData(own)) data.push(member.name);
      // Only a union needs its declaration, and only an object can lead to one. A gap is named by it too.
      const declaration =
        types.is(own, 'Union', 'Object', 'Intersection') || types.program.isError(own)
          ? types.program.declarationsOf(member)[0]
          : undefined;
      return [
        keyOf(member),
        this.deepOf(own, contextInside(context, declaration), types.writtenTypeOf(member, own, type)),
      ] as const;
    });
    const signatures = new SignatureReader(types, context.call, (result, written, declaration) =>
      this.deepOf(result, contextInside(context, declaration), written),
    );
    const awaited = type.getProperty('then') ? checker.getAwaitedType(type) : undefined;
    return {
      members: Object.fromEntries(members),
      hidden: properties
        .filter((member) => !types.program.isFromLibrary(member) && this.isHidden(member))
        .map(({ name }) => name),
      optional: properties.filter((member) => types.isOptional(member)).map(keyOf),
      data,
      base: base?.base,
      calls: signatures.read(type.getCallSignatures()),
      constructions: signatures.read(type.getConstructSignatures()),
      awaited: awaited && awaited !== type ? this.deepOf(awaited, context) : undefined,
    };
  }
}
