import { getOrCreate } from './values.js';

// Raise the number whenever the shape of a shared value changes, so that two versions of the library never share one.
const KEY = Symbol.for('mockwright.state.5');

if (!(KEY in globalThis)) Object.defineProperty(globalThis, KEY, { value: new Map(), configurable: true });
const store = Reflect.get(globalThis, KEY) as Map<string, object>;

/**
 * Mutable state, kept on the global object because a test file often holds several copies of this
 * code: one per entry, per module format and per module reset. For the same reason nothing relies
 * on `instanceof` or `#private` fields of our own classes, unless it gets there through a shared value.
 */
export function shared<T extends object>(name: string, create: () => T): T {
  return getOrCreate(store, name, create) as T;
}
