import { shared } from '../../core/base/shared.js';
import { type Key, orNothing, tagOf } from '../../core/base/values.js';
import { memberOf } from '../../core/model/registry.js';
import { sourceOf } from '../../core/values/classes.js';

export interface Property {
  key: Key;
  descriptor: PropertyDescriptor;
  isOwn: boolean;
  /** The function to wrap, if the property is a method. */
  method: unknown;
}

const OF_ALL_FUNCTIONS: Key[] = ['length', 'name', 'prototype', 'arguments', 'caller'];

/** Whether it is the `Object.prototype` or `Function.prototype` of any realm. */
export function isLanguageBase(holder: object): boolean {
  return (
    Object.hasOwn(holder, typeof holder === 'function' ? 'bind' : 'isPrototypeOf') &&
    (typeof holder === 'function'
      ? typeof Object.getPrototypeOf(holder) !== 'function'
      : !Object.getPrototypeOf(holder))
  );
}

/** An instance of `Storage`, as opposed to its prototype, keeps whatever is defined on it as an item. */
export function isStorage(target: object): boolean {
  return tagOf(target) === 'Storage' && !Object.hasOwn(target, 'constructor');
}

function isSkipped(target: object, key: Key): boolean {
  if (key === 'constructor' || key === '__esModule') return true;
  if (typeof target === 'function') return OF_ALL_FUNCTIONS.includes(key);
  if (typeof key !== 'string') return false;
  if (Array.isArray(target) || ArrayBuffer.isView(target)) return /^(?:\d+|length)$/.test(key);
  // The entries of a list of the platform, such as a `classList`, look like properties but take no accessors.
  return /^\d+$/.test(key) && Symbol.iterator in target;
}

/** The getters that stand in the place of spied methods. Another spy, on an instance or a subclass, has to take them for methods. */
export const methodGetters = shared('getters of spied methods', () => new WeakSet<object>());

/**
 * A property's value. Compilers export a module's functions through getters, and a decorator binds a method in a
 * getter. Only such getters are run.
 */
export function valueOfProperty(target: object, key: Key, descriptor: PropertyDescriptor): unknown {
  const { get } = descriptor as { get?: object };
  const isBinding = get && !Object.hasOwn(target, 'constructor') && /\bbind\(/.test(sourceOf(get));
  const isRun = get && (isBinding || Object.hasOwn(target, '__esModule') || methodGetters.has(get));
  // A getter that throws stays an accessor, and throws for whoever reads it.
  return isRun ? readSafely(target, key) : descriptor.value;
}

/** A getter may throw, as one on a prototype does when it needs an instance. */
export function readSafely(target: object, key: Key): unknown {
  return orNothing((): unknown => Reflect.get(target, key));
}

/** Hosts define many globals through a getter that loads them, which a spy must not run before the code does. */
export function isLazyGlobal(target: object, { descriptor, method }: Property): boolean {
  return target === globalThis && !method && descriptor.get !== undefined && descriptor.configurable === true;
}

/** A property as a spy watches it, given what it holds. Gives nothing for one that the spy leaves alone. */
export function propertyOf(
  target: object,
  key: Key,
  descriptor: PropertyDescriptor,
  isOwn: boolean,
  contents: unknown,
): Property | undefined {
  if (target === globalThis && isReservedGlobal(key, contents)) return undefined;
  const method = methodOf(contents);
  const isWatched = method || (typeof key === 'string' && (isOwn || !('value' in descriptor)));
  // A getter that binds a method may have kept the result on the object.
  const own = method && descriptor.get ? Object.getOwnPropertyDescriptor(target, key) : undefined;
  return isWatched ? { key, descriptor: own ?? descriptor, isOwn: isOwn || !!own, method } : undefined;
}

export function methodOf(value: unknown): unknown {
  if (typeof value !== 'function') return undefined;
  // A function mock in a field stays a field, so that the test can still tell it by identity.
  return memberOf(value)?.mock.noun === 'mock' ? undefined : value;
}

/** The methods, accessors and own fields that a spy on `target` watches. */
export function propertiesOf(target: object): Property[] {
  const found = new Map<Key, Property | undefined>();
  for (let holder: object | null = target; holder; holder = Reflect.getPrototypeOf(holder)) {
    const isOwn = holder === target;
    if (!isOwn && isLanguageBase(holder)) break;
    for (const key of Reflect.ownKeys(holder)) {
      const descriptor = Object.getOwnPropertyDescriptor(holder, key);
      // A sandbox's global object lists keys that it does not have.
      if (!descriptor || found.has(key) || isSkipped(target, key)) continue;
      found.set(key, propertyOf(target, key, descriptor, isOwn, valueOfProperty(target, key, descriptor)));
    }
  }
  return [...found.values()].filter((property) => property !== undefined);
}

export function isPatchable(target: object, { descriptor, isOwn, method }: Property): boolean {
  if (!isOwn) return Object.isExtensible(target);
  return descriptor.configurable === true || (method !== undefined && descriptor.writable === true);
}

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
