import { basename } from 'node:path';
import type {
  ClassLikeDeclaration,
  ObjectType as CompilerObject,
  InterfaceType,
  LiteralType,
  Symbol as Name,
  Node,
  Signature,
  SignatureDeclaration,
  Type,
  TypeReference,
} from 'typescript';
import type { Unresolved } from '../store/graph.js';
import type { Program } from './compiler.js';

const COLLECTIONS = new Map<string | undefined, 'array' | 'set' | 'map'>([
  ['Array', 'array'],
  ['ReadonlyArray', 'array'],
  ['Set', 'set'],
  ['ReadonlySet', 'set'],
  ['Map', 'map'],
  ['ReadonlyMap', 'map'],
]);

/** The questions about types that both kinds of defaults ask. */
export class Types {
  constructor(readonly program: Program) {}

  is(type: Type, ...flags: (keyof Program['TypeFlags'])[]): boolean {
    return flags.some((flag) => type.flags & (this.program.TypeFlags[flag] as number));
  }

  alternativesOf(type: Type): readonly Type[] {
    return this.is(type, 'Union') ? this.program.partsOf(type) : [type];
  }

  nullishOf(type: Type): 'undefined' | 'null' | undefined {
    const parts = this.alternativesOf(type);
    if (parts.some((part) => this.is(part, 'Undefined', 'Void'))) return 'undefined';
    return parts.some((part) => this.is(part, 'Null')) ? 'null' : undefined;
  }

  primitiveOf(type: Type): 'false' | 'zero' | 'bigint' | 'string' | undefined {
    if (this.is(type, 'Boolean')) return 'false';
    if (this.is(type, 'Number')) return 'zero';
    if (this.is(type, 'BigInt')) return 'bigint';
    return this.is(type, 'String') ? 'string' : undefined;
  }

  /** Whether a value of the type may be a primitive, branded or not, or be missing. */
  isData(type: Type): boolean {
    if (this.is(type, 'Union', 'Intersection'))
      return this.program.partsOf(type).some((part) => this.isData(part));
    return this.is(
      type,
      'StringLike',
      'NumberLike',
      'BigIntLike',
      'BooleanLike',
      'EnumLike',
      'ESSymbolLike',
      'Undefined',
      'Null',
    );
  }

  isOptional(member: Name): boolean {
    return (member.flags & this.program.SymbolFlags.Optional) !== 0;
  }

  isCallable(type: Type): boolean {
    return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
  }

  /** The value of a string, number or boolean literal type, an enum's member included. */
  literalValueOf(type: Type): string | number | boolean | undefined {
    if (this.is(type, 'Union')) return undefined;
    if (this.is(type, 'BooleanLiteral')) return this.program.checker.typeToString(type) === 'true';
    return this.is(type, 'StringLiteral', 'NumberLiteral')
      ? ((type as LiteralType).value as string | number)
      : undefined;
  }

  /** The type and the classes and interfaces that it is made of or extends. */
  lineageOf(type: Type): Type[] {
    const { program } = this;
    const found = new Set([type]);
    for (const each of found) {
      const name = this.is(each, 'Object') ? each.getSymbol() : undefined;
      const isDeclared =
        name &&
        name.flags & (program.SymbolFlags.Class | program.SymbolFlags.Interface) &&
        !(this.objectFlagsOf(each) & program.ObjectFlags.Anonymous);
      const bases = isDeclared
        ? program.checker.getBaseTypes(program.checker.getDeclaredTypeOfSymbol(name) as InterfaceType)
        : [];
      for (const base of this.is(each, 'Intersection') ? program.partsOf(each) : bases) found.add(base);
    }
    return [...found];
  }

  private objectFlagsOf(type: Type): number {
    return (type as CompilerObject).objectFlags;
  }

  /** None for the project's own types, which may be called `Map` or `Set` too. */
  builtInName(name: Name | undefined): string | undefined {
    return this.program.isFromLibrary(name) ? name!.name : undefined;
  }

  /** What a promise resolves to. Nothing for any other type. */
  promisedBy(type: Type | undefined): Type | undefined {
    const isPromise = type && this.is(type, 'Object') && this.builtInName(type.getSymbol()) === 'Promise';
    return isPromise ? this.program.checker.getTypeArguments(type as TypeReference)[0] : undefined;
  }

  collectionOf(type: Type): 'array' | 'set' | 'map' | 'record' | undefined {
    const alias = this.program.aliasOf(type);
    const plain = this.builtInName(alias.name) === 'Readonly' ? alias.args[0]! : type;
    const collection = COLLECTIONS.get(this.builtInName(plain.getSymbol()));
    if (collection || !type.getStringIndexType()) return collection;
    return [...type.getProperties(), ...type.getCallSignatures(), ...type.getConstructSignatures()].length ===
      0
      ? 'record'
      : undefined;
  }

  /** `written` is a type as its declaration has it, where `this` has not been replaced yet. */
  isThis(written: Type | undefined): boolean {
    const { Class, Interface } = this.program.SymbolFlags;
    return (
      written !== undefined &&
      this.is(written, 'TypeParameter') &&
      (written.getSymbol()!.flags & (Class | Interface)) !== 0
    );
  }

  writtenResultOf(signature: Signature): Type | undefined {
    const declaration = this.program.declarationOf(signature) as SignatureDeclaration | undefined;
    return declaration && this.program.checker.getSignatureFromDeclaration(declaration)?.getReturnType();
  }

