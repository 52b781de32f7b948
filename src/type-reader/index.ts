import { spawnSync } from 'node:child_process';
import { basename, join, resolve } from 'node:path';
import type { Position } from '../core/base/location.js';
import { getOrCreate } from '../core/base/values.js';
import { readStored, store } from '../node/store.js';
import { COMPILER_TIMEOUT, isSecondMiss, withCompilerLock } from './compiler-lock.js';
import { chainsIn, unreadAlong } from './read-ahead.js';
import { readCache, RUN } from './store/cache.js';
import { type Deep, objectIdOf, type ReadType, type TypeGraph, type TypeRequest } from './store/graph.js';
import { digestOf, readSource, TYPESCRIPT_FILE } from './store/inputs.js';
import { ask, isUp } from './store/mailbox.js';
import { parser } from './store/parser.js';
import {
  creationAt,
  type Point,
  type Report,
  type Request,
  rootTypeOf,
  satisfies,
  type Wanted,
} from './store/report.js';

const MOST_WANTED = 1000;
/** Each round of reading ahead gets at least one step further along every chain. */
const ROUNDS = 30;

/** One run of one test file. */
export interface Run {
  key: object;
  onWait(milliseconds: number): void;
  /** Gives the error to throw when the compiler has crashed. A crash says nothing of the type, so no mock may go on without it. */
  onCrash(message: string): Error;
}

/** The reports that each run has got, by source file. Within one run, no report is read twice. */
const reportsByRun = new WeakMap<object, Map<string, Report | string>>();

function reportsOf({ key }: Run): Map<string, Report | string> {
  return getOrCreate(reportsByRun, key, () => new Map());
}

function timed<T>(run: Run, work: () => T): T {
  const start = process.uptime();
  try {
    return work();
  } finally {
    run.onWait(1000 * (process.uptime() - start));
  }
}

/** Runs the compiler in another process, since `mock()` cannot await and the compiler must stay out of the runner's sandbox. */
function compile(request: Request, lock: string | undefined, run: Run): Report | string {
  // NODE_OPTIONS may preload project code. Only Yarn's Plug'n'Play cannot find packages without it.
  const preloads = process.versions.pnp ? process.env.NODE_OPTIONS : '';
  const command = [join(__dirname, 'launcher.cjs'), lock ?? ''];
  const { status, signal, stdout, stderr, error } = spawnSync(process.execPath, command, {
    input: JSON.stringify(request),
    env: { ...process.env, NODE_OPTIONS: preloads, NODE_V8_COVERAGE: '' },
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: COMPILER_TIMEOUT,
  });
  if (status === 0 && stdout) return JSON.parse(stdout) as Report | string;
  const cause = error?.message ?? /^.*error.*$/im.exec(stderr)?.[0].slice(0, 300) ?? signal ?? status;
  throw run.onCrash(`the compiler stopped (${cause})`);
}

type Need = TypeRequest & { point?: Point | undefined };

/** The cached report if it will do, or else a new one. With `wanted`, only one whose compiler is still up will do. */
function findReport(file: string, need: Need, run: Run, wanted?: Wanted[]): Report | string {
  let cached = readCache(file);
  const usable = (): Report | undefined =>
    cached?.isCurrent && satisfies(cached.report, need) && (!wanted || isUp(cached.report.server))
      ? cached.report
      : undefined;
  // It asks for all that the earlier report had too, or two different needs would keep replacing each other's report.
  const compileAnew = (lock?: string): Report | string =>
    compile(
      {
        file,
        isDeep: need.isDeep || cached?.report.isDeep === true,
        isForAll: need.isForAll || cached?.report.isForAll === true,
        point: need.point,
        wanted: [...(cached?.report.wanted.slice(-MOST_WANTED) ?? []), ...(wanted ?? [])],
        isForProject: isSecondMiss(file),
        run: RUN,
      },
      lock,
      run,
    );
  return (
    usable() ??
    withCompilerLock(file, (lock) => {
      cached = readCache(file);
      return usable() ?? compileAnew(lock);
    })
  );
}

function reportOn(file: string, need: Need, run: Run): Report | string {
  if (!TYPESCRIPT_FILE.test(file)) return `${basename(file)} is not a TypeScript file`;
  const reports = reportsOf(run);
  const known = reports.get(file);
  if (known && (typeof known === 'string' || satisfies(known, need))) return known;
  const report = timed(run, () => findReport(file, need, run));
  reports.set(file, report);
  return report;
}

