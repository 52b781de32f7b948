import { areRelated, classInfoOf, isError, isOfClassOf } from '../base/classes.js';
import { misuse } from '../base/errors.js';
import { shared } from '../base/shared.js';
import {
  type AnyFunction,
  bytesOf,
  enumerableKeys,
  firstDifference,
  isObject,
  isRevoked,
  type Key,
  tagOf,
} from '../base/values.js';
import { type AsymmetricMatcher, isMatcher, type Matcher, matcherRole } from '../model/matcher.js';
import { privateFieldsOf } from '../model/private-fields.js';
import { state } from '../model/state.js';
import { tentatively, under } from './captures.js';
import { areLikeFunctions, identity, isOpaque, withDataOfMock } from './identity.js';
import { fromImmutable, isIterable, itemsOf } from './iterables.js';
import { canPair } from './pairing.js';
import { isCollection, keysStatedBy, publicStateOf } from './public-state.js';
import { containerOf, matchesContainer } from './runner-matchers.js';
import { warnOfUnreadableFields } from './unreadable-fields.js';

// The rules of `toEqual`, made stricter. They are written out because the runners disagree on them, and because a
// runner's `equals` does not know which side is the expected one.

const comparing = shared('comparing', () => ({
  /** The pairs that are being compared further up, which a cycle leads back to. */
  expected: [] as object[],
  actual: [] as unknown[],
  /**
   * Whether two functions with the same name and source count as equal inside objects, as the closures in two SDK
   * commands would.
   */
  isForgiving: false,
}));

/** Custom testers may call any two values equal, which rules out shortcuts for primitives. */
export function hasCustomTesters(): boolean {
  return (state.runner?.testers.length ?? 0) > 1;
}

const TESTER_CONTEXT = { equals: (actual: unknown, expected: unknown): boolean => equals(expected, actual) };

function askTesters(expected: unknown, actual: unknown): boolean | undefined {
  if (!hasCustomTesters()) return undefined;
  const { testers } = state.runner!;
  for (const tester of testers) {
    const verdict = tester.call(TESTER_CONTEXT, actual, expected, testers);
    if (verdict !== undefined) return verdict;
  }
  return undefined;
}

function askMatcher(matcher: AsymmetricMatcher, actual: unknown): boolean {
  const container = containerOf(matcher);
  if (container) return opening(matcher, actual, () => matchesContainer(container, actual, equals));
  const verdict: unknown = (matcher.asymmetricMatch as AnyFunction).call(
    matcher,
    actual,
    state.runner?.testers,
  );
  // Another library's mock makes up an `asymmetricMatch` for whoever asks, and calling that may give a function.
  // It is no verdict.
  return Boolean(verdict) && typeof verdict !== 'function';
}

/**
 * Throws the stack overflow now if less than 64 KB are left, by passing that many bytes of arguments. Further in,
 * a `catch` that is meant for another error could take the overflow for a difference.
 */
function requireStackSpace(): void {
  Reflect.apply(Boolean, undefined, new Array<undefined>(8192));
}

/** Runs the comparison of what two objects hold, unless a cycle has led back to them. */
export function opening(expected: object, actual: unknown, compareContents: () => boolean): boolean {
  for (
    let index = comparing.expected.indexOf(expected);
    index >= 0;
    index = comparing.expected.indexOf(expected, index + 1)
  ) {
    if (comparing.actual[index] === actual) return true;
  }
  const depth = comparing.expected.push(expected) - 1;
  comparing.actual.push(actual);
  try {
    if (depth >= 100) requireStackSpace();
    return compareContents();
  } catch (error) {
    const { name, message } = Object(error) as Partial<Error>;
    if (name === 'TypeError' && /proxy.*revoked/i.test(String(message))) return false;
    if (depth > 0 || name !== 'RangeError' || !/call stack/i.test(String(message))) throw error;
    throw misuse('An argument is nested too deeply to compare. Match it with same() or argThat().');
  } finally {
    comparing.expected.length = comparing.actual.length = depth;
  }
}

