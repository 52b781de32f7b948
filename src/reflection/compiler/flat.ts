import type { CallExpression, Symbol as Name, Type } from 'typescript';
import type { DeclaredMember, DeclaredType, Default } from '../../core/model/declared-type.js';
import type { Types } from './types.js';
import { Unknowable } from './unknowable.js';

/** Ends a type such as `type Loop = Promise<Loop>`. */
export const MAX_NESTING = 5;

function agreed(defaults: (Default | undefined)[]): Default | undefined {
  return new Set(defaults.map((each) => JSON.stringify(each))).size === 1 ? defaults[0] : undefined;
}

/** Turns the type of one mock into what `defaults: true` answers. */
export class FlatReader {
  constructor(
    private readonly types: Types,
    private readonly call: CallExpression,
  ) {}

  /** A parameter of a constructor may be data, which has a default itself. */
  read(type: Type, mayBeData: boolean): DeclaredType {
    this.checkKnown(type);
    const read = mayBeData ? this.defaultOf(type, undefined) : undefined;
    if (read) return { read, members: {} };
    const members = this.types.program.checker
      .getPropertiesOfType(type)
      // The compiler's names for symbols and for `#private` members.
      .filter(({ escapedName }) => !/^__[@#]/.test(escapedName as string))
      .map((member) => [member.name, this.defaultsOfMember(member, type)] as const)
      .filter(([, { read, call }]) => read ?? call);
    const isFunction = this.types.isCallable(type);
    return { call: this.defaultOfCall(type), members: Object.fromEntries(members), isFunction };
  }

  private checkKnown(type: Type): void {
    const { types } = this;
    if (types.is(type, 'Any')) throw new Unknowable('it is any, or a type that the compiler cannot find');
    const alias = types.program.aliasOf(type);
    if (
      types.is(type, 'NonPrimitive', 'Unknown', 'Never') ||
      (alias.name?.name === 'AnyFunction' && !this.call.typeArguments)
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
    const name = this.types.outerParameterIn(type, this.call);
    if (name) throw new Unknowable(`it depends on the type parameter ${name}`);
  }

  private defaultsOfMember(member: Name, holder: Type): DeclaredMember {
    const { checker } = this.types.program;
    const type = this.types.typeOfMember(member, this.call);
    return {
      read: this.defaultOf(type, this.types.writtenTypeOf(member, type, holder)),
      call: this.defaultOfCall(checker.getNonNullableType(type)),
      isOptional: this.types.isOptional(member) || undefined,
    };
  }

  private defaultOfCall(type: Type): Default | undefined {
    return agreed(
      type
        .getCallSignatures()
        .map((signature) =>
          this.defaultOf(this.types.resultOf(signature), this.types.writtenResultOf(signature)),
        ),
    );
  }

  private defaultOf(type: Type, written: Type | undefined, nesting = 0): Default | undefined {
    const { types } = this;
    if (types.program.isError(type)) return types.gapIn(type);
    const simple = types.nullishOf(type) ?? types.primitiveOf(type);
    if (simple) return simple;
    if (types.isThis(written)) return 'this';
    types.alternativesOf(type).forEach((part) => this.refuseParameters(part));
    if (!types.is(type, 'Object')) return undefined;
    const promised = types.promisedBy(type);
    if (!promised) return types.collectionOf(type);
    return {
      promise:
        (nesting < MAX_NESTING && this.defaultOf(promised, types.promisedBy(written), nesting + 1)) ||
        'undefined',
    };
  }
}
