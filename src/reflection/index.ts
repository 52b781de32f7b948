import { spawnSync } from 'node:child_process';
import { basename, join, resolve } from 'node:path';
import type { Position } from '../core/base/location.js';
import type { Reflection, TypeGraph } from '../core/model/declared-type.js';
import type { TypeRequest } from '../core/model/runner.js';
import { readCache } from './store/cache.js';
import { TYPESCRIPT_FILE } from './store/inputs.js';
import {
  creationAt,
  satisfies,
  type Described,
  type Point,
  type Report,
  type Request,
  type Wanted,
} from './store/report.js';
import { COMPILER_TIMEOUT, withCompilerLock, isSecondMiss } from './compiler-lock.js';

/** Nearly all that the compiler allocates stays alive, so a large young heap spares useless collections. */
const YOUNG_HEAP = '--min-semi-space-size=64';
const MOST_WANTED = 200;

/** The reports that each run of a test file has got, by source file. Within one run, no report is read twice. */
const reportsByRun = new WeakMap<object, Map<string, Report | string>>();

/**
 * Runs the compiler in another process, since `mock()` cannot await and the compiler must stay out of the runner's
 * sandbox.
 */
function compile(request: Request): Report | string {
  // NODE_OPTIONS may preload project code. Only Yarn's Plug'n'Play cannot find packages without it.
  const preloads = process.versions.pnp ? process.env.NODE_OPTIONS : '';
  const { status, stdout, stderr, error } = spawnSync(
    process.execPath,
    [YOUNG_HEAP, join(__dirname, 'compiler.cjs')],
    {
      input: JSON.stringify(request),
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
 * Asks for all that the earlier report had too. Otherwise two different requests would keep replacing each other's
 * report.
 */
function requestFor(file: string, typeRequest: TypeRequest, earlier: Report | undefined): Request {
  const isDeep = typeRequest.isDeep || earlier?.isDeep === true;
  const isForAll = typeRequest.isForAll || earlier?.isForAll === true;
  return { file, isDeep, isForAll, point: undefined, wanted: earlier?.wanted ?? [], isForProject: false };
}

function findReport(file: string, typeRequest: TypeRequest, point: Point | undefined): Report | string {
  let cached = readCache(file);
  const usable = (): Report | undefined =>
    cached?.isCurrent && satisfies(cached.report, { ...typeRequest, point }) ? cached.report : undefined;
  const ask = (isForProject: boolean): Report | string =>
    compile({ ...requestFor(file, typeRequest, cached?.report), point, isForProject });
  if (usable()) return usable()!;
  if (cached?.isCurrent) return ask(false);
  return withCompilerLock(file, () => {
    cached = readCache(file);
    return usable() ?? ask(isSecondMiss(file));
  });
}

function reportsOf(run: object): Map<string, Report | string> {
  if (!reportsByRun.has(run)) reportsByRun.set(run, new Map());
  return reportsByRun.get(run)!;
}

function reportOn(
  file: string,
  typeRequest: TypeRequest,
  point: Point | undefined,
  run: object,
): Report | string {
  if (!TYPESCRIPT_FILE.test(file)) return `${basename(file)} is not a TypeScript file`;
  const reports = reportsOf(run);
  const known = reports.get(file);
  if (!known || (typeof known !== 'string' && !satisfies(known, { ...typeRequest, point })))
    reports.set(file, findReport(file, typeRequest, point));
  return reports.get(file)!;
}

function graphOf(file: string, report: Report, [creation, mock]: [number, number], run: object): TypeGraph {
  const described = report.creations[creation]?.mocks[mock];
  const unresolved = typeof described === 'object' ? undefined : (described ?? 'its file has changed');
  return {
    root: unresolved === undefined ? (described as Described).deep! : { unresolved },
    objects: report.objects,
    deepen(path): TypeGraph {
      const known = reportsOf(run).get(file);
      let latest = typeof known === 'object' && known.isForAll === report.isForAll ? known : report;
      const wanted: Wanted = [creation, mock, path];
      if (!latest.wanted.some((each) => JSON.stringify(each) === JSON.stringify(wanted))) {
        const point = report.creations[creation]!.start;
        const deeper = compile({
          ...requestFor(file, latest, latest),
          point,
          wanted: [...latest.wanted.slice(-MOST_WANTED), wanted],
        });
        if (typeof deeper === 'string')
          throw new Error(`mockwright cannot read a deep mock's type: ${deeper}.`);
        reportsOf(run).set(file, (latest = deeper));
      }
      return graphOf(file, latest, [creation, mock], run);
    },
  };
}

export function prepare(file: string, typeRequest: TypeRequest, run: object): void {
  reportOn(resolve(file), typeRequest, undefined, run);
}

/** The types of the mocks that are made at a position, or why they cannot be known. */
export function typesAt(
  { file: given, line, column }: Position,
  typeRequest: TypeRequest,
  run: object,
): (Reflection | string)[] {
  const file = resolve(given);
  const report = reportOn(file, typeRequest, [line, column], run);
  if (typeof report === 'string') return [report];
  const creation = creationAt(report, [line, column]);
  if (!creation)
    return [
      `the compiler sees no call of mock() at ${basename(file)}:${line}; it may be untyped there, or source maps may be off`,
    ];
  const index = report.creations.indexOf(creation);
  return creation.mocks.map((mock, place) =>
    typeof mock === 'string'
      ? mock
      : {
          flat: mock.flat,
          graph: typeRequest.isDeep ? graphOf(file, report, [index, place], run) : undefined,
        },
  );
}
