import { misuse } from '../base/errors.js';
import { shared } from '../base/shared.js';
import {
  type AnyFunction,
  firstDifference,
  isObject,
  isRevoked,
  type Key,
  tagOf,
  withProperty,
} from '../base/values.js';
import { type AsymmetricMatcher, isMatcher, type Matcher, matcherRole } from '../model/matcher.js';
import { state } from '../model/state.js';
import { areRelated, isOfClassOf } from '../values/classes.js';
import type { Kind } from '../values/kind.js';
import { ARRAY, isOpaque, kindOf } from '../values/kinds.js';
import { hasHiddenParts, hiddenOf, originalOf, privateFieldsOf } from '../values/parts.js';
import { matchAtPath, tentatively } from './captures.js';
import { withCycleGuard } from './cycles.js';
import { haveEqualEntries } from './entries.js';
import { areLikeFunctions, identity, withDataOfMock } from './identity.js';
import { fromImmutable, isIterable, itemsOf } from './iterables.js';
import { allMatch, failAt, isTracing, noteIfUnequal, untraced } from './mismatches.js';
import { containerOf, matchesContainer } from './runner-matchers.js';
import { refuseUnreadableFields } from './unreadable-fields.js';

// The rules of `toEqual`, made stricter. They are written out because the runners disagree on them, and because a
// runner's `equals` does not know which side is the expected one.

/** Whether two functions with the same name and source count as equal, as two thunks or the closures in two SDK commands would. */
const leniency = shared('leniency towards functions', () => ({ isOn: false }));

/** Custom testers may call any two values equal, which rules out shortcuts for primitives. */
export function hasCustomTesters(): boolean {
  return (state.runner?.testers.length ?? 0) > 1;
}

const TESTER_CONTEXT = { equals: (actual: unknown, expected: unknown): boolean => equals(expected, actual) };

function askTesters(expected: unknown, actual: unknown): boolean | undefined {
  if (!hasCustomTesters()) return undefined;
  const testers = state.runner?.testers ?? [];
  for (const tester of testers) {
    const verdict = untraced(() => tester.call(TESTER_CONTEXT, actual, expected, testers));
    if (verdict !== undefined) return verdict;
  }
  return undefined;
}

/** Only a matcher that compares with a whole or a part can fail at a place inside the value. */
function askOurMatcher(matcher: Matcher, actual: unknown): boolean {
  const { wholes, part } = matcher.operands ?? {};
  if (part || !isTracing()) return matcher.asymmetricMatch(actual);
  const isMatch = untraced(() => matcher.asymmetricMatch(actual));
  // A drop-in entry's matcher compares by rules of its own, which note no place.
  for (const whole of isMatch ? [] : (wholes ?? [])) equals(whole, actual);
  return isMatch;
}

function askMatcher(matcher: AsymmetricMatcher, actual: unknown): boolean {
  const container = containerOf(matcher);
  if (container)
    return withCycleGuard(matcher, actual, 'whole', () => matchesContainer(container, actual, equals));
  const verdict = untraced((): unknown =>
    (matcher.asymmetricMatch as AnyFunction).call(matcher, actual, state.runner?.testers),
  );
  // Another library's mock makes up an `asymmetricMatch` for whoever asks, and calling that may give a function.
  // Such a result does not mean a match.
  return Boolean(verdict) && typeof verdict !== 'function';
}

/** A property that is `undefined` equals a missing one. With `hasOpenEnd`, the received object may have more. */
function haveEqualProperties(expected: object, actual: object, kind: Kind, hasOpenEnd = false): boolean {
  const stated = kind.keysOf(expected);
  const isStated = (key: Key): boolean => Object.prototype.propertyIsEnumerable.call(expected, key);
  const agrees = (key: Key): boolean => {
    const wanted: unknown = Reflect.get(expected, key);
    // A matcher also sees what a class gives through a getter.
    const received: unknown =
      isMatcher(wanted) || Object.hasOwn(actual, key) ? Reflect.get(actual, key) : undefined;
    return matchAtPath(key, equals, wanted, received);
  };
  const isExcused = (key: Key): boolean => {
    const extra: unknown = isStated(key) ? undefined : Reflect.get(actual, key);
    return extra === undefined || failAt(key, undefined, extra);
  };
  const areStatedEqual = allMatch(stated, agrees);
  if (hasOpenEnd || (!areStatedEqual && !isTracing())) return areStatedEqual;
  return allMatch(kind.keysOf(actual), isExcused) && areStatedEqual;
}

function haveEqualElements(expected: unknown[], actual: unknown[]): boolean {
  const hasOpenEnd = matcherRole(expected.at(-1)) === 'rest';
  const isLongEnough =
    (hasOpenEnd ? actual.length >= expected.length - 1 : actual.length === expected.length) ||
    failAt('length', expected.length, actual.length);
  return (
    (isLongEnough || isTracing()) && haveEqualProperties(expected, actual, ARRAY, hasOpenEnd) && isLongEnough
  );
}

export function havePrivateFieldsOf(expected: object, actual: object, fits = equals): boolean {
  const wanted = Object.entries(privateFieldsOf(expected));
  if (wanted.length === 0) refuseUnreadableFields(expected);
  const received = wanted.length > 0 ? privateFieldsOf(actual) : {};
  // A WeakMap that has only one of the two is a cache, and no field.
  const isField = ([name]: [string, unknown]): boolean => name.startsWith('#') || name in received;
  return allMatch(wanted.filter(isField), ([name, value]) =>
    matchAtPath({ name }, fits, value, received[name]),
  );
}

