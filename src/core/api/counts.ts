import { countOf, isCount, type Count } from '../base/count.js';
import { misuse } from '../base/errors.js';
import { print } from '../report/print.js';

function whole(caller: string, value: number): number {
  if (Number.isInteger(value) && value >= 0) return value;
  const advice = value === Infinity ? ' For no upper limit, use atLeast(n).' : '';
  throw misuse(`${caller} takes a whole number, 0 or more, but got ${print(value)}.${advice}`);
}

/**
 * Exactly once.
 * @example verify(() => repo.save(user), once());
 */
export function once(): Count {
  return countOf(1, 1);
}

/**
 * Exactly `n` times, or from `n` to `max` times.
 * @example verify(() => repo.save(user), times(2));
 */
export function times(n: number, max: number = n): Count {
  if (whole('times()', n) > whole('times()', max)) {
    throw misuse(`times(${n}, ${max}) has its minimum above its maximum. Write times(${max}, ${n}).`);
  }
  return countOf(n, max);
}

/**
 * `n` times or more.
 * @example verify(repo.save, atLeast(2));
 */
export function atLeast(n: number): Count {
  return countOf(whole('atLeast()', n), Infinity);
}

/**
 * `n` times or fewer, or not at all.
 * @example verify(repo.save, atMost(2));
 */
export function atMost(n: number): Count {
  return countOf(0, whole('atMost()', n));
}

/**
 * Not at all.
 * @example verify(repo.save, never());
 */
export function never(): Count {
  return countOf(0, 0);
}

export function checkCount(caller: string, value: unknown): Count | undefined {
  if (value === undefined || isCount(value)) return value;
  const example = typeof value === 'number' ? `times(${value})` : 'once(), times(2) or never()';
  throw misuse(`${caller} takes a count such as ${example}, but got ${print(value)}.`);
}
