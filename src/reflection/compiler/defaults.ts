import type {
  CallExpression,
  ConditionalType,
  IndexedAccessType,
  ObjectType,
  Program,
  Symbol as Member,
  Type,
  TypeChecker,
  TypeReference,
} from 'typescript';
import type { DeclaredMember, DeclaredType, Default } from '../../core/model/declared-type.js';
import type { Compiler } from './load.js';
import { Unknowable } from './unknowable.js';

const COLLECTIONS = new Map<string | undefined, Default>([
  ['Array', 'array'],
  ['ReadonlyArray', 'array'],
  ['Set', 'set'],
  ['ReadonlySet', 'set'],
  ['Map', 'map'],
  ['ReadonlyMap', 'map'],
]);

/** Ends a type such as `type Loop = Promise<Loop>`. */
const MAX_NESTING = 5;

function agreed(defaults: (Default | undefined)[]): Default | undefined {
  return new Set(defaults.map((each) => JSON.stringify(each))).size === 1 ? defaults[0] : undefined;
}

/** Turns the type of one mock into its defaults. */
export class TypeReader {
  private readonly checker: TypeChecker;

  constructor(
    private readonly ts: Compiler,
    private readonly program: Program,
    private readonly call: CallExpression,
  ) {
    this.checker = program.getTypeChecker();
  }

  read(): DeclaredType {
    const type = this.checker.getTypeAtLocation(this.call);
    this.checkKnown(type);
    const members = this.checker
      .getPropertiesOfType(type)
      // The compiler's names for symbols and for `#private` members.
      .filter(({ escapedName }) => !/^__[@#]/.test(escapedName as string))
      .map((member) => [member.name, this.defaultsOfMember(member, type)] as const)
      .filter(([, { read, call }]) => read ?? call);
    return { call: this.defaultOfCall(type), members: Object.fromEntries(members) };
  }

  private checkKnown(type: Type): void {
    const { TypeFlags, ObjectFlags } = this.ts;
    if (type.flags & TypeFlags.Any)
      throw new Unknowable('it is any, or a type that the compiler cannot find');
    const isUninferred = type.flags & (TypeFlags.NonPrimitive | TypeFlags.Unknown | TypeFlags.Never);
    if (isUninferred || (type.aliasSymbol?.name === 'AnyFunction' && !this.call.typeArguments))
      throw new Unknowable('none is given, as in mock<Type>()');
    this.refuseParameters(type);
    if (type.isUnionOrIntersection()) type.types.forEach((part) => this.checkKnown(part));
    else if ((type as ObjectType).objectFlags & ObjectFlags.Mapped)
      type.aliasTypeArguments?.forEach((argument) => this.refuseParameters(argument));
  }

  /** A type parameter of the code around the mock stands for another type at each call. */
  private refuseParameters(type: Type): void {
    const { objectType, indexType, checkType } = type as Partial<IndexedAccessType & ConditionalType>;
    for (const part of [objectType, indexType, checkType]) if (part) this.refuseParameters(part);
    if (!(type.flags & this.ts.TypeFlags.TypeParameter)) return;
    const owner = type.symbol.declarations?.find(this.ts.isTypeParameterDeclaration)?.parent;
    if (this.ts.findAncestor(this.call, (node) => node === owner))
      throw new Unknowable(`it depends on the type parameter ${type.symbol.name}`);
  }

  private defaultsOfMember(member: Member, holder: Type): DeclaredMember {
    const { checker } = this;
    const type = checker.getTypeOfSymbolAtLocation(member, this.call);
    const [declaration] = member.declarations ?? [];
    const written = declaration && checker.getTypeAtLocation(declaration);
    // A mapped type keeps the declarations of the members whose types it replaces.
    const isAsWritten = type === holder || (written !== undefined && this.isPromise(written));
    return {
      read: this.defaultOf(type, isAsWritten ? written : undefined),
      call: this.defaultOfCall(checker.getNonNullableType(type)),
    };
  }

  private defaultOfCall(type: Type): Default | undefined {
    const defaults = type.getCallSignatures().map((signature) => {
      const declaration = signature.declaration && signature.getDeclaration();
      const written = declaration && this.checker.getSignatureFromDeclaration(declaration)?.getReturnType();
      return this.defaultOf(signature.getReturnType(), written);
    });
    return agreed(defaults);
  }

  /** `written` is the type as its declaration has it, where `this` has not been replaced yet. */
  private defaultOf(type: Type, written: Type | undefined, nesting = 0): Default | undefined {
    const { TypeFlags, SymbolFlags } = this.ts;
    const parts = type.isUnion() ? type.types : [type];
    if (parts.some(({ flags }) => flags & (TypeFlags.Undefined | TypeFlags.Void))) return 'undefined';
    if (parts.some(({ flags }) => flags & TypeFlags.Null)) return 'null';
    if (type.flags & TypeFlags.Boolean) return 'false';
    if (type.flags & TypeFlags.Number) return 'zero';
    if (type.flags & TypeFlags.BigInt) return 'bigint';
    if (type.flags & TypeFlags.String) return 'string';
    if (written?.isTypeParameter() && written.symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface))
      return 'this';
    parts.forEach((part) => this.refuseParameters(part));
    if (!(type.flags & TypeFlags.Object)) return undefined;
    if (this.isPromise(type)) {
      const writtenValue = written && this.isPromise(written) ? this.valueOf(written) : undefined;
      const value = nesting < MAX_NESTING && this.defaultOf(this.valueOf(type), writtenValue, nesting + 1);
      return { promise: value || 'undefined' };
    }
    const plain = this.builtInName(type.aliasSymbol) === 'Readonly' ? type.aliasTypeArguments![0]! : type;
    return (
      COLLECTIONS.get(this.builtInName(plain.getSymbol())) ?? (this.isRecord(type) ? 'record' : undefined)
    );
  }

  /** None for the project's own types, which may be called `Map` or `Set` too. */
  private builtInName(symbol: Member | undefined): string | undefined {
    const files = symbol?.declarations?.map((declaration) => declaration.getSourceFile());
    return files?.some((file) => this.program.isSourceFileDefaultLibrary(file)) ? symbol!.name : undefined;
  }

  private isPromise(type: Type): boolean {
    return this.builtInName(type.getSymbol()) === 'Promise';
  }

  private valueOf(promise: Type): Type {
    return this.checker.getTypeArguments(promise as TypeReference)[0]!;
  }

  private isRecord(type: Type): boolean {
    const others = [...type.getProperties(), ...type.getCallSignatures(), ...type.getConstructSignatures()];
    return type.getStringIndexType() !== undefined && others.length === 0;
  }
}
