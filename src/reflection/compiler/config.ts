import { readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { ParsedCommandLine, System } from 'typescript';
import { CONFIG_FILE } from '../inputs.js';
import type { Compiler } from './load.js';
import { Unknowable } from './unknowable.js';

export interface Config extends ParsedCommandLine {
  folder: string;
}

/** The codes of syntax errors, and of an `extends` that leads nowhere. Unknown options do no harm. */
function isFatal(code: number): boolean {
  return code < 2000 || code === 5083 || code === 6053;
}

/**
 * The config whose files include this one: the nearest `tsconfig.json`, a project that it references,
 * or a `tsconfig.*.json` beside it. Tests are often in none, and then go by the nearest.
 */
export function configFor(ts: Compiler, system: System, file: string): Config | undefined {
  const nearest = ts.findConfigFile(dirname(file), (path) => system.fileExists(path));
  if (!nearest) return undefined;
  const host = { ...system, onUnRecoverableConfigFileDiagnostic: (): void => undefined };
  const seen = new Map<string, Config | undefined>();

  function search(path: string): string | undefined {
    if (seen.has(path)) return undefined;
    const parsed = ts.getParsedCommandLineOfConfigFile(path, undefined, host);
    seen.set(path, parsed && { ...parsed, folder: resolve(dirname(path)) });
    if (parsed?.fileNames.some((name) => resolve(name) === file)) return path;
    return searchAll(parsed?.projectReferences?.map(ts.resolveProjectReferencePath) ?? []);
  }

  function searchAll(paths: string[]): string | undefined {
    for (const path of paths) {
      const found = search(path);
      if (found) return found;
    }
    return undefined;
  }

  const siblings = readdirSync(dirname(nearest)).filter((name) => CONFIG_FILE.test(name));
  const path = searchAll([nearest, ...siblings.map((name) => join(dirname(nearest), name))]) ?? nearest;
  const config = seen.get(path);
  const error = config && ts.getConfigFileParsingDiagnostics(config).find(({ code }) => isFatal(code));
  if (config && !error) return config;
  const detail = error ? ` (${ts.flattenDiagnosticMessageText(error.messageText, ' ')})` : '';
  throw new Unknowable(`${path} cannot be read${detail}`);
}
