import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { orNothing } from '../core/base/values.js';
import { findAbove, pathsFor, readStored, store } from '../node/store.js';
import { RUN } from './store/cache.js';
import { digestOf } from './store/inputs.js';
import { isAlive, sleep, watchForSilence } from './store/mailbox.js';

// How the workers of a run share the compiler, with nothing but the disk in common.

export const COMPILER_TIMEOUT = 600_000;
const POLL = 25;

function nameFor(file: string, what: string): string {
  return `mockwright-runs/${digestOf(findAbove(file, 'tsconfig.json') ?? findAbove(file, 'package.json') ?? '')}.${what}`;
}

/**
 * Whether another file of the project has needed the compiler in this run. A runner does not say
 * how many files it will run, so in a large project the first is compiled alone, and the second along with all the rest.
 */
export function isSecondMiss(file: string): boolean {
  const name = nameFor(file, 'missed');
  const isSecond = [...readStored<{ run: number; file: string }>(file, name)].some(
    (miss) => miss.run === RUN && miss.file !== file,
  );
  if (!isSecond) store(file, name, { run: RUN, file });
  return isSecond;
}

/** The time of the holder's last sign of life. Nothing if the lock is gone, or its process is. */
function heartbeatOf(lock: string): number | undefined {
  return orNothing(() => {
    const text = readFileSync(lock, 'utf8');
    return text === '' || isAlive(Number(text)) ? statSync(lock).mtimeMs : undefined;
  });
}

/** Gives false if another process has the lock. */
function createLock(lock: string): boolean {
  mkdirSync(dirname(lock), { recursive: true });
  try {
    writeFileSync(lock, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

/** It throws if the lock's folder cannot be written. */
function acquire(lock: string): true {
  const hasFallenSilent = watchForSilence();
  while (!createLock(lock)) {
    const heartbeat = heartbeatOf(lock);
    if (heartbeat !== undefined && !hasFallenSilent(heartbeat)) sleep(POLL);
    else rmSync(lock, { force: true });
  }
  return true;
}

/** Runs `work` when no other worker of this run compiles the file's project. Long work has to keep touching the lock. */
export function withCompilerLock<T>(file: string, work: (lock?: string) => T): T {
  for (const lock of pathsFor(file, nameFor(file, `${RUN}.lock`))) {
    if (!orNothing(() => acquire(lock))) continue;
    try {
      return work(lock);
    } finally {
      rmSync(lock, { force: true });
    }
  }
  return work();
}
