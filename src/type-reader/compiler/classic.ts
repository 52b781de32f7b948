import { existsSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import type {
  Program as ClassicProgram,
  CompilerOptions,
  ConditionalType,
  IndexedAccessType,
  SourceFile,
  System,
  Type,
  TypeReference,
  UnionType,
} from 'typescript';
import {
  type Inputs,
  isAmbient,
  noteInput,
  packagesIn,
  readSource,
  TYPESCRIPT_FILE,
} from '../store/inputs.js';
import type { Classic, Compiler, Config, Program } from './compiler.js';
import { optionsOf } from './config.js';
import { defaultResultOf } from './generics.js';
import { withModuleTypes } from './mocked-modules.js';
import { augmentationsOf } from './module-augmentations.js';
import { isSelfContained } from './self-contained.js';

const PACKAGE_FILE = /\/node_modules\/|\/lib\.(?:dom|webworker|scripthost)\b[^/]*$/;
const NEEDED_ALWAYS = /\/lib\.(?!dom|webworker|scripthost)[^/]*$|\/node_modules\/mockwright\//;
/** Runners add to globals and to their own modules only, and their types are slow to load. */
const RUNNER = /^(?:vitest|@jest\/globals|mocha|mockwright|node:)/;

/** The compiler's view of the disk, which notes all that it is asked. */
function watchedSystem(ts: Classic, inputs: Inputs): System {
  const { sys } = ts;
  // The compiler's version stands for its library files, and this script for mockwright's types.
  const fixed = [dirname(ts.getDefaultLibFilePath({})), dirname(__dirname)].map(
    (folder) => resolve(folder) + sep,
  );
  const canChange = (path: string): boolean => !fixed.some((folder) => resolve(path).startsWith(folder));
  const probe = (path: string): boolean => !canChange(path) || (inputs.probes[path] ??= existsSync(path));
  return {
    ...sys,
    readFile(path): string | undefined {
      if (canChange(path)) noteInput(inputs, 'files', path);
      return sys.readFile(path);
    },
    getDirectories(path): string[] {
      noteInput(inputs, 'folders', path);
      return sys.getDirectories(path);
    },
    fileExists: (path) => probe(path) && sys.fileExists(path),
    directoryExists: (path) => probe(path) && sys.directoryExists(path),
  };
}

/**
 * Finds the project's files and packages that can change a type without being imported. Leaving the rest out saves
 * most of the compiler's time.
 */
function survey(config: Config | undefined): { ambient: string[]; imports: Map<string, string> } {
  const ambient: string[] = [];
  const imports = new Map<string, string>();
  for (const file of config?.fileNames.filter((name) => TYPESCRIPT_FILE.test(name) && existsSync(name)) ??
    []) {
    const text = readSource(file);
    if (isAmbient(text)) ambient.push(file);
    for (const name of packagesIn(text)) if (!RUNNER.test(name)) imports.set(name, file);
  }
  return { ambient, imports };
}

function adapt(ts: Classic, program: ClassicProgram, withPackages: boolean): Program {
  const { TypeFlags, SymbolFlags, ObjectFlags, ElementFlags, SyntaxKind } = ts;
  const sourcesOf: (name: Parameters<Program['filesOf']>[0]) => SourceFile[] = (name) =>
    name?.declarations?.map((each) => each.getSourceFile()) ?? [];
  return {
    ...{ TypeFlags, SymbolFlags, ObjectFlags, ElementFlags, SyntaxKind },
    checker: program.getTypeChecker(),
    sourceOf: (file) => program.getSourceFile(file),
    fileNames: () => program.getSourceFiles().map(({ fileName }) => fileName),
    packageSources: () =>
      program.getSourceFiles().filter(({ fileName }) => fileName.includes('/node_modules/')),
    isWhole: (call) => withPackages || isSelfContained(ts, program, call),
    partsOf: (type) => (type as UnionType).types,
    aliasOf: (type) => ({ name: type.aliasSymbol, args: type.aliasTypeArguments ?? [] }),
    operandsOf: (type) => {
      const { objectType, indexType, checkType } = type as Partial<IndexedAccessType & ConditionalType>;
      return [objectType, indexType, checkType].filter((part) => part !== undefined);
    },
    branchesOf(type): (Type | undefined)[] {
      // This makes the compiler work the branches out.
      type.getConstraint();
      const { checkType, extendsType, resolvedTrueType, resolvedFalseType } = type as ConditionalType;
      return [checkType, extendsType, resolvedTrueType, resolvedFalseType];
    },
    targetOf: (type) => (type as TypeReference).target,
    isError: (type) => (type.flags & TypeFlags.Any) !== 0 && Reflect.get(type, 'intrinsicName') !== 'any',
    declarationsOf: (name) => name?.declarations ?? [],
    defaultResultOf: (signature, place) => defaultResultOf(ts, program.getTypeChecker(), signature, place),
    declarationOf: (signature) => signature.declaration,
    filesOf: (name) => sourcesOf(name).map(({ fileName }) => fileName),
    isFromLibrary: (name) => sourcesOf(name).some((file) => program.isSourceFileDefaultLibrary(file)),
  };
}

export function classicCompiler(ts: Classic, inputs: Inputs): Compiler {
  const system = watchedSystem(ts, inputs);
  return {
    readConfig(path): Config | undefined {
      const host = { ...system, onUnRecoverableConfigFileDiagnostic: (): void => undefined };
      const parsed = ts.getParsedCommandLineOfConfigFile(path, undefined, host);
      if (!parsed) return undefined;
      const errors = ts
        .getConfigFileParsingDiagnostics(parsed)
        .map(({ code, messageText }) => ({ code, text: ts.flattenDiagnosticMessageText(messageText, ' ') }));
      return {
        path,
        options: parsed.options,
        fileNames: parsed.fileNames,
        projectReferences: parsed.projectReferences,
        errors,
      };
    },

    programsFor(files, config): (() => Program)[] {
      const options: CompilerOptions = optionsOf(config);
      const host = Object.assign(ts.createIncrementalCompilerHost(options, system), {
        // As in an editor, referenced projects are read from their sources and need not be built.
        useSourceOfProjectReferenceRedirect: () => true,
        // Absent before TypeScript 5.3.
        jsDocParsingMode: (ts as Partial<Classic>).JSDocParsingMode?.ParseForTypeInfo,
      });
      const readFile = host.readFile.bind(host);
      host.readFile = (path): string | undefined => {
        const text = readFile(path);
        return text && !PACKAGE_FILE.test(path) ? withModuleTypes(text) : text;
      };
      const { ambient, imports } = survey(config);
      const parsed = new Map<string, SourceFile | undefined>();

      return [false, true].map((withPackages) => (): Program => {
        const getSourceFile: typeof host.getSourceFile = (path, ...rest) => {
          if (!withPackages && PACKAGE_FILE.test(path) && !NEEDED_ALWAYS.test(path)) return undefined;
          if (!parsed.has(path)) parsed.set(path, host.getSourceFile(path, ...rest));
          return parsed.get(path);
        };
        const rootNames = [
          ...files,
          ...ambient,
          ...(withPackages ? augmentationsOf(ts, system, options, imports, inputs) : []),
        ];
        const { projectReferences } = config ?? {};
        return adapt(
          ts,
          ts.createProgram({ rootNames, options, projectReferences, host: { ...host, getSourceFile } }),
          withPackages,
        );
      });
    },
  };
}
