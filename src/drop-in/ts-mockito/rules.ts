// How ts-mockito compares an argument: by identity, unless the expected value is a matcher.

import { classNameOf, findDescriptor, isObject, isRevoked } from '../../core/api/helpers.js';
import { dropInRules, equals, matcherRole, memberOf } from '../shared/index.js';

/** A suite's own subclass of ts-mockito's `Matcher`, which it imports from inside that package. */
function isForeignMatcher(value: unknown): value is { match(actual: unknown): unknown } {
  if (!isObject(value) || isRevoked(value) || memberOf(value)) return false;
  for (let holder: object | null = value; holder; holder = Reflect.getPrototypeOf(holder)) {
    if (classNameOf(holder) === 'Matcher') return typeof findDescriptor(value, 'match')?.value === 'function';
  }
  return false;
}

/** Nothing if `expected` is not a matcher. */
export function verdictOf(expected: unknown, actual: unknown): boolean | undefined {
  if (matcherRole(expected)) return equals(expected, actual);
  return isForeignMatcher(expected) ? Boolean(expected.match(actual)) : undefined;
}

export const BY_IDENTITY = dropInRules(
  (expected, actual) => verdictOf(expected, actual) ?? expected === actual,
  'exact',
);
