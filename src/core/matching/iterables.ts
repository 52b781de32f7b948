import { isObject, orNothing } from '../base/values.js';
import { classInfoOf } from '../values/classes.js';
import { privateFieldsOf } from '../values/parts.js';

const MOST_ITEMS = 100_000;
const COPIED_DEPTH = 3;

export function isIterable(value: unknown): value is Iterable<unknown> & object {
  return isObject(value) && typeof (value as Partial<Iterable<unknown>>)[Symbol.iterator] === 'function';
}

/** Gives nothing if the iterable always returns the same iterator, which we would use up. */
function iterate(iterable: Iterable<unknown>): unknown[] | undefined {
  const iterator = iterable[Symbol.iterator]();
  if (iterator === iterable[Symbol.iterator]()) return undefined;
  const items: unknown[] = [];
  for (let step = iterator.next(); !step.done && items.length < MOST_ITEMS; step = iterator.next())
    items.push(step.value);
  return items;
}

/** A copy of an iterable and of the iterables in its fields. */
function disposableCopy(value: unknown, depth: number): unknown {
  if (!isIterable(value) || depth === 0) return value;
  if (Array.isArray(value)) return [...(value as unknown[])];
  const { builtIn } = classInfoOf(value);
  if (builtIn === 'Map') return new Map(value as Map<unknown, unknown>);
  if (builtIn) return builtIn === 'Set' ? new Set(value) : value;
  const fields: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(value);
  for (const field of Object.values(fields))
    if ('value' in field) field.value = disposableCopy(field.value, depth - 1);
  return Object.create(Reflect.getPrototypeOf(value), fields);
}

/**
 * The items by which two iterables with equal fields may still differ. Iterating may drain a queue that lies in a
 * field, so such an iterable is not iterated itself.
 */
export function itemsOf(iterable: Iterable<unknown> & object): unknown[] | undefined {
  // Private fields cannot be copied, but they have been compared.
  if (Object.values(privateFieldsOf(iterable)).some(isIterable)) return [];
  if (!Object.values(iterable).some(isIterable)) return iterate(iterable);
  // The copy fails if the items lie where it cannot reach them, as in a WeakMap.
  const ofCopy = orNothing(() => [iterate(disposableCopy(iterable, COPIED_DEPTH) as Iterable<unknown>)]);
  return ofCopy ? ofCopy[0] : iterate(iterable);
}

/** Equal collections of Immutable.js differ in their fields. This gives the native collection with the same contents. */
export function fromImmutable(value: object): object | undefined {
  const has = (mark: string): boolean => `@@__IMMUTABLE_${mark}__@@` in value;
  if (!has('ITERABLE') && !has('RECORD')) return undefined;
  const items = [...(value as Iterable<[unknown, unknown]>)];
  if (has('ORDERED') || has('RECORD')) return items;
  return has('KEYED') ? new Map(items) : new Set(items);
}