function ownValue(holder: object, key: Key): unknown {
  return Object.hasOwn(holder, key) ? Reflect.get(holder, key) : undefined;
}

/** A property that is `undefined` equals a missing one. */
function haveEqualProperties(expected: object, actual: object, hasOpenEnd = false): boolean {
  const isStated = (key: Key): boolean => Object.prototype.propertyIsEnumerable.call(expected, key);
  for (const key of enumerableKeys(expected)) {
    const wanted: unknown = Reflect.get(expected, key);
    // A matcher also sees what a class gives through a getter.
    const received: unknown = isMatcher(wanted) ? Reflect.get(actual, key) : ownValue(actual, key);
    if (!under(key, equals, wanted, received)) return false;
  }
  return (
    hasOpenEnd ||
    enumerableKeys(actual).every((key) => isStated(key) || Reflect.get(actual, key) === undefined)
  );
}

function haveEqualElements(expected: unknown[], actual: unknown[]): boolean {
  const hasOpenEnd = matcherRole(expected.at(-1)) === 'rest';
  const isLongEnough = hasOpenEnd ? actual.length >= expected.length - 1 : actual.length === expected.length;
  return isLongEnough && haveEqualProperties(expected, actual, hasOpenEnd);
}

export function havePrivateFieldsOf(expected: object, actual: object, fits = equals): boolean {
  const wanted = privateFieldsOf(expected);
  warnOfUnreadableFields(expected);
  if (wanted.size === 0) return true;
  const received = privateFieldsOf(actual);

  return [...wanted].every(([name, value]) => under(name, fits, value, received.get(name)));
}

function haveEqualEntries(
  expected: Map<unknown, unknown>,
  actual: Map<unknown, unknown>,
  isMap: boolean,
): boolean {
  if (expected.size !== actual.size) return false;
  // A primitive key that both collections have pairs with itself, which leaves few entries to search a partner
  // for.
  const isShared = (key: unknown): boolean => !isObject(key) && expected.has(key) && actual.has(key);
  const rest = (collection: Map<unknown, unknown>): [unknown, unknown][] =>
    [...collection.entries()].filter(([key]) => !isShared(key));
  if (
    isMap &&
    ![...expected].every(([key, value]) => !isShared(key) || under(key, equals, value, actual.get(key)))
  )
    return false;
  return canPair(
    rest(expected),
    rest(actual),
    (a, b) => equals(a[0], b[0]) && (!isMap || under('value', equals, a[1], b[1])),
  );
}

function isNode(value: object): value is { isEqualNode(other: object): boolean } {
  return 'nodeType' in value && 'isEqualNode' in value && typeof value.isEqualNode === 'function';
}

/** Listing a typed array's own properties lists its elements too, which takes too long for a large one. */
const LONGEST_LISTED = 100_000;

function haveEqualBytes(expected: object, actual: object, bytes: Uint8Array): boolean {
  const received = bytesOf(actual);
  if (!received || firstDifference(bytes, received) >= 0) return false;
  if (bytes.length > LONGEST_LISTED) return true;
  const { length = 0 } = expected as Partial<Uint8Array>;
  const extrasOf = (value: object): object =>
    Object.fromEntries(
      enumerableKeys(value)
        .slice(length)
        .map((key) => [key, Reflect.get(value, key)]),
    );
  const [wanted, extras] = [extrasOf(expected), extrasOf(actual)];
  return areLikeIterables(wanted, extras) && haveEqualProperties(wanted, extras);
}

function haveEqualErrors(expected: object, actual: object): boolean {
  const agrees = (key: Key): boolean =>
    under(key, equals, Reflect.get(expected, key), Reflect.get(actual, key));
  return isOfClassOf(expected, actual) && keysStatedBy(expected).every(agrees);
}

function haveEqualBuiltIns(expected: object, actual: object, builtIn: string): boolean {
  const bytes = bytesOf(expected);
  if (bytes) return haveEqualBytes(expected, actual, bytes);
  if (builtIn === 'Map' || builtIn === 'Set')
    return (
      isCollection(expected) &&
      isCollection(actual) &&
      haveEqualEntries(expected, actual, builtIn === 'Map') &&
      haveEqualProperties(expected, actual)
    );
  const [wanted, received] = [publicStateOf(expected), publicStateOf(actual)];
  return wanted !== undefined && received !== undefined && haveEqualProperties(wanted, received);
}

