import { isObject } from './values.js';

const BRAND = Symbol.for('mockwright.count');

/** How often something must happen. Made by `once`, `times`, `atLeast`, `atMost` or `never`. */
export interface Count {
  readonly min: number;
  readonly max: number;
}

export function countOf(min: number, max: number): Count {
  const count = { min, max, [BRAND]: true };
  return count;
}

export const AT_LEAST_ONCE = countOf(1, Infinity);
export const ANY_TIMES = countOf(0, Infinity);

export function isCount(value: unknown): value is Count {
  return isObject(value) && BRAND in value;
}

export function allows({ min, max }: Count, actual: number): boolean {
  return actual >= min && actual <= max;
}
