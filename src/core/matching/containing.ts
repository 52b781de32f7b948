import { enumerableKeys, isObject, isPlainObject, isRevoked } from '../base/values.js';
import { isMatcher } from '../model/matcher.js';
import { memberOf } from '../model/registry.js';
import { areRelated, classInfoOf, isOfClassOf } from '../values/classes.js';
import { isOpaque } from '../values/kinds.js';
import { tentatively } from './captures.js';
import { withCycleGuard } from './cycles.js';
import { equals, havePrivateFieldsOf } from './equality.js';
import { allMatch, noteIfUnequal, untraced } from './mismatches.js';
import { hasElements, matchesProperty } from './runner-matchers.js';

/**
 * Whether `containing` may look for only some of the value's properties. Built-ins, iterables and mocks match only
 * as wholes.
 */
export function isOpenToParts(part: unknown): part is object {
  if (typeof part !== 'object' || part === null || memberOf(part) || isRevoked(part) || isMatcher(part))
    return false;
  return Array.isArray(part) || (!classInfoOf(part).builtIn && !(Symbol.iterator in part) && !isOpaque(part));
}

export function hasPart(part: unknown, actual: unknown): boolean {
  // A nested `[]` matches only an empty array. As a part, it would match every array.
  if (!isOpenToParts(part) || (Array.isArray(part) && part.length === 0)) return equals(part, actual);
  const isInstance = !Array.isArray(part) && !isPlainObject(part);
  // An instance may have a tester of its own, or be the very object that was passed.
  return (
    (isInstance && untraced(() => equals(part, actual))) || tentatively(noteIfUnequal, hasAllOf, part, actual)
  );
}

function hasAllOf(wanted: unknown, actual: unknown): boolean {
  const part = wanted as object;
  if (!isObject(actual) || isRevoked(actual)) return false;
  return withCycleGuard(part, actual, 'part', () => {
    if (Array.isArray(part)) return hasElements(part, actual, hasPart);
    const keys = enumerableKeys(part);
    // An instance with no visible field, as when its private fields are compiled to WeakMaps, would be a part of
    // any object.
    if (!isPlainObject(part) && keys.length === 0 && !isOfClassOf(part, actual)) return false;
    return (
      areRelated(part, actual) &&
      allMatch(keys, (key) => matchesProperty(part, actual, key, hasPart)) &&
      havePrivateFieldsOf(part, actual, hasPart)
    );
  });
}

export function contains(part: unknown, actual: unknown): boolean {
  if (typeof part === 'string') return typeof actual === 'string' && actual.includes(part);
  return isMatcher(part) || memberOf(part) ? equals(part, actual) : tentatively(hasAllOf, part, actual);
}
