import { performance } from 'node:perf_hooks';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as (options?: { type: 'minor' }) => void;

/** Prepares a piece of work that is done `amount` times. Only `run` is measured. */
export type Workload = (amount: number) => { run(): void; release?(): void };

const ROUNDS = 15;
const WARM_UP_ROUNDS = 8;
const ROUND_MILLISECONDS = 40;
const MAX_AMOUNT = 20_000;
/** Some libraries take seconds to declare 1,000 stubs. Past this, three rounds have to do. */
const PATIENCE_MILLISECONDS = 4000;

export function check(isRight: boolean): void {
  if (!isRight) throw new Error('A workload got a wrong answer.');
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/**
 * Spares the work from paying for what its preparation, or another library, left behind. A full
 * collection would also drop optimised code. An object leaves the young heap at its second one.
 */
function emptyYoungHeap(): void {
  collectGarbage({ type: 'minor' });
  collectGarbage({ type: 'minor' });
}

function milliseconds(workload: Workload, amount: number): number {
  const { run, release } = workload(amount);
  emptyYoungHeap();
  const start = performance.now();
  run();
  const elapsed = performance.now() - start;
  release?.();
  return elapsed;
}

/**
 * The median microseconds for each piece of work. The workloads take turns, so that noise hits all
 * alike. Unless its amount is fixed, each one's warm-up rounds find an amount that fills a round.
 */
export function timeInTurns(workloads: Record<string, Workload>, fixedAmounts: Record<string, number> = {}) {
  const entries = Object.entries(workloads).map(([name, workload]) => {
    return { name, workload, amount: fixedAmounts[name] ?? 10, spent: 0, times: [] as number[] };
  });
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const entry of entries) {
      const { name, workload, amount, times } = entry;
      const isFixed = name in fixedAmounts;
      if (!isFixed && entry.spent > PATIENCE_MILLISECONDS && (round < 0 || times.length >= 3)) continue;
      const start = performance.now();
      const each = milliseconds(workload, amount) / amount;
      entry.spent += performance.now() - start;
      if (round >= 0) times.push(each * 1000);
      else if (!isFixed) entry.amount = Math.min(Math.ceil(ROUND_MILLISECONDS / each), MAX_AMOUNT);
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)]));
}

function heapInUse(): number {
  collectGarbage();
  collectGarbage();
  return process.memoryUsage().heapUsed;
}

/** The median bytes that stay in use for each piece of work. */
export function bytesKept(workload: Workload, amount: number): number {
  // One mock for all samples: a library may let go of its last mock only when the next is used.
  const { run, release } = workload(amount);
  const samples = [1, 2, 3].map(() => {
    const before = heapInUse();
    run();
    return (heapInUse() - before) / amount;
  });
  release?.();
  return median(samples);
}
