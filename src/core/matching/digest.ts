import { isObject, isRevoked } from '../base/values.js';
import { memberOf } from '../model/registry.js';

/**
 * A short text that equal plain values have in common, so that a search can try the likely ones first. It runs no
 * getter, and looks only at the first few primitives. An object that `isOpen` does not pick gives no text.
 */
export function digestOf(value: unknown, isOpen: (value: object) => boolean, depth = 2): string {
  if (!isObject(value)) return `${typeof value} ${String(value)}`;
  if (depth === 0 || memberOf(value) || isRevoked(value) || !(Array.isArray(value) || isOpen(value)))
    return '';
  const keys = Array.isArray(value) ? ['0', '1', 'length'] : Object.keys(value).sort();
  return keys
    .map((key): unknown => Object.getOwnPropertyDescriptor(value, key)?.value)
    .filter((part) => part !== undefined)
    .slice(0, 8)
    .map((part) => digestOf(part, isOpen, depth - 1))
    .join();
}