function haveEqualHiddenParts(expected: object, actual: object, kind: Kind): boolean {
  const [wanted, received] = [hiddenOf(expected, kind), hiddenOf(actual, kind)];
  if (!wanted || !received || (wanted.bytes && firstDifference(wanted.bytes, received.bytes!) >= 0))
    return false;
  const agrees = (name: string): boolean =>
    matchAtPath({ name }, equals, wanted.state[name], received.state[name]);
  const compareState = (): boolean => allMatch(Object.keys({ ...wanted.state, ...received.state }), agrees);
  // A summary, such as that of a date, shows the difference better than the name of its state does.
  return (
    (!kind.entries || haveEqualEntries(wanted.entries, received.entries, kind.entries.form, equals)) &&
    (kind.summaryOf ? untraced(compareState) : compareState())
  );
}

function haveEqualBytes(expected: Uint8Array | undefined, actual: Uint8Array | undefined): boolean {
  if (!expected || !actual)
    throw misuse(
      'The bytes of a Blob or File cannot be read here without waiting.\nMatch it with same() or any(Blob), or capture it and await its text().',
    );
  return firstDifference(expected, actual) < 0 || failAt({ name: 'bytes()' }, expected, actual);
}

function haveEqualItems(expected: Iterable<unknown> & object, actual: object): boolean {
  const [wanted, received] = [itemsOf(expected), isIterable(actual) ? itemsOf(actual) : undefined];
  return wanted !== undefined && received !== undefined && haveEqualElements(wanted, received);
}

/** The copy of a boxed value lacks the mark by which the language knows its original. */
function tagOfOriginal(value: object): string {
  const original = originalOf(value);
  return tagOf(isRevoked(original) ? value : original);
}

function areOfOneClass(a: object, b: object): boolean {
  return isOfClassOf(a, b) && isOfClassOf(b, a);
}

/** For iterables alone, `toEqual` minds the class, and a property that is `undefined`. */
function areLikeIterables(a: object, b: object, kind: Kind): boolean {
  const count = (value: object): number => kind.keysOf(value).filter((key) => typeof key === 'string').length;
  return (kind.hasBytes === true || areOfOneClass(a, b)) && count(a) === count(b);
}

function haveEqualPublicContents(expected: object, actual: object): boolean {
  const kind = kindOf(expected);
  if (kind === ARRAY || Array.isArray(actual))
    return (
      kind === kindOf(actual) &&
      areRelated(expected, actual) &&
      haveEqualElements(expected as unknown[], actual as unknown[])
    );
  if (kind.keysStatedBy) {
    const agrees = (key: Key): boolean =>
      matchAtPath(key, equals, Reflect.get(expected, key), Reflect.get(actual, key));
    return isOfClassOf(expected, actual) && allMatch(kind.keysStatedBy(expected), agrees);
  }
  if (tagOfOriginal(expected) !== tagOfOriginal(actual)) return false;
  if (!kind.ignoresClass && !areRelated(expected, actual)) return false;
  if (kind.isEqual) return kind.isEqual(expected, actual);
  if (hasHiddenParts(kind) && !haveEqualHiddenParts(expected, actual, kind)) return false;
  if (!haveEqualProperties(expected, actual, kind)) return false;
  if (kind.contentOf) return haveEqualBytes(kind.contentOf(expected), kind.contentOf(actual));
  if (!isIterable(expected)) return true;
  return (
    areLikeIterables(expected, actual, kind) &&
    (kind.entries !== undefined || kind.hasBytes === true || haveEqualItems(expected, actual))
  );
}

function haveEqualContents(expected: object, actual: object): boolean {
  if (isOpaque(expected) || isOpaque(actual)) return false;
  const immutable = fromImmutable(expected);
  if (immutable) return areOfOneClass(expected, actual) && equals(immutable, fromImmutable(actual));
  return haveEqualPublicContents(expected, actual) && havePrivateFieldsOf(expected, actual);
}

/** Compares a mock that holds data with an object that is not a mock. Gives nothing for any other pair. */
function compareByData(expected: unknown, actual: unknown): boolean | undefined {
  const pair = withDataOfMock(expected, actual);
  return (
    pair &&
    areRelated(expected as object, actual as object) &&
    withCycleGuard(expected as object, actual, 'whole', () => equals(...pair))
  );
}

function compare(expected: unknown, actual: unknown): boolean {
  if (matcherRole(expected)) return askOurMatcher(expected as Matcher, actual);
  if (isRevoked(expected)) return expected === actual;
  if (expected !== actual && isMatcher(expected)) return askMatcher(expected, actual);
  if (isRevoked(actual)) return false;
  const verdict =
    compareByData(expected, actual) ?? identity(actual, expected) ?? askTesters(expected, actual);
  if (verdict !== undefined) return verdict;
  if (Object.is(expected, actual)) return true;
  if (leniency.isOn && areLikeFunctions(expected, actual)) return true;
  if (typeof expected !== 'object' || typeof actual !== 'object' || !expected || !actual) return false;
  return withCycleGuard(expected, actual, 'whole', () => haveEqualContents(expected, actual));
}

/** Whether `actual` fits `expected`, which is a value, a matcher, or a value with matchers in it. */
export function equals(expected: unknown, actual: unknown): boolean {
  if (!isObject(expected) && !hasCustomTesters())
    return Object.is(expected, actual) || noteIfUnequal(Object.is, expected, actual);
  return tentatively(noteIfUnequal, compare, expected, actual);
}

/** Runs a match in which two functions with the same name and source count as equal. */
export function forgivingFunctions<T>(match: () => T): T {
  return withProperty(leniency, 'isOn', true, match);
}
