import { shared } from '../base/shared.js';
import { classNameOf, enumerableKeys, isPlainObject, type Key } from '../base/values.js';
import { registry } from './registry.js';

type Shape = 'object' | 'array' | 'Map' | 'Set' | 'Date';

/** What one container held at a call. Containers among the values have contents of their own. */
interface Contents {
  readonly container: object;
  readonly shape: Shape;
  keys: readonly unknown[];
  readonly values: readonly unknown[];
}

/** The containers among a call's arguments. Copies are made from it only for arguments that did change. */
export type Snapshot = readonly Contents[];

const VALUES_PER_CALL = 1000;
/** In a value's place: the property is a getter, which must not run. */
const ACCESSOR = Symbol.for('mockwright.accessor');

/** The object that each copied argument stands for. */
export const originals = shared('originals', () => new WeakMap<object, object>());

function shapeOf(value: object): Shape | undefined {
  if (registry.get(value)) return undefined;
  if (Array.isArray(value)) return Array.isArray(Object.getPrototypeOf(value)) ? 'array' : undefined;
  if (isPlainObject(value)) return 'object';
  // Fake timers replace `Date` with a subclass.
  if (value instanceof Date) return 'Date';
  const name = classNameOf(value);
  return name === 'Map' || name === 'Set' || name === 'Date' ? name : undefined;
}

function storedValue(this: object, key: Key): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(this, key)!;
  return 'value' in descriptor ? descriptor.value : ACCESSOR;
}

function readProperties(container: object, shape: Shape, budget: number): Contents | undefined {
  if (shape === 'array' && (container as unknown[]).length > budget) return undefined;
  const keys = enumerableKeys(container);
  if (keys.length > budget) return undefined;
  if (shape === 'array') keys.push('length');
  const values = keys.map(storedValue, container);
  return { container, shape, keys, values };
}

function readCollection(container: object, shape: 'Map' | 'Set', budget: number): Contents | undefined {
  const prototype = (shape === 'Map' ? Map : Set).prototype as Map<unknown, unknown>;
  if (Reflect.get(prototype, 'size', container) > budget) return undefined;
  return {
    container,
    shape,
    keys: [...prototype.keys.call(container)],
    values: [...prototype.values.call(container)],
  };
}

/** Nothing for what is kept by reference: a value that is no container, or has more values than `budget`. */
function contentsOf(container: object, budget: number): Contents | undefined {
  try {
    const shape = shapeOf(container);
    if (shape === 'Date')
      return { container, shape, keys: [], values: [Date.prototype.getTime.call(container)] };
    if (shape === 'Map' || shape === 'Set') return readCollection(container, shape, budget);
    return shape && readProperties(container, shape, budget);
  } catch {
    // A revoked proxy, or an object that only looks like a Map.
    return undefined;
  }
}

function withNewObjects(known: object[] | undefined, values: readonly unknown[]): object[] | undefined {
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue;
    if (!known) known = [value];
    else if (!known.includes(value)) known.push(value);
  }
  return known;
}

export function takeSnapshot(args: readonly unknown[]): Snapshot | undefined {
  const pending = withNewObjects(undefined, args);
  if (!pending) return undefined;
  let snapshot: Contents[] | undefined;
  let budget = VALUES_PER_CALL;
  // Breadth first, so that the budget goes to what is nearest to the call.
  for (const container of pending) {
    const contents = contentsOf(container, budget);
    if (!contents) continue;
    if (snapshot) snapshot.push(contents);
    else snapshot = [contents];
    budget -= contents.keys.length - (contents.shape === 'array' ? 1 : 0);
    if (contents.shape === 'Map') withNewObjects(pending, contents.keys);
    withNewObjects(pending, contents.values);
  }
  // The slice drops the spare capacity that a grown array keeps.
  return snapshot && snapshot.length > 1 ? snapshot.slice() : snapshot;
}

/** A measure of the memory that a snapshot holds. */
export function weightOf(snapshot: Snapshot): number {
  return snapshot.reduce((sum, { values }) => sum + 3 + 2 * values.length, 12);
}

function areSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!Object.is(a[index], b[index])) return false;
  return true;
}

export function isSameSnapshot(a: Snapshot | undefined, b: Snapshot): boolean {
  if (a?.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) {
    const { container, keys, values } = a[index]!;
    const other = b[index]!;
    if (container !== other.container || !areSame(values, other.values) || !areSame(keys, other.keys))
      return false;
  }
  return true;
}

/** Calls of one member mostly pass objects of one shape. Sharing their keys keeps an endless loop within a small heap. */
export function shareKeys(snapshot: Snapshot, earlier: Snapshot = []): void {
  for (let index = 0; index < snapshot.length && index < earlier.length; index++) {
    const { keys } = earlier[index]!;
    if (areSame(keys, snapshot[index]!.keys)) snapshot[index]!.keys = keys;
  }
}

function emptyCopy({ container, shape }: Contents): object {
  const empty = { object: {}, array: [], Map: new Map(), Set: new Set(), Date: new Date(0) }[shape];
  try {
    Object.setPrototypeOf(empty, Reflect.getPrototypeOf(container));
  } catch {
    // The original is a proxy that has been revoked since, as a finished draft object is.
  }
  return empty;
}

function put(copy: object, { container, shape }: Contents, key: unknown, value: unknown): void {
  if (shape === 'Date') (copy as Date).setTime(value as number);
  else if (shape === 'Map') (copy as Map<unknown, unknown>).set(key, value);
  else if (shape === 'Set') (copy as Set<unknown>).add(value);
  else if (shape === 'array' && key === 'length') (copy as unknown[]).length = value as number;
  else {
    const held =
      value === ACCESSOR
        ? { get: (): unknown => Reflect.get(container, key as Key) }
        : { value, writable: true };
    Object.defineProperty(copy, key as Key, { ...held, enumerable: true, configurable: true });
  }
}

export function restoreArguments(args: readonly unknown[], snapshot: Snapshot): readonly unknown[] {
  if (isSameSnapshot(takeSnapshot(args), snapshot)) return args;
  const copies = new Map<unknown, object>(
    snapshot.map((contents) => [contents.container, emptyCopy(contents)]),
  );
  const copyOf = (value: unknown): unknown => copies.get(value) ?? value;
  for (const contents of snapshot) {
    const copy = copies.get(contents.container)!;
    contents.values.forEach((value, index) =>
      put(copy, contents, copyOf(contents.keys[index]), copyOf(value)),
    );
    originals.set(copy, contents.container);
  }
  return args.map(copyOf);
}

/** The object that was really passed, if `value` is a copy of it. */
export function originalOf(value: unknown): unknown {
  return originals.get(value as object) ?? value;
}
