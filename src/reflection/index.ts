import { basename, join } from 'node:path';
import type { Position } from '../core/base/location.js';
import type { DeclaredType } from '../core/model/declared-type.js';
import { readCache } from './cache.js';
import { TYPESCRIPT_FILE } from './inputs.js';
import { creationAt, type Point, type Report } from './report.js';

const COMPILER_TIMEOUT = 120_000;
/** Nearly all that the compiler allocates stays alive, so collecting it early is wasted time. */
const YOUNG_HEAP = '--min-semi-space-size=64';

const reportsByRun = new WeakMap<object, Map<string, Report | string>>();

/** In another process, since `mock()` cannot wait and the compiler must stay out of the runner's sandbox. */
function compile(file: string, point: Point): Report | string {
  // Not imported, since loading it takes as long as reading the cache.
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const script = join(__dirname, 'compiler.cjs');
  // NODE_OPTIONS may preload project code. Only Yarn's Plug'n'Play cannot find packages without it.
  const preloads = process.versions.pnp ? process.env.NODE_OPTIONS : '';
  const { status, stdout, stderr, error } = spawnSync(
    process.execPath,
    [YOUNG_HEAP, script, file, ...point.map(String)],
    {
      env: { ...process.env, NODE_OPTIONS: preloads, NODE_V8_COVERAGE: '' },
      encoding: 'utf8',
      maxBuffer: Infinity,
      timeout: COMPILER_TIMEOUT,
    },
  );
  if (status === 0) return JSON.parse(stdout) as Report | string;
  return `the compiler stopped (${error?.message ?? /^.*error.*$/im.exec(stderr)?.[0].slice(0, 300) ?? status})`;
}

/**
 * The defaults of the mock that is made at a position, or why they cannot be known.
 * `run` stands for one run of a test file, within which nothing is read twice.
 */
export function declaredTypeAt({ file, line, column }: Position, run: object): DeclaredType | string {
  if (!TYPESCRIPT_FILE.test(file)) return `${basename(file)} is not a TypeScript file`;
  const reports = reportsByRun.get(run) ?? new Map<string, Report | string>();
  reportsByRun.set(run, reports);
  const point: Point = [line, column];
  let report = reports.get(file) ?? readCache(file);
  if (!report || (typeof report !== 'string' && !report.withPackages && !creationAt(report, point)))
    report = compile(file, point);
  reports.set(file, report);
  if (typeof report === 'string') return report;
  return (
    creationAt(report, point)?.type ??
    `the compiler sees no call of mock() at ${basename(file)}:${line}; it may be untyped there, or source maps may be off`
  );
}