function haveEqualItems(expected: Iterable<unknown> & object, actual: object): boolean {
  const [wanted, received] = [itemsOf(expected), isIterable(actual) ? itemsOf(actual) : undefined];
  return wanted !== undefined && received !== undefined && haveEqualElements(wanted, received);
}

function areOfOneClass(a: object, b: object): boolean {
  return isOfClassOf(a, b) && isOfClassOf(b, a);
}

/** For iterables alone, `toEqual` minds the class, and a property that is `undefined`. */
function areLikeIterables(a: object, b: object): boolean {
  return areOfOneClass(a, b) && Object.keys(a).length === Object.keys(b).length;
}

function haveEqualPublicContents(expected: object, actual: object): boolean {
  if (Array.isArray(expected) || Array.isArray(actual))
    return (
      Array.isArray(expected) &&
      Array.isArray(actual) &&
      areRelated(expected, actual) &&
      haveEqualElements(expected, actual)
    );
  if (isError(expected)) return haveEqualErrors(expected, actual);
  if (tagOf(expected) !== tagOf(actual)) return false;
  const { builtIn } = classInfoOf(expected);
  // Fake timers make dates of a class of their own.
  if (builtIn !== 'Date' && !areRelated(expected, actual)) return false;
  if (isNode(expected)) return isNode(actual) && expected.isEqualNode(actual);
  if (isIterable(expected) && !ArrayBuffer.isView(expected) && !areLikeIterables(expected, actual))
    return false;
  if (builtIn) return haveEqualBuiltIns(expected, actual, builtIn);
  return haveEqualProperties(expected, actual) && (!isIterable(expected) || haveEqualItems(expected, actual));
}

function haveEqualContents(expected: object, actual: object): boolean {
  if (isOpaque(expected) || isOpaque(actual)) return false;
  const immutable = fromImmutable(expected);
  if (immutable) return areOfOneClass(expected, actual) && equals(immutable, fromImmutable(actual));
  return haveEqualPublicContents(expected, actual) && havePrivateFieldsOf(expected, actual);
}

/** Compares a mock that holds data with an object that is no mock. Gives nothing for any other pair. */
function compareByData(expected: unknown, actual: unknown): boolean | undefined {
  const pair = withDataOfMock(expected, actual);
  return (
    pair &&
    areRelated(expected as object, actual as object) &&
    opening(expected as object, actual, () => equals(...pair))
  );
}

function compare(expected: unknown, actual: unknown): boolean {
  if (matcherRole(expected)) return (expected as Matcher).asymmetricMatch(actual);
  if (isRevoked(expected)) return expected === actual;
  if (expected !== actual && isMatcher(expected)) return askMatcher(expected, actual);
  if (isRevoked(actual)) return false;
  const verdict =
    compareByData(expected, actual) ?? identity(actual, expected) ?? askTesters(expected, actual);
  if (verdict !== undefined) return verdict;
  if (Object.is(expected, actual)) return true;
  if (comparing.isForgiving && comparing.expected.length > 0 && areLikeFunctions(expected, actual))
    return true;
  if (typeof expected !== 'object' || typeof actual !== 'object' || !expected || !actual) return false;
  return opening(expected, actual, () => haveEqualContents(expected, actual));
}

/** Whether `actual` fits `expected`, which is a value, a matcher, or a value with matchers in it. */
export function equals(expected: unknown, actual: unknown): boolean {
  if (!isObject(expected) && !hasCustomTesters()) return Object.is(expected, actual);
  return tentatively(compare, expected, actual);
}

/** Runs a match in which two functions with the same name and source count as equal inside objects. */
export function forgivingFunctions<T>(match: () => T): T {
  const outer = comparing.isForgiving;
  comparing.isForgiving = true;
  try {
    return match();
  } finally {
    comparing.isForgiving = outer;
  }
}
