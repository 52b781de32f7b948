import { existsSync } from 'node:fs';
import type { Declaration, Symbol as Name, SourceFile, Type, TypeChecker } from 'typescript';
import { type Inputs, noteInput, readSource, TYPESCRIPT_FILE } from '../store/inputs.js';
import type { Compiler, Config, Enums, Program } from './compiler.js';
import { optionsOf } from './config.js';
import { withModuleTypes } from './mocked-modules.js';

// TypeScript 7.1 and later: a native program behind a synchronous API. Its declarations cannot be
// installed beside those of 6, so the little that is used is written out here.

interface Handle {
  path: string;
  resolve(project: unknown): Declaration | undefined;
}

type NativeType = Record<'getTypes' | 'getAliasTypeArguments', () => Type[]> &
  Record<
    | 'getObjectType'
    | 'getIndexType'
    | 'getCheckType'
    | 'getExtendsType'
    | 'getTrueType'
    | 'getFalseType'
    | 'getTarget',
    () => Type
  > & {
    getAliasSymbol(): Name | undefined;
    isErrorType(): boolean;
  };

interface NativeProgram {
  getProject(): { checker: TypeChecker };
  getSourceFile(file: string): SourceFile | undefined;
  getSourceFileNames(): string[];
  getSourceFileMetadataByPath(path: string): { isDefaultLibrary: boolean } | undefined;
}

interface Session {
  parseConfigFile(path: string): Omit<Config, 'path'>;
  createProgram(files: string[], options: object, more: object): NativeProgram;
  close(): void;
}

export type NativeApi = Enums & { API: new (options: object) => Session; serverFS: { useOS: unknown } };

function adapt(enums: Enums, program: NativeProgram): Program {
  const project = program.getProject();
  const { TypeFlags, SymbolFlags, ObjectFlags, ElementFlags, SyntaxKind } = enums;
  const native = (type: Type): NativeType => type as unknown as NativeType;
  const handlesOf = (name: Name | undefined): Handle[] => (name?.declarations ?? []) as unknown as Handle[];
  return {
    ...{ TypeFlags, SymbolFlags, ObjectFlags, ElementFlags, SyntaxKind },
    checker: project.checker,
    sourceOf: (file) => program.getSourceFile(file),
    fileNames: () => program.getSourceFileNames(),
    isWhole: () => true,
    defaultResultOf: () => undefined,
    // Fetching them all would take longer than the compile.
    packageSources: () => [],
    partsOf: (type) => native(type).getTypes(),
    aliasOf: (type) => ({ name: native(type).getAliasSymbol(), args: native(type).getAliasTypeArguments() }),
    operandsOf(type): Type[] {
      if (type.flags & TypeFlags.IndexedAccess)
        return [native(type).getObjectType(), native(type).getIndexType()];
      return type.flags & TypeFlags.Conditional ? [native(type).getCheckType()] : [];
    },
    branchesOf: (type) =>
      (['getCheckType', 'getExtendsType', 'getTrueType', 'getFalseType'] as const).map((name) =>
        native(type)[name](),
      ),
    targetOf: (type) => native(type).getTarget(),
    isError: (type) =>
      (type.flags & TypeFlags.Any) !== 0 &&
      (native(type).isErrorType() || Reflect.get(type, 'intrinsicName') !== 'any'),
    declarationsOf: (name) => handlesOf(name).flatMap((handle) => handle.resolve(project) ?? []),
    declarationOf: (signature) => (signature.declaration as unknown as Handle | undefined)?.resolve(project),
    filesOf: (name) => handlesOf(name).map(({ path }) => path),
    isFromLibrary: (name) =>
      handlesOf(name).some(({ path }) => program.getSourceFileMetadataByPath(path)?.isDefaultLibrary),
  };
}

export function nativeCompiler(api: NativeApi, { SyntaxKind }: Enums, inputs: Inputs): Compiler {
  const isWatched = (path: string): boolean =>
    !/\/node_modules\/(?:@typescript\/|mockwright\/dist\/)/.test(path);
  const { useOS } = api.serverFS;
  const watching =
    (note: (path: string) => unknown) =>
    (path: string): unknown => {
      if (isWatched(path)) note(path);
      return useOS;
    };
  const probe = watching((path) => (inputs.probes[path] ??= existsSync(path)));
  const fs = {
    ...{ getAccessibleEntries: useOS, realpath: useOS, stat: useOS, writeFile: useOS, removeFile: useOS },
    readFile(path: string): unknown {
      if (isWatched(path)) noteInput(inputs, 'files', path);
      const text =
        TYPESCRIPT_FILE.test(path) && !path.includes('/node_modules/') && existsSync(path)
          ? readSource(path)
          : '';
      return text.includes('mockModule') ? withModuleTypes(text) : useOS;
    },
    fileExists: probe,
    directoryExists: probe,
  };
  const session = new api.API({ fs });
  process.on('exit', () => session.close());
  return {
    readConfig(path): Config | undefined {
      return existsSync(path) ? { ...session.parseConfigFile(path), path } : undefined;
    },
    // It is fast enough to take the whole project, and with that all that any file adds to the types.
    programsFor: (files, config) => [
      (): Program => {
        const roots = [...new Set([...files, ...(config?.fileNames ?? [])])];
        return adapt(
          { ...api, SyntaxKind },
          session.createProgram(roots, optionsOf(config), { projectReferences: config?.projectReferences }),
        );
      },
    ],
  };
}
