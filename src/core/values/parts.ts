// Reads the parts of a value as its kind describes them, with none of the user's getters run.

import { shared } from '../base/shared.js';
import { bytesOf, isRevoked, type Key, orNothing } from '../base/values.js';
import { classInfoOf } from './classes.js';
import type { Entries, Kind, State } from './kind.js';
import { ARRAY, kindOf } from './kinds.js';
import { inspector } from './platform-state.js';

/** Stands for the value of a getter. */
export const ACCESSOR = Symbol.for('mockwright.accessor');

/** The parts that no property shows. */
export interface Hidden {
  readonly state: State;
  readonly entries: Entries;
  readonly privateFields: State | undefined;
  readonly bytes: Uint8Array | undefined;
}

/** What one object holds. */
export interface Parts {
  readonly container: object;
  readonly kind: Kind;
  readonly keys: readonly Key[];
  readonly values: readonly unknown[];
  readonly hidden: Hidden | undefined;
  /** Only for a mock, whose parts no property shows. Gives them as they are now. */
  readonly readAgain?: () => Parts;
}

const NONE: State = {};

/** The object that each copied argument stands for. */
export const originals = shared('originals', () => new WeakMap<object, object>());

/** A copy cannot have the private fields of its original, nor the state of every built-in, so they are kept here. */
export const hiddenOfCopies = shared('hidden parts of copies', () => new WeakMap<object, Hidden>());

/** The object that was really passed, if `value` is a copy of it. */
export function originalOf(value: unknown): unknown {
  return originals.get(value as object) ?? value;
}

/** By name, `#` included. The value seems to have none where they cannot be read. */
export function privateFieldsOf(value: object): State {
  if (!classInfoOf(value).mayHavePrivateFields) return NONE;
  return (
    hiddenOfCopies.get(value)?.privateFields ?? inspector.privateFieldsOf(originalOf(value) as object) ?? NONE
  );
}

/** The state, entries and bytes of a value. Gives nothing if it only inherits from a built-in, or refuses to show them. */
export function hiddenOf(value: object, kind: Kind): Hidden | undefined {
  const bytes = kind.hasBytes && bytesOf(value);
  if (kind.hasBytes && !bytes) return undefined;
  const read = (): Hidden => ({
    state: kind.stateOf?.(value) ?? NONE,
    entries: kind.entries?.of(value) ?? [],
    privateFields: undefined,
    bytes,
  });
  return (kind.create ? undefined : hiddenOfCopies.get(value)) ?? orNothing(read);
}

export function hasHiddenParts(kind: Kind): boolean {
  return kind.stateOf !== undefined || kind.entries !== undefined || kind.hasBytes === true;
}

function storedValue(this: object, key: Key): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(this, key)!;
  return 'value' in descriptor ? descriptor.value : ACCESSOR;
}

/** Gives `null` for a value that has more than about `most` parts, and `undefined` for one that cannot be read. */
export function partsOf(
  container: object,
  most = Infinity,
  withPrivateFields = false,
): Parts | null | undefined {
  try {
    const kind = kindOf(container);
    if ((kind.sizeOf?.(container) ?? 0) > most) return null;
    // Listing the properties of binary data takes long.
    const keys = kind.hasBytes ? [] : kind.keysOf(container);
    if (keys.length > most) return null;
    let hidden = hasHiddenParts(kind) || withPrivateFields ? hiddenOf(container, kind) : undefined;
    if (hasHiddenParts(kind) && !hidden) return undefined;
    if (hidden && withPrivateFields) hidden = { ...hidden, privateFields: privateFieldsOf(container) };
    return { container, kind, keys, values: keys.map(storedValue, container), hidden };
  } catch {
    // A revoked proxy, or an object that only looks like a Map.
    return undefined;
  }
}

/** All the values among the parts. */
export function heldIn({ values, hidden }: Parts): readonly unknown[] {
  if (!hidden) return values;
  return [
    ...values,
    ...Object.values(hidden.state),
    ...hidden.entries.flat(),
    ...Object.values(hidden.privateFields ?? NONE),
  ];
}

/** The values that an object holds, if it has no more than about `most`. The platform's objects are not asked for their state. */
export function valuesHeldBy(value: object, most = Infinity): readonly unknown[] {
  if (typeof value === 'function' || isRevoked(value)) return [];
  const kind = kindOf(value);
  if (kind === ARRAY && most === Infinity) return value as unknown[];
  const parts = kind.stateOf && !kind.create ? undefined : partsOf(value, most);
  return parts ? (kind.entries ? heldIn(parts) : parts.values) : [];
}
