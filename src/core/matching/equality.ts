import { misuse } from '../base/errors.js';
import { bytesOf, firstDifference, isObject, isRevoked, tagOf } from '../base/values.js';
import { matcherRole, type Matcher } from '../model/matcher.js';
import { isPatchedObject } from '../model/member.js';
import { memberOf } from '../model/registry.js';
import type { Comparison } from '../model/runner.js';
import { originals } from '../model/snapshot.js';
import { platform, state } from '../model/state.js';
import { tentatively } from './captures.js';

function isStandIn(value: unknown): boolean {
  const member = memberOf(value);
  return member !== undefined && !isPatchedObject(member);
}

/** A mock equals only itself, and a copied argument equals the object that it was copied from. */
function identity(a: unknown, b: unknown): boolean | undefined {
  if (!isObject(a) && !isObject(b)) return undefined;
  if (isStandIn(a) || isStandIn(b)) return a === b;
  if (!isObject(a) || !isObject(b)) return undefined;
  return originals.get(a) === b || originals.get(b) === a ? true : undefined;
}

/** A drop-in mock may hold data, which suites compare with `toMatchObject` and its kin. */
function isComparedAsData(mock: unknown, other: unknown): boolean {
  return (
    memberOf(mock)?.mock.habits !== undefined &&
    isObject(other) &&
    !memberOf(other) &&
    Object.keys(other).length > 0
  );
}

/** The rule of identity, as the runner's own matchers get it. */
export function mockIdentity(a: unknown, b: unknown): boolean | undefined {
  const verdict = identity(a, b);
  return verdict === false && (isComparedAsData(a, b) || isComparedAsData(b, a)) ? undefined : verdict;
}

/** The runners call any two promises equal, and any two buffers. */
function opaqueEquality(a: unknown, b: unknown): boolean | undefined {
  if (!isObject(a) || !isObject(b)) return undefined;
  if (a === b) return true;
  const [tagOfA, tagOfB] = [tagOf(a), tagOf(b)];
  if (tagOfA === 'Object' && tagOfB === 'Object') return undefined;
  if (tagOfA === 'Promise' || tagOfB === 'Promise') return false;
  const [bytesOfA, bytesOfB] = [bytesOf(a), bytesOf(b)];
  if (!bytesOfA || !bytesOfB) return undefined;
  return tagOfA === tagOfB && firstDifference(bytesOfA, bytesOfB) < 0;
}

function comparison(): Comparison {
  return state.runner?.comparison ?? platform().comparison();
}

/** Custom testers may call any two values equal, which rules out shortcuts for primitives. */
export function hasCustomTesters(): boolean {
  return (state.runner?.comparison?.testers.length ?? 0) > 1;
}

function deepEquals(expected: unknown, actual: unknown): boolean {
  const chosen = comparison();
  try {
    return chosen.equals(actual, expected, [
      identity,
      ...chosen.testers,
      opaqueEquality,
      chosen.iterableEquality,
    ]);
  } catch (error) {
    if (isRevoked(actual) || isRevoked(expected)) return actual === expected;
    const { name, message } = Object(error) as Partial<Error>;
    if (name === 'TypeError' && /proxy.*revoked/i.test(String(message))) return false;
    if (name !== 'RangeError' || !/call stack/i.test(String(message))) throw error;
    throw misuse('An argument is nested too deeply to compare. Match it with same() or argThat().');
  }
}

function compare(expected: unknown, actual: unknown): boolean {
  return matcherRole(expected) ? (expected as Matcher).asymmetricMatch(actual) : deepEquals(expected, actual);
}

/** Whether `actual` fits `expected`, which is a value, a matcher, or a value with matchers in it. */
export function equals(expected: unknown, actual: unknown): boolean {
  if (!isObject(expected) && !hasCustomTesters()) return Object.is(expected, actual);
  return tentatively(compare, expected, actual);
}
