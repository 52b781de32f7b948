import { existsSync, readdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { MAKES_MOCKS } from '../../core/base/source-text.js';
import { findAbove } from '../../node/store.js';
import { readCache } from '../store/cache.js';
import { readSource, TYPESCRIPT_FILE } from '../store/inputs.js';
import { isUp } from '../store/mailbox.js';
import { type Request, satisfies } from '../store/report.js';
import type { Config } from './compiler.js';

/**
 * The request for another file of the project. Gives nothing if that file needs no types, or if its cached report
 * still holds and can be added to.
 */
export function requestOfOther(file: string, asked: Request): Request | undefined {
  if (!TYPESCRIPT_FILE.test(file) || /[\\/]node_modules[\\/]|\.d\.[cm]?ts$/.test(file) || !existsSync(file))
    return undefined;
  const text = readSource(file);
  if (!MAKES_MOCKS.test(text) || !(asked.isForAll || /\bdefaults\b/.test(text))) return undefined;
  const cached = readCache(file);
  const isDeep = (asked.isForAll && asked.isDeep) || cached?.report.isDeep === true;
  const isForAll =
    asked.isForAll || /\bconfigure\([^)]*\bdefaults\b/.test(text) || cached?.report.isForAll === true;
  const request = { ...asked, file, isDeep, isForAll, point: undefined, wanted: cached?.report.wanted ?? [] };
  const { server } = cached?.report ?? {};
  return cached?.isCurrent && satisfies(cached.report, request) && (!server || isUp(server))
    ? undefined
    : request;
}

/** Up to this many files add less to a compiler's run than starting it a second time would. */
const SMALL_PROJECT = 200;

export function isInSmallProject(file: string, config: Config | undefined): boolean {
  const names = config?.fileNames ?? [];
  return names.length <= SMALL_PROJECT && names.some((name) => resolve(name) === file);
}

/** The files that go by the same config as `file`: those that it includes, or for a file that it leaves out, the like ones. */
export function filesBeside(file: string, config: Config | undefined): string[] {
  const included = config?.fileNames.map((name) => resolve(name)) ?? [];
  if (included.includes(file)) return included;
  const nearest = findAbove(file, 'tsconfig.json');
  const root = dirname(nearest ?? findAbove(file, 'package.json') ?? file);
  return sourcesIn(root).filter(
    (other) => !included.includes(other) && findAbove(other, 'tsconfig.json') === nearest,
  );
}

function sourcesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.name[0] === '.' || entry.name === 'node_modules') return [];
    return entry.isDirectory() ? sourcesIn(resolve(folder, entry.name)) : [resolve(folder, entry.name)];
  });
}
