import { enumerableKeys, isObject } from '../base/values.js';
import { capturesOf, under } from './captures.js';

/** One of the runner's matchers that compares values inside it, which must be done by our rules. */
export interface Container {
  kind: 'ObjectContaining' | 'ArrayContaining' | 'ArrayOf';
  sample: unknown;
  inverse: boolean;
}

export function containerOf(matcher: object): Container | undefined {
  if (!('$$typeof' in matcher && 'sample' in matcher)) return undefined;
  const { sample, inverse } = matcher as { sample: unknown; inverse?: boolean };
  const kind = (matcher as { toString(): string }).toString().replace('Not', '');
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
  const name = '$$typeof' in matcher && (matcher as { toString(): string }).toString();
  return /^(?:Any|Anything|String(?:Not)?(?:Containing|Matching))$/.test(String(name));
}

type Equals = (expected: unknown, actual: unknown) => boolean;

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
      (key) =>
        key in actual && under(key, equals, Reflect.get(sample as object, key), Reflect.get(actual, key)),
    )
  );
}

export function matchesContainer(container: Container, actual: unknown, equals: Equals): boolean {
  return container.inverse ? !capturesOf(holds, container, actual, equals) : holds(container, actual, equals);
}
