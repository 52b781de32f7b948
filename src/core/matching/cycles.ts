// Keeps a comparison from going round a cycle, and from comparing a shared part once for each path to it.

import { misuse } from '../base/errors.js';
import { shared } from '../base/shared.js';
import { countOffers } from './captures.js';

/** Small values are compared faster than they are remembered. */
const PAIRS_BEFORE_REMEMBERING = 64;

const comparing = shared('comparing', () => ({
  /** The pairs that are being compared further up, which a cycle leads back to. */
  expected: [] as object[],
  actual: [] as unknown[],
  pairs: 0,
  /** For each expected object, the values that it has matched in this comparison, each with the rule that was used. */
  matched: new Map<object, Map<unknown, string>>(),
}));

/**
 * Throws the stack overflow now if less than 64 KB are left, by passing that many bytes of arguments. Further in,
 * a `catch` that is meant for another error could take the overflow for a difference.
 */
function requireStackSpace(): void {
  Reflect.apply(Boolean, undefined, new Array<undefined>(8192));
}

function isBeingCompared(expected: object, actual: unknown): boolean {
  return comparing.expected.some((each, index) => each === expected && comparing.actual[index] === actual);
}

/** Runs the comparison of what two objects hold, unless its outcome by this rule is known or pending. */
export function withCycleGuard(
  expected: object,
  actual: unknown,
  rule: 'whole' | 'part',
  compareContents: () => boolean,
): boolean {
  const { matched } = comparing;
  if (isBeingCompared(expected, actual) || matched.get(expected)?.get(actual) === rule) return true;
  const depth = comparing.expected.push(expected) - 1;
  comparing.actual.push(actual);
  const offers = countOffers();
  let isMatch = false;
  try {
    if (depth >= 100) requireStackSpace();
    isMatch = compareContents();
    // A captor has to be offered its value at each path.
    if (++comparing.pairs > PAIRS_BEFORE_REMEMBERING && isMatch && countOffers() === offers)
      matched.set(expected, (matched.get(expected) ?? new Map<unknown, string>()).set(actual, rule));
    return isMatch;
  } catch (error) {
    const { name, message } = Object(error) as Partial<Error>;
    if (name === 'TypeError' && /proxy.*revoked/i.test(String(message))) return false;
    if (depth > 0 || name !== 'RangeError' || !/call stack/i.test(String(message))) throw error;
    throw misuse('An argument is nested too deeply to compare. Match it with same() or argThat().');
  } finally {
    comparing.expected.length = comparing.actual.length = depth;
    if (depth === 0) comparing.pairs = 0;
    // What has matched inside a cycle did so on the assumption that this pair would.
    if ((depth === 0 || !isMatch) && matched.size > 0) matched.clear();
  }
}
