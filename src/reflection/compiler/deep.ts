import type {
  CallExpression,
  LiteralType,
  ParameterDeclaration,
  Signature,
  SignatureDeclaration,
  Symbol as Name,
  TemplateLiteralType,
  TupleType,
  Type,
  TypeReference,
} from 'typescript';
import {
  objectIdOf,
  type Deep,
  type DeepSignature,
  type ObjectType,
  type TypeGraph,
} from '../../core/model/declared-type.js';
import { MAX_NESTING } from './flat.js';
import type { Types } from './types.js';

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

/** Turns types into what deep mocks answer. Object types get a number at once, and are read only on request. */
export class DeepReader {
  readonly objects: TypeGraph['objects'] = {};
  private readonly ids = new Map<Type, number>();
  private readonly found: { type: Type; call: CallExpression }[] = [];

  constructor(private readonly types: Types) {}

  /** The type of a mock itself is an object, even if it is an array or a promise. */
  objectFor(type: Type, call: CallExpression): Deep {
    const gap = this.types.gapIn(type);
    if (gap) return gap;
    if (!this.ids.has(type)) this.ids.set(type, this.found.push({ type, call }) - 1);
    return {
      object: this.ids.get(type)!,
      isFunction: type.getCallSignatures().length + type.getConstructSignatures().length > 0,
    };
  }

  read(id: number): ObjectType {
    return (this.objects[id] ??= this.readObject(this.found[id]!));
  }

  deepOf(type: Type, call: CallExpression, written?: Type, nesting = 0): Deep {
    const { types } = this;
    const { checker } = types.program;
    if (types.program.isError(type)) return types.gapIn(type)!;
    if (nesting > MAX_NESTING || types.is(type, 'Any', 'Unknown', 'Never')) return 'undefined';
    const inner = (part: Type, writtenPart?: Type): Deep => this.deepOf(part, call, writtenPart, nesting + 1);
    const nullish = types.nullishOf(type);
    if (nullish) {
      const otherwise = types.is(type, 'Union') ? inner(this.oneOf(type)) : 'undefined';
      return objectIdOf(otherwise) === undefined && otherwise !== 'record' ? nullish : { nullish, otherwise };
    }
    const simple = types.primitiveOf(type) ?? this.literalOf(type);
    if (simple) return simple;
    if (types.isThis(written)) return 'this';
    if (types.is(type, 'Union')) return inner(this.oneOf(type));
    const parameter = types.outerParameterIn(type, call);
    if (parameter) return { unresolved: `it depends on the type parameter ${parameter}` };
    if (!types.is(type, 'Object', 'Intersection', 'NonPrimitive')) {
      // A method's own type parameter, or a type that is computed from one.
      const constraint = checker.getBaseConstraintOfType(type);
      return constraint && constraint !== type ? inner(constraint) : 'undefined';
    }
    // A brand on a primitive or a collection leaves it one.
    const parts = types.is(type, 'Intersection') ? types.program.partsOf(type) : [type];
    const primitive = parts.find((part) => !types.is(part, 'Object', 'NonPrimitive', 'TypeParameter'));
    if (primitive) return inner(primitive);
    const awaited =
      types.promisedBy(type) ?? (this.isOnlyThenable(type) ? checker.getAwaitedType(type) : undefined);
    if (awaited) return { promise: inner(awaited, types.promisedBy(written)) };
    if (checker.isTupleType(type)) return { tuple: this.elementsOf(type).map((element) => inner(element)) };
    const collection = parts
      .map((part) => this.builtInOf(part))
      .find((each) => each && (each !== 'record' || parts.length === 1));
    return collection ?? this.objectFor(type, call);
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
    return (
      names.includes('then') &&
      (names.every((name) => OF_PROMISES.test(name)) ||
        (this.types.is(type, 'Intersection') &&
          this.types.program.partsOf(type).some((part) => this.types.promisedBy(part)) &&
          names.length < 8))
    );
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
    const { value } = type as LiteralType;
    if (types.is(type, 'StringLiteral', 'NumberLiteral')) return { literal: value as string | number };
    if (types.is(type, 'BooleanLiteral', 'BigIntLiteral')) {
      const text = types.program.checker.typeToString(type);
      return text.endsWith('n') ? { bigint: text.slice(0, -1) } : { literal: text === 'true' };
    }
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

  /**
   * Chooses one member of a union. The compiler orders a union by what it happened to see first, so its order
   * would differ from run to run.
   */
  private oneOf(union: Type): Type {
    const { types } = this;
    const { program } = types;
    const keyOf = (part: Type): string => {
      if (types.is(part, 'EnumLiteral', 'Enum')) {
        const [member] = program.declarationsOf(part.getSymbol());
        return `1 ${program.filesOf(part.getSymbol())[0]} ${String(member?.pos).padStart(9, '0')}`;
      }
      const kind = types.is(part, 'Undefined', 'Void', 'Null')
        ? 4
        : types.is(part, 'Object', 'Intersection')
          ? 3
          : types.primitiveOf(part)
            ? 0
            : 2;
      return `${kind} ${program.checker.typeToString(part)}`;
    };
    const parts = program.partsOf(union);
    const present = parts.filter((part) => !types.is(part, 'Undefined', 'Void', 'Null'));
    if (present.length <= 1) return present[0] ?? parts[0]!;
    return present
      .map((part) => [keyOf(part), part] as const)
      .reduce((least, each) => (each[0] < least[0] ? each : least))[1];
  }

  private signatureOf(signature: Signature, call: CallExpression): DeepSignature {
    const { types } = this;
    const declared = (types.program.declarationOf(signature) as SignatureDeclaration | undefined)?.parameters;
    const parameters: ParameterDeclaration[] = [...(declared ?? [])].filter(
      ({ name }) => Reflect.get(name, 'text') !== 'this',
    );
    const required = parameters.filter(
      (each) => !each.questionToken && !each.initializer && !each.dotDotDotToken,
    ).length;
    const isOpen = !declared || parameters.some((each) => each.dotDotDotToken);
    return {
      arity: isOpen ? [required] : [required, parameters.length],
      result: this.deepOf(types.resultOf(signature), call, types.writtenResultOf(signature)),
    };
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

  private readObject({ type, call }: { type: Type; call: CallExpression }): ObjectType {
    const { types } = this;
    const { checker } = types.program;
    const properties = checker
      .getPropertiesOfType(type)
      .filter(({ escapedName }) => !(escapedName as string).startsWith('__#'));
    const members = properties.map((member) => {
      const own = types.typeOfMember(member, call);
      const symbol = /^__@(\w+)/.exec(member.escapedName as string)?.[1];
      return [
        symbol ? `@@${symbol}` : member.name,
        this.deepOf(own, call, types.writtenTypeOf(member, own, type)),
      ] as const;
    });
    const awaited = properties.some(({ name }) => name === 'then') ? checker.getAwaitedType(type) : undefined;
    return {
      members: Object.fromEntries(members),
      hidden: properties
        .filter((member) => !types.program.isFromLibrary(member) && this.isHidden(member))
        .map(({ name }) => name),
      calls: type.getCallSignatures().map((signature) => this.signatureOf(signature, call)),
      constructions: type.getConstructSignatures().map((signature) => this.signatureOf(signature, call)),
      awaited: awaited && awaited !== type ? this.deepOf(awaited, call) : undefined,
    };
  }
}