/** Gives a report that has the wanted types. It is the same one if its compiler is still up. */
function readMore(file: string, report: Report, wanted: Wanted[], run: Run): Report {
  const extend = (each: Report): boolean => {
    const objects = ask(each.server, { file, wanted });
    Object.assign(each.objects, objects);
    return objects !== undefined;
  };
  if (extend(report)) return report;
  const point = report.creations.find(({ key }) => key === wanted[0]?.[0])?.start;
  const fresh = findReport(file, { isDeep: true, isForAll: report.isForAll, point }, run, wanted);
  if (typeof fresh === 'string') throw run.onCrash(fresh);
  if (!extend(fresh) && fresh.server) throw run.onCrash('the compiler gave no answer');
  reportsOf(run).set(file, fresh);
  return fresh;
}

function graphOf(file: string, report: Report, key: string, mock: number, run: Run): TypeGraph {
  return {
    root: rootTypeOf(report, key, mock) ?? { unresolved: 'its file has changed' },
    isDeep: true,
    objects: report.objects,
    deepen(path): TypeGraph {
      const known = reportsOf(run).get(file);
      const latest = typeof known === 'object' && rootTypeOf(known, key, mock) ? known : report;
      const deeper = timed(run, () => readMore(file, latest, [[key, mock, path]], run));
      return graphOf(file, deeper, key, mock, run);
    },
  };
}

function mayAskForDefaults(file: string): boolean {
  const calls = parser().parseSource(file, readSource(file)).calls([]);
  return calls.some(({ defaults }) => defaults !== 'none');
}

/**
 * Reading ahead is a guess, and may miss a path. So the compiler has to be up for the first run of a file's tests, also if
 * another file's run has left a report. Later it has to be up if the code names a new member that no chain has `followed`.
 */
function needsCompilerUp(
  file: string,
  { objects, creations }: Report,
  texts: string[],
  followed: Set<string>,
): boolean {
  const name = `mockwright-runs/${digestOf([file, ...new Set(creations.map(({ key }) => key))].join())}.names`;
  const known = new Set([...readStored<string[]>(file, name)].flat());
  const added = new Set(
    texts.flatMap((text) => text.match(/[\w$]+/g) ?? []).filter((word) => !known.has(word)),
  );
  if (added.size > 0) store(file, name, [...known, ...added]);
  const isUnfollowed = ([key, type]: [string, Deep]): boolean =>
    added.has(key) && !followed.has(key) && objectIdOf(type) !== undefined;
  return (
    known.size === 0 ||
    Object.values(objects).some((object) => Object.entries(object!.members).some(isUnfollowed))
  );
}

/** Gets all that the file's mocks are likely to need. `texts` are those of the test file and of the code around it. */
export function prepare(given: string, need: TypeRequest, texts: string[], run: Run): void {
  const file = resolve(given);
  const cached = reportsOf(run).has(file) ? undefined : readCache(file);
  if (cached?.isCurrent) reportsOf(run).set(file, cached.report);
  else if (!need.isForAll && !mayAskForDefaults(file)) return;

  let report = reportOn(file, need, run);
  if (typeof report === 'string' || !report.server) return;
  const [chains, followed] = [texts.flatMap(chainsIn), new Set<string>()];
  for (let round = 0; round < ROUNDS; round++) {
    const wanted = unreadAlong(report, chains, followed);
    if (wanted.length === 0) break;
    report = readMore(file, report, wanted, run);
  }
  if (needsCompilerUp(file, report, texts, followed)) readMore(file, report, [], run);
}

/** The types of the mocks that are made at a position, or why they cannot be known. */
export function typesAt(
  { file: given, line, column }: Position,
  need: TypeRequest,
  run: Run,
): (ReadType | string)[] | string {
  const file = resolve(given);
  const report = reportOn(file, { ...need, point: [line, column] }, run);
  if (typeof report === 'string') return report;
  const creation = creationAt(report, [line, column]);
  if (!creation)
    return `the compiler sees no call of mock() at ${basename(file)}:${line}; it may be untyped there, or source maps may be off`;
  return creation.mocks.map((mock, index) => {
    if (typeof mock === 'string') return mock;
    const graph = graphOf(file, report, creation.key, index, run);
    return {
      isOptional: mock.isOptional,
      graph: need.isDeep ? graph : { ...graph, root: mock.shallow, isDeep: false },
    };
  });
}
