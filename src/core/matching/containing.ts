import { areRelated, isOfClassOf, lineageOf } from '../base/classes.js';
import { enumerableKeys, isObject, isPlainObject, isRevoked } from '../base/values.js';
import { isMatcher } from '../model/matcher.js';
import { memberOf } from '../model/registry.js';
import { tentatively, under } from './captures.js';
import { equals, havePrivateFieldsOf, opening } from './equality.js';
import { isOpaque } from './identity.js';
import { hasElements } from './runner-matchers.js';

/** Whether some of its properties can stand for the value. Built-ins, iterables and mocks match only as wholes. */
export function isOpenToParts(part: unknown): part is object {
  if (typeof part !== 'object' || part === null || memberOf(part) || isRevoked(part) || isMatcher(part))
    return false;
  return Array.isArray(part) || (!lineageOf(part).builtIn && !(Symbol.iterator in part) && !isOpaque(part));
}

export function hasPart(part: unknown, actual: unknown): boolean {
  // An empty array inside a part is taken at its word: every array would contain it.
  if (!isOpenToParts(part) || (Array.isArray(part) && part.length === 0)) return equals(part, actual);
  const isInstance = !Array.isArray(part) && !isPlainObject(part);
  // An instance may have a tester of its own, or be the very object that was passed.
  return (isInstance && equals(part, actual)) || tentatively(hasAllOf, part, actual);
}

function hasAllOf(part: object, actual: unknown): boolean {
  if (!isObject(actual) || isRevoked(actual)) return false;
  return opening(part, actual, () => {
    if (Array.isArray(part)) return hasElements(part, actual, hasPart);
    const keys = enumerableKeys(part);
    // With nothing to see, as when its private fields have been compiled away, an instance would be a part of anything.
    if (!isPlainObject(part) && keys.length === 0 && !isOfClassOf(part, actual)) return false;
    return (
      areRelated(part, actual) &&
      keys.every((key) => under(key, hasPart, Reflect.get(part, key), Reflect.get(actual, key))) &&
      havePrivateFieldsOf(part, actual, hasPart)
    );
  });
}

export function contains(part: unknown, actual: unknown): boolean {
  if (typeof part === 'string') return typeof actual === 'string' && actual.includes(part);
  return isMatcher(part) || memberOf(part)
    ? equals(part, actual)
    : tentatively(hasAllOf, part as object, actual);
}
