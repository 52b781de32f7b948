import { readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { findAbove } from '../../node/store.js';
import { CONFIG_FILE, noteInput, type Inputs } from '../store/inputs.js';
import type { Compiler, Config } from './compiler.js';
import { Unknowable } from './unknowable.js';

/** The codes of syntax errors, and of an `extends` that leads nowhere. Unknown options do no harm. */
function isFatal(code: number): boolean {
  return code < 2000 || code === 5083 || code === 6053;
}

const UNKNOWN_VALUE = 6046;
const ES_NEXT = 99;
const BUNDLER = 100;

/**
 * The config whose files include this one: the nearest `tsconfig.json`, a project that it references,
 * or a `tsconfig.*.json` beside it. Tests are often in none, and then go by the nearest, or if that
 * only lists other projects, by the largest of those.
 */
export function configFor(compiler: Compiler, file: string, inputs: Inputs): Config | undefined {
  const nearest = findAbove(file, 'tsconfig.json');
  for (let folder = dirname(file); join(folder, 'tsconfig.json') !== nearest; folder = dirname(folder)) {
    inputs.probes[join(folder, 'tsconfig.json')] = false;
    if (folder === dirname(folder)) break;
  }
  if (!nearest) return undefined;
  const seen = new Map<string, Config | undefined>();

  function search(paths: string[]): string | undefined {
    for (const path of paths.filter((each) => !seen.has(each))) {
      const config = compiler.readConfig(path);
      seen.set(path, config);
      if (config?.fileNames.some((name) => resolve(name) === file)) return path;
      const found = search(referencesOf(config));
      if (found) return found;
    }
    return undefined;
  }

  function fallback(): string {
    const own = seen.get(nearest!);
    const sizeOf = (path: string): number =>
      /\.node\.json$/.test(path) ? -1 : (seen.get(path)?.fileNames.length ?? 0);
    const besides = referencesOf(own).filter((path) => dirname(path) === dirname(nearest!));
    return own?.fileNames.length === 0
      ? (besides.sort((a, b) => sizeOf(b) - sizeOf(a))[0] ?? nearest!)
      : nearest!;
  }

  const siblings = readdirSync(dirname(nearest)).filter((name) => CONFIG_FILE.test(name));
  const path = search([nearest, ...siblings.map((name) => join(dirname(nearest), name))]) ?? fallback();
  const config = seen.get(path);
  const error = config?.errors.find(({ code }) => isFatal(code));
  if (config && !error) return config;
  throw new Unknowable(`${path} cannot be read${error ? ` (${error.text})` : ''}`);
}

function referencesOf(config: Config | undefined): string[] {
  return (
    config?.projectReferences?.map(({ path }) =>
      resolve(path.endsWith('.json') ? path : join(path, 'tsconfig.json')),
    ) ?? []
  );
}

/** Where the config is silent or names what this compiler does not know, the newest language holds. */
export function optionsOf(config: Config | undefined): Config['options'] {
  const { lib, ...given } = config?.options ?? {};
  const hasUnknownLib = config?.errors.some(
    ({ code, text }) => code === UNKNOWN_VALUE && /\blib\b/.test(text),
  );
  const modules =
    given.module === undefined && given.moduleResolution === undefined
      ? { module: ES_NEXT, moduleResolution: BUNDLER }
      : {};
  const libs = hasUnknownLib ? [...(lib ?? []).filter(Boolean), 'lib.esnext.d.ts'] : lib;
  // Without strict null checks, the compiler drops `undefined` and `null` from declared types.
  return {
    ...given,
    ...modules,
    ...(libs && { lib: libs }),
    target: given.target ?? ES_NEXT,
    strictNullChecks: true,
    noEmit: true,
  };
}

/** Notes the folders of the project's files, in which a new or edited file may change types that do not import it. */
export function noteFolders({ path, fileNames }: Config, inputs: Inputs): void {
  const root = resolve(dirname(path));
  noteInput(inputs, 'folders', root);
  for (const name of fileNames) {
    let folder = resolve(dirname(name));
    do noteInput(inputs, 'folders', folder);
    while ((folder = dirname(folder)).startsWith(root) && !(folder in inputs.folders));
  }
}
