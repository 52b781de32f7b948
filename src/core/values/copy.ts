// Makes an object from the parts that a snapshot has kept.

import { shared } from '../base/shared.js';
import { type AnyFunction, describeProperty, isObject, isRevoked, type Key } from '../base/values.js';
import { classInfoOf, prototypesOf } from './classes.js';
import type { State } from './kind.js';
import { DATE, ERROR, PLAIN } from './kinds.js';
import { ACCESSOR, hiddenOfCopies, originalOf, originals, type Parts } from './parts.js';

/**
 * A copy lacks the private fields of its original, native or compiled, and a member that needs them
 * throws a TypeError or finds nothing. Such a member is run again on the original.
 */
function onCopyOrOriginal(member: AnyFunction, original: object, isGetter: boolean): AnyFunction {
  return function (this: unknown, ...args: unknown[]): unknown {
    try {
      const result: unknown = member.apply(this, args);
      if (result !== undefined || !isGetter) return result;
    } catch (error) {
      if (!isObject(error) || !classInfoOf(error).names.includes('TypeError')) throw error;
    }
    return member.apply(original, args);
  };
}

/** Gives a copy the members of its original's classes. What is not enumerable, and not among `keys`, stays as the original has them now. */
export function forwardMembers(copy: object, original: object, keys: readonly Key[]): void {
  for (const holder of [...prototypesOf(original).reverse(), original]) {
    for (const key of Reflect.ownKeys(holder)) {
      const { value, get, enumerable } = describeProperty(holder, key);
      let held: PropertyDescriptor | undefined;
      if (holder === original)
        held =
          enumerable || keys.includes(key) ? undefined : { get: (): unknown => Reflect.get(original, key) };
      else if (get) held = { get: onCopyOrOriginal(get as AnyFunction, original, true) };
      else if (typeof value === 'function')
        held = { value: onCopyOrOriginal(value as AnyFunction, original, false) };
      const isKept =
        key === 'constructor' || Object.getOwnPropertyDescriptor(copy, key)?.configurable === false;
      if (held && !isKept && !(holder === original && Object.hasOwn(copy, key) && typeof key === 'symbol'))
        Object.defineProperty(copy, key, { ...held, configurable: true });
    }
  }
}

/** An empty copy, for `fillCopy` to complete. */
export function createCopy({ container, kind, keys, hidden, readAgain }: Parts): object {
  const copy = kind.create?.(hidden?.state ?? {}, container, hidden?.bytes) ?? {};
  originals.set(copy, container);
  if (isRevoked(container) || readAgain) return copy;
  const { names, builtIn } = classInfoOf(container);
  // A real copy of a built-in has working members of its own, unless its original is of a subclass.
  const isComplete =
    kind === PLAIN ||
    kind === DATE ||
    kind.hasBytes ||
    (kind.create && kind !== ERROR && names[0] === builtIn);
  if (!isComplete) forwardMembers(copy, container, keys);
  // Listing these at each call would take too long, so they are as the original has them now.
  if (kind.hasBytes)
    for (const key of kind.keysOf(container)) Reflect.set(copy, key, Reflect.get(container, key));
  return copy;
}

/** `copyOf` gives the copy of a part, or the part itself if that has none. */
export function fillCopy(
  copy: object,
  { container, kind, keys, values, hidden }: Parts,
  copyOf: (part: unknown) => unknown,
): void {
  const mapped = (state: State): State =>
    Object.fromEntries(Object.entries(state).map(([name, value]) => [name, copyOf(value)]));
  if (hidden) {
    const { state, privateFields } = hidden;
    const entries = hidden.entries.map(([key, value]) => [copyOf(key), copyOf(value)] as const);
    hiddenOfCopies.set(copy, {
      ...hidden,
      state: mapped(state),
      entries,
      privateFields: privateFields && mapped(privateFields),
    });
    // The copy still has the built-in's own prototype, so no method of a subclass runs.
    const { add, form } = kind.entries ?? {};
    for (const [key, value] of add ? entries : [])
      (Reflect.get(copy, add ?? '') as AnyFunction).call(
        copy,
        key,
        form === 'list' ? originalOf(value) : value,
      );
  }
  keys.forEach((key, index) => {
    const value = values[index];
    const held =
      value === ACCESSOR
        ? { get: (): unknown => Reflect.get(container, key) }
        : { value: copyOf(value), writable: true };
    const enumerable =
      kind !== ERROR || (Object.getOwnPropertyDescriptor(container, key)?.enumerable ?? true);
    Object.defineProperty(copy, key, { ...held, enumerable, configurable: true });
  });
  if (!isRevoked(container)) Object.setPrototypeOf(copy, Reflect.getPrototypeOf(container));
}

/** What a placeholder throws. The comparison that looked into it is taken to succeed. */
export const UNKNOWN_CONTENTS = Symbol.for('mockwright.unknown contents');

/** Counts how often a comparison has looked into a placeholder. */
export const placeholders = shared('placeholders', () => ({ looks: 0 }));

function refuseToShow(): never {
  placeholders.looks++;
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- it is a signal, and never reaches a user
  throw UNKNOWN_CONTENTS;
}

/** Stands for an object whose contents at the call are not known. It tells only its class and its identity. */
export function placeholderFor(original: object): object {
  const placeholder = new Proxy(Array.isArray(original) ? [] : {}, {
    getPrototypeOf: () => Reflect.getPrototypeOf(original),
    get: refuseToShow,
    has: refuseToShow,
    ownKeys: refuseToShow,
    getOwnPropertyDescriptor: refuseToShow,
  });
  originals.set(placeholder, original);
  return placeholder;
}
