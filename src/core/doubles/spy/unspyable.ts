import type { Key } from '../../base/values.js';

/**
 * The objects that the engine itself uses between a call and its answer. A spy on one would call itself for ever,
 * or log the library's work.
 */
const UNSPYABLE: unknown[] = [
  ...[Error, Object, Reflect, Symbol],
  ...[Array, Function, Map, Object, Set, String, WeakMap].map(({ prototype }): unknown => prototype),
];

/**
 * Code recognises these classes by identity, as in `value.constructor === Array`, so a wrapper would change how
 * that code behaves.
 */
const LANGUAGE_CLASS =
  /^(?:Object|Function|Boolean|Number|BigInt|String|Symbol|RegExp|Promise|Proxy|DataView|(?:Weak)?(?:Map|Set)|(?:[A-Z]\w*)?(?:Error|Array|ArrayBuffer))$/;

export function isUnspyable(target: object): boolean {
  return UNSPYABLE.includes(target);
}

/**
 * Whether a spy on the global object leaves this global alone. Callbacks reach other spies through
 * objects such as `window` and `document`, and runners keep their state under symbols and `__` names.
 */
export function isReservedGlobal(key: Key, contents: unknown): boolean {
  if (typeof contents === 'object' && contents !== null) return true;
  return typeof key === 'symbol' || key.startsWith('__') || LANGUAGE_CLASS.test(key);
}
