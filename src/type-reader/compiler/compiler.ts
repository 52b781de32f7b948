import type TypeScript from 'typescript';
import type {
  CallExpression,
  CompilerOptions,
  Declaration,
  Symbol as Name,
  ProjectReference,
  Signature,
  SourceFile,
  Type,
  TypeChecker,
} from 'typescript';

/** The API of TypeScript 5 and 6. */
export type Classic = typeof TypeScript;

export type Enums = Pick<
  Classic,
  'TypeFlags' | 'SymbolFlags' | 'ObjectFlags' | 'ElementFlags' | 'SyntaxKind'
>;

export interface Config {
  path: string;
  options: CompilerOptions;
  fileNames: string[];
  projectReferences: readonly ProjectReference[] | undefined;
  errors: { code: number; text: string }[];
}

/** A program of either API. They share most of their names, and the methods here stand for those that differ. */
export interface Program extends Enums {
  checker: TypeChecker;
  sourceOf(file: string): SourceFile | undefined;
  fileNames(): readonly string[];
  /** The files of packages, where the compiler has them at hand. */
  packageSources(): readonly SourceFile[];
  /** Whether the mock's type is all there. In a program without packages, it may not be. */
  isWhole(call: CallExpression): boolean;
  partsOf(type: Type): readonly Type[];
  aliasOf(type: Type): { name: Name | undefined; args: readonly Type[] };
  /** What an indexed access or a conditional type depends on. */
  operandsOf(type: Type): Type[];
  targetOf(type: Type): Type;
  /** The four parts of `A extends B ? C : D`. */
  branchesOf(type: Type): (Type | undefined)[];
  isError(type: Type): boolean;
  declarationsOf(name: Name | undefined): Declaration[];
  /** What a generic signature returns when its type parameters have their defaults, if the compiler can be asked that. */
  defaultResultOf(signature: Signature, place: CallExpression): Type | undefined;
  declarationOf(signature: Signature): Declaration | undefined;
  filesOf(name: Name | undefined): string[];
  isFromLibrary(name: Name | undefined): boolean;
}

export interface Compiler {
  readConfig(path: string): Config | undefined;
  /** The programs to try in turn, from the cheapest. The last has all that the files need. */
  programsFor(files: string[], config: Config | undefined): (() => Program)[];
}
