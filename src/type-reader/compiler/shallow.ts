import type { Type } from 'typescript';
import { coreOf, type Deep, type DeepSignature, NO_MEMBERS } from '../store/graph.js';
import { type Context, type DeepReader, MAX_NESTING } from './deep.js';
import type { Types } from './types.js';
import { Unknowable } from './unknowable.js';

/** Keeps of a mock's deep type what `defaults: true` answers: the defaults of its own members that take no choice. */
export class ShallowReader {
  constructor(
    private readonly types: Types,
    private readonly deep: DeepReader,
    private readonly context: Context,
  ) {}

  /** A parameter of a constructor may be data, which has a default itself. It throws if the type cannot be known. */
  read(type: Type, mayBeData: boolean): Deep {
    const { types } = this;
    this.checkKnown(type);
    const own = mayBeData ? this.defaultOf(type, undefined) : undefined;
    if (own) return own;
    // These are the compiler's names for symbols and for `#private` members.
    const properties = types.program.checker
      .getPropertiesOfType(type)
      .filter(({ escapedName }) => !/^__[@#]/.test(escapedName as string));
    const members = properties.flatMap((member): [string, Deep][] => {
      const memberType = types.typeOfMember(member, this.context.call);
      const read = this.defaultOf(memberType, types.writtenTypeOf(member, memberType, type));
      const calls = this.callsOf(types.program.checker.getNonNullableType(memberType));
      const method = calls.length > 0 ? this.deep.add({ ...NO_MEMBERS, calls }, true) : undefined;
      const kept =
        method && (read === 'undefined' || read === 'null')
          ? { nullish: read, otherwise: method }
          : (read ?? method);
      return kept ? [[member.name, kept]] : [];
    });
    const optional = properties.filter((member) => types.isOptional(member)).map(({ name }) => name);
    return this.deep.add(
      { ...NO_MEMBERS, members: Object.fromEntries(members), optional, calls: this.callsOf(type) },
      types.isCallable(type),
    );
  }

  private checkKnown(type: Type): void {
    const { types } = this;
    if (types.is(type, 'Any')) throw new Unknowable('it is any, or a type that the compiler cannot find');
    const alias = types.program.aliasOf(type);
    if (
      types.is(type, 'NonPrimitive', 'Unknown', 'Never') ||
      (alias.name?.name === 'AnyFunction' && !this.context.call.typeArguments)
    )
      throw new Unknowable('none is given, as in mock<Type>()');
    this.refuseParameters(type);
    if (types.is(type, 'Union', 'Intersection'))
      types.program.partsOf(type).forEach((part) => this.checkKnown(part));
    else if (types.isMapped(type)) alias.args.forEach((argument) => this.refuseParameters(argument));
    const gap = types.gapIn(type);
    if (gap) throw new Unknowable(gap.unresolved);
  }

  private refuseParameters(type: Type): void {
    const name = this.types.outerParameterIn(type, this.context.call);
    if (name) throw new Unknowable(`it depends on the type parameter ${name}`);
  }

  /** One signature for any arguments, if all overloads have the same default. */
  private callsOf(type: Type): DeepSignature[] {
    const results = type
      .getCallSignatures()
      .map((each) =>
        this.types.is(this.types.resultOf(each), 'Never')
          ? 'never'
          : this.defaultOf(this.types.resultOf(each), this.types.writtenResultOf(each)),
      );
    const [result] = results;
    return result && new Set(results.map((each) => JSON.stringify(each))).size === 1
      ? [{ arity: [0], result }]
      : [];
  }

  private defaultOf(type: Type, written: Type | undefined, nesting = 0): Deep | undefined {
    const { types } = this;
    const isPlain = types.program.isError(type) || types.primitiveOf(type) || types.isThis(written);
    if (types.nullishOf(type)) return types.nullishOf(type);
    if (!isPlain) types.alternativesOf(type).forEach((part) => this.refuseParameters(part));
    const promised = types.promisedBy(type);
    if (promised && !isPlain)
      return {
        promise:
          (nesting < MAX_NESTING && this.defaultOf(promised, types.promisedBy(written), nesting + 1)) ||
          'undefined',
      };
    const isCollection = types.is(type, 'Object') && types.collectionOf(type);
    return isPlain || isCollection ? coreOf(this.deep.deepOf(type, this.context, written)) : undefined;
  }
}
