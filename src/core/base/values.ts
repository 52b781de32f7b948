/* eslint-disable @typescript-eslint/no-explicit-any -- only `any` accepts every parameter list */
export type AnyFunction = (...args: any[]) => any;
export type AnyConstructor = abstract new (...args: any[]) => any;
/** An `any` on purpose, where a type cannot be known and a cast would only burden the user. */
export type Untyped = any;
/* eslint-enable @typescript-eslint/no-explicit-any */

/** A class of any kind: abstract ones and those with a private constructor too. */
export type Class<T> = (NewableFunction | AnyConstructor) & { prototype: T };

/**
 * Keeps an argument such as `values: { port: 1 }` from narrowing `T` to the members it happens to list.
 * The built-in `NoInfer` would need TypeScript 5.4.
 */
export type Uninferred<T> = [T][T extends unknown ? 0 : never];

export type Key = string | symbol;

/** The method by which a value tells Vitest's messages how to show it. */
export const CHAI_INSPECT = Symbol.for('chai/inspect');

export function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

/** The result of `work`, or `undefined` if it throws. */
export function orNothing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** The value of a Map or a WeakMap under the key. `create` makes it if there is none yet. */
export function getOrCreate<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  create: () => Uninferred<V>,
): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

/** Sets a property for as long as `work` runs. */
export function withProperty<T, K extends keyof T, R>(holder: T, key: K, value: T[K], work: () => R): R {
  const before = holder[key];
  holder[key] = value;
  try {
    return work();
  } finally {
    holder[key] = before;
  }
}

/** True for object literals of any realm; under Jest, Node's own objects come from another one. */
export function isPlainObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return typeof value === 'object' && (prototype === null || Object.getPrototypeOf(prototype) === null);
}

/** The built-in kind of a value, such as `Promise` or `Map`, in any realm. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** The name of an object's class, found without running a getter. */
export function classNameOf(value: object): string | undefined {
  const prototype = Reflect.getPrototypeOf(value);
  return ownNameOf(prototype && findDescriptor(prototype, 'constructor')?.value);
}

/** The name of a function or a class, found without running a getter. */
export function ownNameOf(type: unknown): string | undefined {
  const name: unknown = isObject(type) && Object.getOwnPropertyDescriptor(type, 'name')?.value;
  return typeof name === 'string' && name !== '' ? name : undefined;
}

export function findDescriptor(start: object, key: Key): PropertyDescriptor | undefined {
  for (let holder: object | null = start; holder; holder = Reflect.getPrototypeOf(holder)) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, key);
    if (descriptor) return descriptor;
  }
  return undefined;
}

/** The parts of a property's descriptor, typed so that they have to be checked. An absent property has none. */
export function describeProperty(
  start: object,
  key: Key,
): Partial<Record<keyof PropertyDescriptor, unknown>> {
  return findDescriptor(start, key) ?? {};
}

export function inheritsFrom(value: unknown, prototype: object): value is object {
  return Object.prototype.isPrototypeOf.call(prototype, value as object);
}

/** Gives nothing for a value that is not binary data, and for a buffer that has been transferred. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  return orNothing(() => {
    if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    return tagOf(value).endsWith('ArrayBuffer') ? new Uint8Array(value as ArrayBuffer) : undefined;
  });
}

/** The first index at which two texts or buffers differ, or -1 if they are the same. */
export function firstDifference(a: string | Uint8Array, b: string | Uint8Array): number {
  const shared = a.length < b.length ? a.length : b.length;
  for (let index = 0; index < shared; index++) if (a[index] !== b[index]) return index;
  return a.length === b.length ? -1 : shared;
}

/** The helpers through which TypeScript, Babel, swc and esbuild compile `async` for older targets. */
const COMPILED_ASYNC =
  /^[^{]*\{\s*(?:var \w+ = \w+;\s*)*return (?:\(0, )?[\w.]*(?:__awaiter|__async|_async_?[tT]o_?[gG]enerator)\b/;

export function isAsync(method: unknown): boolean {
  if (typeof method !== 'function') return false;
  return tagOf(method) === 'AsyncFunction' || COMPILED_ASYNC.test(Function.prototype.toString.call(method));
}

export function isRevoked(value: unknown): boolean {
  try {
    Array.isArray(value);
    return false;
  } catch {
    return true;
  }
}

/** The key by which comparisons outside this library tell mocks apart. `IdentityKey` in `doubles/proxy.ts` explains it. */
export const IDENTITY_KEY = Symbol.for('mockwright.identity');

export function enumerableKeys(value: object): Key[] {
  const keys: Key[] = Object.keys(value);
  for (const symbol of Object.getOwnPropertySymbols(value)) {
    if (symbol !== IDENTITY_KEY && Object.getOwnPropertyDescriptor(value, symbol)?.enumerable)
      keys.push(symbol);
  }
  return keys;
}

/** Whether the value is a real promise, of any realm. An object that only has a `then` is not one. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return isObject(value) && !isRevoked(value) && tagOf(value) === 'Promise';
}
