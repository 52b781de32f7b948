import { enumerableKeys, findDescriptor, isObject, type Key } from '../base/values.js';
import { isMatcher, type Matcher, matcherRole } from '../model/matcher.js';
import { memberOf } from '../model/registry.js';
import { capturesOf, under } from './captures.js';
import { isMockValue } from './identity.js';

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
 * Whether one property of `actual` fits that of `part`. A mock makes up a member for any name, which is no value
 * that it was given. So only that very member matches there, and to a matcher the property is absent.
 */
export function matchesProperty(part: object, actual: object, key: Key, fits: Equals): boolean {
  const wanted: unknown = Reflect.get(part, key);
  const mayBeMadeUp = isMockValue(actual) && !findDescriptor(actual, key);
  const value: unknown = Reflect.get(actual, key);
  const { identical, wholes } = (matcherRole(wanted) && (wanted as Matcher).operands) || {};
  const isAbsent =
    mayBeMadeUp &&
    memberOf(value)?.parent === memberOf(actual) &&
    (wanted === undefined || isMatcher(wanted)) &&
    (identical ?? wholes?.[0]) !== value;
  return under(key, fits, wanted, isAbsent ? undefined : value);
}

export function hasElements(wanted: unknown[], actual: unknown, equals: Equals): boolean {
  return (
    Array.isArray(actual) &&
    wanted.every((element) => actual.some((each, index) => under(index, equals, element, each)))
  );
}

function holds({ kind, sample }: Container, actual: unknown, equals: Equals): boolean {
  if (kind === 'ArrayOf')
    return Array.isArray(actual) && actual.every((each, index) => under(index, equals, sample, each));
  if (kind === 'ArrayContaining')
    return (sample as unknown[]).length === 0 || hasElements(sample as unknown[], actual, equals);
  return (
    isObject(actual) &&
    enumerableKeys(sample as object).every(
      (key) => key in actual && matchesProperty(sample as object, actual, key, equals),
    )
  );
}

export function matchesContainer(container: Container, actual: unknown, equals: Equals): boolean {
  return container.inverse ? !capturesOf(holds, container, actual, equals) : holds(container, actual, equals);
}
