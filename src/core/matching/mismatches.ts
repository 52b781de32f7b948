// For a report, the comparison runs with a list to fill. It then goes on past a failure, and notes the path to each.

import { shared } from '../base/shared.js';
import { type Key, withProperty } from '../base/values.js';

/** A property, or a part that a method or a private name reaches, as `get("a")` and `#count` do. */
export type PathStep = Key | number | { name: string; argument?: [unknown] };

/** An innermost place at which a comparison has failed. */
export interface Mismatch {
  path: PathStep[];
  expected: unknown;
  actual: unknown;
}

interface Trace {
  path: PathStep[];
  found: Mismatch[];
  most: number;
}

const current = shared('trace of mismatches', () => ({ trace: undefined as Trace | undefined }));

/** Runs a match, and gives the first places at which it failed. */
export function mismatchesOf(match: () => unknown, most: number): Mismatch[] {
  const found: Mismatch[] = [];
  withProperty(current, 'trace', { path: [], found, most }, match);
  return found.slice(0, most);
}

export function isTracing(): boolean {
  return current.trace !== undefined;
}

/** Runs a match whose differences a report should not show, such as that of one alternative among several. */
export function untraced<T>(work: () => T): T {
  return current.trace ? withProperty(current, 'trace', undefined, work) : work();
}

export function atStep<A extends unknown[]>(
  step: PathStep,
  match: (...args: A) => boolean,
  ...args: A
): boolean {
  const { trace } = current;
  trace?.path.push(step);
  try {
    return match(...args);
  } finally {
    trace?.path.pop();
  }
}

/** Compares two values. If that fails at no place inside them, this place is noted. */
export function noteIfUnequal(
  match: (expected: unknown, actual: unknown) => boolean,
  expected: unknown,
  actual: unknown,
): boolean {
  const { trace } = current;
  const before = trace?.found.length;
  if (match(expected, actual)) return true;
  if (trace && trace.found.length === before) trace.found.push({ path: [...trace.path], expected, actual });
  return false;
}

/** Notes a failure that is known without a comparison. */
export function failAt(step: PathStep, expected: unknown, actual: unknown): false {
  current.trace?.found.push({ path: [...current.trace.path, step], expected, actual });
  return false;
}

/** As `every`. For a report it goes on past a failure, until enough places are known. */
export function allMatch<T>(items: Iterable<T>, match: (item: T) => boolean): boolean {
  const { trace } = current;
  let isMatch = true;
  for (const item of items) {
    if (match(item)) continue;
    if (!trace || trace.found.length >= trace.most) return false;
    isMatch = false;
  }
  return isMatch;
}