  /** A mapped type keeps the declarations of the members whose types it replaces, so those count only where `this` can be. */
  writtenTypeOf(member: Name, type: Type, holder: Type): Type | undefined {
    const [declaration] = type === holder || this.promisedBy(type) ? this.program.declarationsOf(member) : [];
    return declaration && this.program.checker.getTypeAtLocation(declaration);
  }

  /** A type parameter of the code around `place` stands for another type at each call. Gives its name. */
  outerParameterIn(type: Type, place: Node): string | undefined {
    const { program } = this;
    const inner = program
      .operandsOf(type)
      .map((operand) => this.outerParameterIn(operand, place))
      .find(Boolean);
    if (inner || !this.is(type, 'TypeParameter')) return inner;
    const name = type.getSymbol();
    const owner = program
      .declarationsOf(name)
      .find(({ kind }) => kind === program.SyntaxKind.TypeParameter)?.parent;
    for (let node: Node | undefined = place; owner && node; node = node.parent)
      if (node === owner) return name!.name;
    return undefined;
  }

  isMapped(type: Type): boolean {
    return this.is(type, 'Object') && (this.objectFlagsOf(type) & this.program.ObjectFlags.Mapped) !== 0;
  }

  /** Older compilers take a union with a missing type for plain `any`. This gives the missing one in its place. */
  private unmasked(type: Type, declaration: Node | undefined): Type {
    const { program } = this;
    const written = (declaration as SignatureDeclaration | undefined)?.type;
    if (!written || !this.is(this.promisedBy(type) ?? type, 'Any')) return type;
    const missingIn = (node: Node): Type | undefined => {
      const isAlternative = node.parent.kind === program.SyntaxKind.UnionType;
      const own = isAlternative ? program.checker.getTypeAtLocation(node) : undefined;
      return own && program.isError(own) ? own : node.forEachChild(missingIn);
    };
    return missingIn(written) ?? type;
  }

  resultOf(signature: Signature): Type {
    return this.unmasked(signature.getReturnType(), this.program.declarationOf(signature));
  }

  typeOfMember(member: Name, place: Node): Type {
    const { program } = this;
    const type = program.checker.getTypeOfSymbolAtLocation(member, place);
    return this.is(type, 'Any') ? this.unmasked(type, program.declarationsOf(member)[0]) : type;
  }

  /** Why the type, or one that it is made from, is not all there. */
  gapIn(type: Type, seen = new Set<Name>()): Unresolved | undefined {
    const { program } = this;
    if (program.isError(type)) {
      const name = program.aliasOf(type).name?.name;
      return {
        unresolved: `the compiler cannot find ${name ? `the type ${name}` : 'its type'}; an import may not resolve, or a package may not be built`,
      };
    }
    const sources = this.is(type, 'Intersection')
      ? program.partsOf(type)
      : this.isMapped(type)
        ? program.aliasOf(type).args.slice(0, 1)
        : [];
    for (const source of sources) {
      const gap = this.gapIn(source, seen);
      if (gap) return gap;
    }
    return this.gapInBases(type.getSymbol(), seen);
  }

  /** The import that keeps a written type from resolving, if the node names one. */
  failedImportIn(node: Node): Unresolved | undefined {
    const { program } = this;
    const { checker, SyntaxKind } = program;
    const isImport = ({ kind }: Node): boolean =>
      kind === SyntaxKind.ImportDeclaration || kind === SyntaxKind.ImportType;
    const declaredBy = (name: Node): Node | undefined => {
      let holder: Node | undefined = program.declarationsOf(checker.getSymbolAtLocation(name))[0];
      while (holder && !isImport(holder)) holder = holder.parent;
      const isOfName = (each: Node): boolean =>
        isImport(each) &&
        each
          .getText()
          .split(/[^\w$]+/)
          .includes(name.getText());
      return holder ?? name.getSourceFile().statements.find(isOfName);
    };
    const source = isImport(node) ? node : node.kind === SyntaxKind.Identifier ? declaredBy(node) : undefined;
    const { moduleSpecifier, argument } = (source ?? {}) as {
      moduleSpecifier?: Node;
      argument?: { literal?: Node };
    };
    const specifier = moduleSpecifier ?? argument?.literal;
    if (!specifier || checker.getSymbolAtLocation(specifier))
      return node.forEachChild((child) => this.failedImportIn(child));
    return {
      unresolved: `the import of ${specifier.getText()} in ${basename(node.getSourceFile().fileName)} does not resolve; the package may not be installed or built, or tsconfig.json may lack the alias`,
    };
  }

  private gapInBases(name: Name | undefined, seen: Set<Name>): Unresolved | undefined {
    const { program } = this;
    if (
      !name ||
      seen.has(name) ||
      !(name.flags & (program.SymbolFlags.Class | program.SymbolFlags.Interface)) ||
      program.isFromLibrary(name)
    )
      return undefined;
    seen.add(name);
    const clauses = program
      .declarationsOf(name)
      .flatMap((each) => [...((each as ClassLikeDeclaration).heritageClauses ?? [])]);
    for (const base of clauses
      .filter(({ token }) => token === program.SyntaxKind.ExtendsKeyword)
      .flatMap(({ types }) => [...types])) {
      const type = program.checker.getTypeAtLocation(base);
      const isMissing =
        program.isError(type) &&
        (base.parent.parent.kind === program.SyntaxKind.InterfaceDeclaration ||
          program.isError(program.checker.getTypeAtLocation(base.expression)));
      if (isMissing)
        return {
          unresolved: `the compiler cannot find ${base.getText()}, which ${name.name} extends; an import may not resolve, or a package may not be built`,
        };
      const gap = program.isError(type) ? undefined : this.gapIn(type, seen);
      if (gap) return gap;
    }
    return undefined;
  }
}
