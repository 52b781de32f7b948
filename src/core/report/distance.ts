import { bytesOf, enumerableKeys, findDescriptor, firstDifference, isObject, tagOf } from '../base/values.js';
import { containerOf } from '../matching/runner-matchers.js';
import { isMatcher, matcherRole, type Matcher } from '../model/matcher.js';
import { memberOf } from '../model/registry.js';

/** Enough to tell calls apart, and little enough to rank thousands of them. */
const VALUES_COMPARED = 300;

function ofStrings(a: string, b: string): number {
  const prefix = firstDifference(a, b);
  let suffix = 0;
  while (prefix + suffix < Math.min(a.length, b.length) && a.at(-1 - suffix) === b.at(-1 - suffix)) suffix++;
  return 1 - (prefix + suffix) / Math.max(a.length, b.length);
}

/** From 0 to 1. */
function ofPrimitives(a: unknown, b: unknown): number {
  if (typeof a !== typeof b) return 1;
  if (typeof a === 'string')
    return a.toLowerCase() === (b as string).toLowerCase() ? 0 : ofStrings(a, b as string);
  if (typeof a !== 'number' && typeof a !== 'bigint') return 1;
  const gap = Math.abs(Number(a) - Number(b));
  return gap / (gap + Math.abs(Number(a)) + 1) || 1;
}

/** Roughly how unlike two values are: each differing leaf counts from 1 to 2, the more the further off it is. It runs no matcher. */
export function distance(expected: unknown, actual: unknown): number {
  let left = VALUES_COMPARED;

  function between(a: unknown, b: unknown): number {
    if (Object.is(a, b) || left-- <= 0) return 0;
    if (!isObject(a)) return 1 + ofPrimitives(a, b);
    if (memberOf(a) || memberOf(b)) return 2;
    if (isMatcher(a)) {
      const { part, wholes } = (matcherRole(a) && (a as Matcher).operands) || {};
      const operand = part ?? wholes?.[0] ?? containerOf(a)?.sample;
      return operand === undefined ? 0 : between(operand, b);
    }
    if (!isObject(b)) return 2;
    if (tagOf(a) === 'Date' && tagOf(b) === 'Date') return between(Number(a), Number(b));
    let sum = 0;
    for (const key of bytesOf(a) ? [] : enumerableKeys(a).slice(0, VALUES_COMPARED))
      sum += between(findDescriptor(a, key)?.value, findDescriptor(b, key)?.value);
    return sum;
  }

  try {
    return between(expected, actual);
  } catch {
    return Infinity;
  }
}
