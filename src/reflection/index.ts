import { spawnSync } from 'node:child_process';
import { basename, join, resolve } from 'node:path';
import type { Position } from '../core/base/location.js';
import type { Reflection, TypeGraph } from '../core/model/declared-type.js';
import type { Wish } from '../core/model/runner.js';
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
import { COMPILER_TIMEOUT, inTurn, isSecondMiss } from './turns.js';

/** Nearly all that the compiler allocates stays alive, so collecting it early is wasted time. */
const YOUNG_HEAP = '--min-semi-space-size=64';
const MOST_WANTED = 200;

/** By the run of one test file, within which nothing is read twice. */
const reportsByRun = new WeakMap<object, Map<string, Report | string>>();

/** In another process, since `mock()` cannot wait and the compiler must stay out of the runner's sandbox. */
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

/** Asks for all that an earlier report had too, so that two wishes do not take turns in undoing each other. */
function requestFor(file: string, wish: Wish, earlier: Report | undefined): Request {
  const isDeep = wish.isDeep || earlier?.isDeep === true;
  const isForAll = wish.isForAll || earlier?.isForAll === true;
  return { file, isDeep, isForAll, point: undefined, wanted: earlier?.wanted ?? [], isForProject: false };
}

function findReport(file: string, wish: Wish, point: Point | undefined): Report | string {
  let cached = readCache(file);
  const usable = (): Report | undefined =>
    cached?.isCurrent && satisfies(cached.report, { ...wish, point }) ? cached.report : undefined;
  const ask = (isForProject: boolean): Report | string =>
    compile({ ...requestFor(file, wish, cached?.report), point, isForProject });
  if (usable()) return usable()!;
  if (cached?.isCurrent) return ask(false);
  return inTurn(file, () => {
    cached = readCache(file);
    return usable() ?? ask(isSecondMiss(file));
  });
}

function reportsOf(run: object): Map<string, Report | string> {
  if (!reportsByRun.has(run)) reportsByRun.set(run, new Map());
  return reportsByRun.get(run)!;
}

function reportOn(file: string, wish: Wish, point: Point | undefined, run: object): Report | string {
  if (!TYPESCRIPT_FILE.test(file)) return `${basename(file)} is not a TypeScript file`;
  const reports = reportsOf(run);
  const known = reports.get(file);
  if (!known || (typeof known !== 'string' && !satisfies(known, { ...wish, point })))
    reports.set(file, findReport(file, wish, point));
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

export function prepare(file: string, wish: Wish, run: object): void {
  reportOn(resolve(file), wish, undefined, run);
}

/** The types of the mocks that are made at a position, or why they cannot be known. */
export function typesAt(
  { file: given, line, column }: Position,
  wish: Wish,
  run: object,
): (Reflection | string)[] {
  const file = resolve(given);
  const report = reportOn(file, wish, [line, column], run);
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
      : { flat: mock.flat, graph: wish.isDeep ? graphOf(file, report, [index, place], run) : undefined },
  );
}
