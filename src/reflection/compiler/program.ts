import { existsSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import type { CompilerOptions, Program, SourceFile, System } from 'typescript';
import { isAmbient, noteInput, type Inputs } from '../inputs.js';
import { configFor, type Config } from './config.js';
import type { Compiler } from './load.js';

const PACKAGE_FILE = /\/node_modules\/|\/lib\.(?:dom|webworker|scripthost)\b[^/]*$/;
const NEEDED_ALWAYS = /\/lib\.(?!dom|webworker|scripthost)[^/]*$|\/node_modules\/mockwright\//;

/** The compiler's view of the disk, which notes all that it is asked. */
function watchedSystem(ts: Compiler, inputs: Inputs): System {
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

/** Of the project's other files, only these can change the types in ours. Leaving the rest out saves most of the time. */
function ambientFilesOf({ folder: root, fileNames }: Config, inputs: Inputs): string[] {
  noteInput(inputs, 'folders', root);
  for (const name of fileNames) {
    let folder = resolve(dirname(name));
    do noteInput(inputs, 'folders', folder);
    while ((folder = dirname(folder)).startsWith(root) && !(folder in inputs.folders));
  }
  return fileNames.filter((name) => existsSync(name) && isAmbient(name));
}

/** Makes the programs for a file: one with all that it imports, or a quick one that leaves packages out. */
export function programsFor(ts: Compiler, file: string, inputs: Inputs): (withPackages: boolean) => Program {
  const system = watchedSystem(ts, inputs);
  const config = configFor(ts, system, file);
  const withoutConfig: CompilerOptions = {
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  // Without strict null checks, the compiler drops `undefined` and `null` from declared types.
  const options = { ...(config?.options ?? withoutConfig), strictNullChecks: true, noEmit: true };
  const host = Object.assign(ts.createIncrementalCompilerHost(options, system), {
    // As in an editor, referenced projects are read from their sources and need not be built.
    useSourceOfProjectReferenceRedirect: () => true,
    // Absent before TypeScript 5.3.
    jsDocParsingMode: (ts as Partial<Compiler>).JSDocParsingMode?.ParseForTypeInfo,
  });
  const rootNames = [file, ...(config ? ambientFilesOf(config, inputs) : [])];
  const parsed = new Map<string, SourceFile | undefined>();

  return (withPackages) => {
    const getSourceFile: typeof host.getSourceFile = (path, ...rest) => {
      if (!withPackages && PACKAGE_FILE.test(path) && !NEEDED_ALWAYS.test(path)) return undefined;
      if (!parsed.has(path)) parsed.set(path, host.getSourceFile(path, ...rest));
      return parsed.get(path);
    };
    const { projectReferences } = config ?? {};
    return ts.createProgram({ rootNames, options, projectReferences, host: { ...host, getSourceFile } });
  };
}
