import { state } from '../state.js';
import { classNameOf, isPlainObject, type Key } from '../values.js';

/**
 * The contents of the containers among a call's arguments, in one flat list of records:
 * `container, shape, size, …size slots`. Taking one builds no objects, and two of them can be
 * compared slot by slot, so copies are only ever made for arguments that did change.
 */
export type Snapshot = readonly unknown[];

type Shape = 'object' | 'array' | 'Map' | 'Set' | 'Date';

const VALUES_PER_CALL = 1000;
const HEADER = 3;
/** In a value's slot: the property is a getter, which must not run. */
const ACCESSOR = Symbol.for('mockwright.accessor');

function shapeOf(value: object): Shape | undefined {
  if (state.members.get(value)) return undefined;
  if (Array.isArray(value)) return Array.isArray(Object.getPrototypeOf(value)) ? 'array' : undefined;
  if (isPlainObject(value)) return 'object';
  // Fake timers replace `Date` with a subclass.
  if (value instanceof Date) return 'Date';
  const name = classNameOf(value);
  return name === 'Map' || name === 'Set' || name === 'Date' ? name : undefined;
}

/** Appends a container's slots and gives the number of values, or -1 if they exceed `budget`. */
function appendSlots(slots: unknown[], container: object, shape: Shape, budget: number): number {
  if (shape === 'Date') {
    slots.push(Date.prototype.getTime.call(container));
    return 0;
  }
  if (shape === 'Map' || shape === 'Set') {
    const { prototype } = shape === 'Map' ? Map : Set;
    const size = Reflect.get(prototype, 'size', container);
    if (size > budget) return -1;
    (prototype as Map<unknown, unknown>).forEach.call(container, (value, key) => slots.push(key, value));
    return size;
  }
  if (shape === 'array') {
    const { length } = container as unknown[];
    if (length > budget) return -1;
    slots.push('length', length);
  }
  const keys: Key[] = Object.keys(container);
  if (keys.length > budget) return -1;
  for (const symbol of Object.getOwnPropertySymbols(container)) keys.push(symbol);
  for (const key of keys) {
    const descriptor = Object.getOwnPropertyDescriptor(container, key)!;
    if (descriptor.enumerable) slots.push(key, 'value' in descriptor ? descriptor.value : ACCESSOR);
  }
  return keys.length;
}

export function takeSnapshot(args: readonly unknown[]): Snapshot | undefined {
  let pending: object[] | undefined;
  for (const arg of args) {
    if (typeof arg === 'object' && arg !== null && !pending?.includes(arg)) (pending ??= []).push(arg);
  }
  if (!pending) return undefined;

  const slots: unknown[] = [];
  let budget = VALUES_PER_CALL;
  // Breadth first, so that the budget goes to what is nearest to the call.
  for (const container of pending) {
    const start = slots.length;
    let values = -1;
    try {
      const shape = shapeOf(container);
      slots.push(container, shape, 0);
      if (shape) values = appendSlots(slots, container, shape, budget);
    } catch {
      // A revoked proxy, or an object that only looks like a Map: kept by reference like any other.
    }
    if (values < 0) {
      slots.length = start;
      continue;
    }
    budget -= values;
    slots[start + 2] = slots.length - start - HEADER;
    for (let index = start + HEADER; index < slots.length; index++) {
      const slot = slots[index];
      if (typeof slot === 'object' && slot !== null && !pending.includes(slot)) pending.push(slot);
    }
  }
  // The slice drops the spare capacity that a grown array keeps.
  return slots.length > 0 ? slots.slice() : undefined;
}

export function isSameSnapshot(a: Snapshot | undefined, b: Snapshot): boolean {
  return a?.length === b.length && a.every((slot, index) => Object.is(slot, b[index]));
}

function emptyCopy(original: object, shape: Shape): object {
  const empty = { object: {}, array: [], Map: new Map(), Set: new Set(), Date: new Date(0) }[shape];
  try {
    Object.setPrototypeOf(empty, Reflect.getPrototypeOf(original));
  } catch {
    // The original is a proxy that has been revoked since, as a finished draft object is.
  }
  return empty;
}

function fill(copy: object, original: object, shape: Shape, slots: unknown[]): void {
  if (shape === 'Date') (copy as Date).setTime(slots[0] as number);
  for (let index = 0; index + 1 < slots.length; index += 2) {
    const [key, value] = [slots[index] as Key, slots[index + 1]];
    if (shape === 'Map') (copy as Map<unknown, unknown>).set(key, value);
    else if (shape === 'Set') (copy as Set<unknown>).add(value);
    else if (shape === 'array' && key === 'length') (copy as unknown[]).length = value as number;
    else {
      const contents =
        value === ACCESSOR ? { get: (): unknown => Reflect.get(original, key) } : { value, writable: true };
      Object.defineProperty(copy, key, { ...contents, enumerable: true, configurable: true });
    }
  }
}

export function restoreArguments(args: readonly unknown[], snapshot: Snapshot): readonly unknown[] {
  if (isSameSnapshot(takeSnapshot(args), snapshot)) return args;
  const records: [object, Shape, unknown[]][] = [];
  for (let start = 0; start < snapshot.length;) {
    const end = start + HEADER + (snapshot[start + 2] as number);
    records.push([
      snapshot[start] as object,
      snapshot[start + 1] as Shape,
      snapshot.slice(start + HEADER, end),
    ]);
    start = end;
  }
  const copies = new Map<unknown, object>(
    records.map(([original, shape]) => [original, emptyCopy(original, shape)]),
  );
  const copyOf = (value: unknown): unknown => copies.get(value) ?? value;
  for (const [original, shape, slots] of records) {
    const copy = copies.get(original)!;
    fill(copy, original, shape, slots.map(copyOf));
    state.originals.set(copy, original);
  }
  return args.map(copyOf);
}

/** The object that was really passed, if `value` is a copy of it. */
export function originalOf(value: unknown): unknown {
  return state.originals.get(value as object) ?? value;
}
