import type { Key } from '../../base/values.js';

/** What the engine itself runs on between a call and its answer. A spy there would call itself for ever, or log the library. */
const FOUNDATIONS: unknown[] = [
  ...[Error, Object, Reflect, Symbol],
  ...[Array, Function, Map, Object, Set, String, WeakMap].map(({ prototype }): unknown => prototype),
];

/** Code tells these by identity, as in `value.constructor === Array`, so a wrapper would change how it behaves. */
const LANGUAGE_CLASS =
  /^(?:Object|Function|Boolean|Number|BigInt|String|Symbol|RegExp|Promise|Proxy|DataView|(?:Weak)?(?:Map|Set)|(?:[A-Z]\w*)?(?:Error|Array|ArrayBuffer))$/;

export function isFoundation(target: object): boolean {
  return FOUNDATIONS.includes(target);
}

/**
 * Whether a spy on the global object leaves this global alone. Callbacks reach other spies through
 * objects such as `window` and `document`, and runners keep their state under symbols and `__` names.
 */
export function isReservedGlobal(key: Key, contents: unknown): boolean {
  if (typeof contents === 'object' && contents !== null) return true;
  return typeof key === 'symbol' || key.startsWith('__') || LANGUAGE_CLASS.test(key);
}
