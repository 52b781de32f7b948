import { enumerableKeys, isObject, isPlainObject, isRevoked, type AnyFunction } from '../core/base/values.js';
import { tentatively } from '../core/matching/captures.js';
import { equals } from '../core/matching/equality.js';
import { isMatcher } from '../core/model/matcher.js';
import { memberOf } from '../core/model/registry.js';

type Whole = AnyFunction | Date | RegExp | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;

type DeepPartial<T> = T extends Whole
  ? T
  : T extends readonly (infer Element)[]
    ? readonly DeepPartial<Element>[]
    : T extends object
      ? { [K in keyof T]?: DeepPartial<T[K]> }
      : T;

/** What `containing` can look for in a `T`. */
export type Part<T> = unknown extends T ? string | object : T extends string ? string : DeepPartial<T>;

/** The pairs that are being compared further up, which a cycle leads back to. */
type Open = [part: object, actual: unknown][];

function hasPart(part: unknown, actual: unknown, open: Open): boolean {
  const isPartial =
    isObject(part) && !memberOf(part) && !isMatcher(part) && (Array.isArray(part) || isPlainObject(part));
  if (!isPartial) return equals(part, actual);
  // An empty array inside a part is taken at its word: every array would contain it.
  if (Array.isArray(part) && part.length === 0) return equals(part, actual);
  return tentatively(() => hasAllOf(part, actual, open));
}

function hasAllOf(part: object, actual: unknown, open: Open): boolean {
  if (!isObject(actual) || isRevoked(actual)) return false;
  if (open.some((pair) => pair[0] === part && pair[1] === actual)) return true;
  const inner: Open = [...open, [part, actual]];
  if (Array.isArray(part)) {
    return (
      Array.isArray(actual) && part.every((element) => actual.some((each) => hasPart(element, each, inner)))
    );
  }
  return enumerableKeys(part).every((key) =>
    hasPart(Reflect.get(part, key), Reflect.get(actual, key), inner),
  );
}

export function contains(part: unknown, actual: unknown): boolean {
  if (typeof part === 'string') return typeof actual === 'string' && actual.includes(part);
  return isMatcher(part) || memberOf(part) ? equals(part, actual) : hasAllOf(part as object, actual, []);
}
