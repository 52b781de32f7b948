import { enumerableKeys, findDescriptor, isObject, type Key } from '../base/values.js';
import { isMatcher, operandsOf } from '../model/matcher.js';
import { memberOf } from '../model/registry.js';
import { capturesOf, matchAtPath } from './captures.js';
import { traceNearest } from './distance.js';
import { isMockValue } from './identity.js';
import { allMatch, failAt, untraced } from './mismatches.js';

/** One of the runner's matchers that compares values inside it, which must be done by our rules. */
export interface Container {
  kind: 'ObjectContaining' | 'ArrayContaining' | 'ArrayOf';
  sample: unknown;
  inverse: boolean;
}

/** Such as `Anything` or `ObjectContaining`. Empty for a matcher that is not the runner's. */
export function runnerMatcherName(matcher: object): string {
  return '$$typeof' in matcher ? (matcher as { toString(): string }).toString() : '';
}

export function containerOf(matcher: object): Container | undefined {
  if (!('$$typeof' in matcher && 'sample' in matcher)) return undefined;
  const { sample, inverse } = matcher as { sample: unknown; inverse?: boolean };
  const kind = runnerMatcherName(matcher).replace('Not', '');
  const isKnown =
    kind === 'ArrayOf' ||
    (kind === 'ArrayContaining' ? Array.isArray(sample) : kind === 'ObjectContaining' && isObject(sample));
  return isKnown ? { kind: kind as Container['kind'], sample, inverse: inverse === true } : undefined;
}

/**
 * Whether the matcher is one of the runner's, such as `expect.any`, that compare nothing inside the value and
 * cannot throw.
 */
export function isHarmlessRunnerMatcher(matcher: object): boolean {
  return /^(?:Any|Anything|String(?:Not)?(?:Containing|Matching))$/.test(runnerMatcherName(matcher));
}

type Equals = (expected: unknown, actual: unknown) => boolean;

/**
 * Whether one property of `actual` fits that of `part`. A mock makes up a member for any name, which is not a value
 * that it was given. So only that very member matches there, and to a matcher the property is absent.
 */
export function matchesProperty(part: object, actual: object, key: Key, fits: Equals): boolean {
  const wanted: unknown = Reflect.get(part, key);
  const mayBeMadeUp = isMockValue(actual) && !findDescriptor(actual, key);
  const value: unknown = Reflect.get(actual, key);
  const { identical, wholes } = operandsOf(wanted);
  const isAbsent =
    mayBeMadeUp &&
    memberOf(value)?.parent === memberOf(actual) &&
    (wanted === undefined || isMatcher(wanted)) &&
    (identical ?? wholes?.[0]) !== value;
  return matchAtPath(key, fits, wanted, isAbsent ? undefined : value);
}

export function hasElements(wanted: unknown[], actual: unknown, equals: Equals): boolean {
  if (!Array.isArray(actual)) return false;
  const isAmong = (element: unknown): boolean =>
    actual.some((each, index) => matchAtPath(index, equals, element, each));
  const lacking = untraced(() => wanted.findIndex((element) => !isAmong(element)));
  if (lacking >= 0) traceNearest(wanted[lacking], actual, equals, (index) => index);
  return lacking < 0;
}

function holds({ kind, sample }: Container, actual: unknown, equals: Equals): boolean {
  if (kind === 'ArrayOf')
    return (
      Array.isArray(actual) &&
      allMatch(actual.entries(), ([index, each]) => matchAtPath(index, equals, sample, each))
    );
  if (kind === 'ArrayContaining')
    return (sample as unknown[]).length === 0 || hasElements(sample as unknown[], actual, equals);
  return (
    isObject(actual) &&
    allMatch(enumerableKeys(sample as object), (key) =>
      key in actual
        ? matchesProperty(sample as object, actual, key, equals)
        : failAt(key, Reflect.get(sample as object, key), undefined),
    )
  );
}

export function matchesContainer(container: Container, actual: unknown, equals: Equals): boolean {
  return container.inverse
    ? !untraced(() => capturesOf(holds, container, actual, equals))
    : holds(container, actual, equals);
}
