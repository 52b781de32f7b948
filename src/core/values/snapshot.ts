// Keeps what the arguments of a call held. A copy is made from that later, and only of an object that has changed.

import { firstDifference, isRevoked } from '../base/values.js';
import { type ClassInfo, classInfoOf } from './classes.js';
import { createCopy, fillCopy } from './copy.js';
import { ARRAY, BYTES_PER_VALUE, kindOf } from './kinds.js';
import { hasHiddenParts, heldIn, type Parts, partsOf } from './parts.js';

/** The parts of all the objects in a call's arguments. */
export type Snapshot = readonly Parts[];

/** Asking for an object's private fields takes as long as copying hundreds of values. */
const COST_OF_PRIVATE_FIELDS = 100;

/** Classes that have turned out to have no private field, although their text suggests one. Asking again would be slow. */
const withoutPrivateFields = new WeakSet<ClassInfo>();

export function isCopied(value: object): boolean {
  return !isRevoked(value) && kindOf(value).copiedFrom !== undefined;
}

/** Gives `null` for an object whose parts would cost more than `budget`, or whose private fields are not to be read. */
export function keepParts(
  container: object,
  withPrivateFields: boolean,
  budget: number,
): Parts | null | undefined {
  const info = classInfoOf(container);
  const hasFields = info.mayHavePrivateFields && !withoutPrivateFields.has(info);
  if (hasFields && !withPrivateFields) return null;
  const parts = partsOf(container, hasFields ? budget - COST_OF_PRIVATE_FIELDS : budget, hasFields);
  const hidden = parts?.hidden;
  if (hidden?.privateFields && Object.keys(hidden.privateFields).length === 0) withoutPrivateFields.add(info);
  return hidden?.bytes ? { ...parts!, hidden: { ...hidden, bytes: hidden.bytes.slice() } } : parts;
}

/** What the parts count for against a call's budget. */
export function costOf({ kind, values, hidden }: Parts): number {
  if (!hidden) return values.length;
  if (kind === ARRAY) return Math.max(values.length, hidden.state.length as number);
  const { state, entries, privateFields, bytes } = hidden;
  const ofFields = privateFields ? COST_OF_PRIVATE_FIELDS + Object.keys(privateFields).length : 0;
  const ofState = kind.create ? 0 : Object.keys(state).length;
  return (
    values.length + ofState + entries.length + ofFields + Math.ceil((bytes?.length ?? 0) / BYTES_PER_VALUE)
  );
}

/** Roughly the machine words that a snapshot holds: a record and two arrays for each object, and its keys and values. */
export function weightOf(snapshot: Snapshot): number {
  let weight = 24;
  for (const parts of snapshot) weight += (parts.hidden ? 44 : 24) + 2 * costOf(parts);
  return weight;
}

function areSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!Object.is(a[index], b[index])) return false;
  return true;
}

function areSameParts(a: Parts, b: Parts | null | undefined): boolean {
  if (a.container !== b?.container || a.kind !== b.kind) return false;
  if (!areSame(heldIn(a), heldIn(b)) || !areSame(a.keys, b.keys)) return false;
  if (!a.hidden || !b.hidden) return a.hidden === b.hidden;
  const { state, bytes } = a.hidden;
  return (
    areSame(Object.keys(state), Object.keys(b.hidden.state)) &&
    (!bytes || firstDifference(bytes, b.hidden.bytes!) < 0)
  );
}

export function isSameSnapshot(a: Snapshot | undefined, b: Snapshot): boolean {
  return a?.length === b.length && a.every((parts, index) => areSameParts(parts, b[index]));
}

function hasChanged(parts: Parts): boolean {
  return !areSameParts(
    parts,
    parts.readAgain?.() ??
      partsOf(parts.container, costOf(parts) + 1, parts.hidden?.privateFields !== undefined),
  );
}

/** The objects that have changed since the call or hold a replaced value, and those that hold one of them at any depth. */
function outdatedIn(snapshot: Snapshot, replacements: ReadonlyMap<unknown, object> | undefined): Set<Parts> {
  const holdsReplaced = (parts: Parts): boolean =>
    replacements !== undefined && heldIn(parts).some((each) => replacements.has(each));
  const outdated = new Set(snapshot.filter((parts) => holdsReplaced(parts) || hasChanged(parts)));
  const holders = new Map<unknown, Parts[]>(
    outdated.size > 0 ? snapshot.map(({ container }) => [container, []]) : [],
  );
  for (const holder of outdated.size > 0 ? snapshot : [])
    for (const value of heldIn(holder)) holders.get(value)?.push(holder);
  for (const { container } of outdated)
    for (const holder of holders.get(container) ?? []) outdated.add(holder);
  return outdated;
}

/** The arguments as they were when the snapshot was taken, with `replacements` in the place of some of their parts. */
export function restoreArguments(
  args: readonly unknown[],
  snapshot: Snapshot,
  replacements?: ReadonlyMap<unknown, object>,
): readonly unknown[] {
  const outdated = [...outdatedIn(snapshot, replacements)];
  if (outdated.length === 0 && !replacements) return args;
  // Objects may hold each other, so all copies are made before any is filled.
  const copies = new Map<unknown, object>(outdated.map((parts) => [parts.container, createCopy(parts)]));
  const copyOf = (value: unknown): unknown => copies.get(value) ?? replacements?.get(value) ?? value;
  for (const parts of outdated) fillCopy(copies.get(parts.container)!, parts, copyOf);
  return args.map(copyOf);
}

/** The part of a snapshot whose copies work as their originals do, and so can be handed to the test. */
export function usablePartOf(snapshot: Snapshot): Snapshot {
  return snapshot.filter(({ kind }) => kind.create !== undefined || !hasHiddenParts(kind));
}
