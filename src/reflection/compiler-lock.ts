import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { RUN } from './store/cache.js';
import { findAbove, pathsFor, readStored, store } from './store/folders.js';
import { digestOf } from './store/inputs.js';
import { isAlive, sleep } from './store/mailbox.js';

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

/** Whether a live process holds the lock. A lock that a killed worker has left behind is not held. */
function isHeld(lock: string): boolean {
  try {
    const age = Date.now() - statSync(lock).mtimeMs;
    const text = readFileSync(lock, 'utf8');
    return text === '' ? age < 1000 : isAlive(Number(text)) && age < COMPILER_TIMEOUT;
  } catch {
    return false;
  }
}

function acquire(lock: string): boolean {
  for (;;) {
    try {
      mkdirSync(dirname(lock), { recursive: true });
    } catch {
      return false;
    }
    try {
      writeFileSync(lock, String(process.pid), { flag: 'wx' });
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') return false;
    }
    if (isHeld(lock)) sleep(POLL);
    else {
      try {
        rmSync(lock, { force: true });
      } catch {
        return false;
      }
    }
  }
}

/** Runs `work` when no other worker of this run compiles the file's project. */
export function withCompilerLock<T>(file: string, work: () => T): T {
  for (const lock of pathsFor(file, nameFor(file, `${RUN}.lock`))) {
    if (!acquire(lock)) continue;
    try {
      return work();
    } finally {
      rmSync(lock, { force: true });
    }
  }
  return work();
}
