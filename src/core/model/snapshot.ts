import { shared } from '../base/shared.js';
import { isRevoked } from '../base/values.js';

/**
 * What one object, array, Map or the like held at a call. Each container among its values has a `Contents` of its
 * own.
 */
export interface Contents {
  readonly container: object;
  readonly strategy: CopyStrategy;
  keys: readonly unknown[];
  readonly values: readonly unknown[];
}

/** How one kind of container, such as a Map, is read at a call and copied later. */
export interface CopyStrategy {
  /** Gives nothing if the contents would cost more than `budget`. */
  read(container: object, budget: number): Contents | undefined;
  /** What the contents count for against a call's budget. */
  cost(contents: Contents): number;
  /** Makes an empty copy for `fill` to complete. These are two steps because containers may hold each other. */
  create(contents: Contents): object;
  fill?(copy: object, contents: Contents): void;
  /** Tells whether a container is unchanged, for kinds whose values cannot be compared one by one. */
  isSame?(a: Contents, b: Contents): boolean;
}

/**
 * The contents of all containers in a call's arguments. A copy is made from it later, and only of a container that
 * has changed.
 */
export type Snapshot = readonly Contents[];

/** The object that each copied argument stands for. */
export const originals = shared('originals', () => new WeakMap<object, object>());

/** The object that was really passed, if `value` is a copy of it. */
export function originalOf(value: unknown): unknown {
  return originals.get(value as object) ?? value;
}

/** A measure of the memory that a snapshot holds. */
export function weightOf(snapshot: Snapshot): number {
  let weight = 12;
  for (const contents of snapshot) weight += 3 + 2 * contents.strategy.cost(contents);
  return weight;
}

function areSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!Object.is(a[index], b[index])) return false;
  return true;
}

function isSameContents(a: Contents, b: Contents | undefined): boolean {
  if (a.container !== b?.container || a.strategy !== b.strategy) return false;
  return a.strategy.isSame ? a.strategy.isSame(a, b) : areSame(a.values, b.values) && areSame(a.keys, b.keys);
}

export function isSameSnapshot(a: Snapshot | undefined, b: Snapshot): boolean {
  if (a?.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!isSameContents(a[index]!, b[index])) return false;
  return true;
}

/**
 * Calls of one member mostly pass objects with the same keys. Sharing the list of keys keeps the log of a long
 * loop small.
 */
export function shareKeys(snapshot: Snapshot, earlier: Snapshot = []): void {
  for (let index = 0; index < snapshot.length && index < earlier.length; index++) {
    const { keys } = earlier[index]!;
    if (areSame(keys, snapshot[index]!.keys)) snapshot[index]!.keys = keys;
  }
}

function hasChanged(contents: Contents): boolean {
  try {
    return !isSameContents(
      contents,
      contents.strategy.read(contents.container, contents.strategy.cost(contents) + 1),
    );
  } catch {
    // A proxy that has been revoked since, as a finished draft object is.
    return true;
  }
}

/** The containers that have changed since the call or hold a replaced value, and those that hold one of them at any depth. */
function outdatedIn(snapshot: Snapshot, replacements: ReadonlyMap<unknown, object> | undefined): Contents[] {
  const holdsReplaced = ({ keys, values }: Contents): boolean =>
    replacements !== undefined && [...keys, ...values].some((each) => replacements.has(each));
  const outdated = snapshot.filter((contents) => holdsReplaced(contents) || hasChanged(contents));
  const seen = new Set(outdated);
  for (const { container } of outdated) {
    for (const holder of snapshot) {
      if (seen.has(holder) || !(holder.values.includes(container) || holder.keys.includes(container)))
        continue;
      seen.add(holder);
      outdated.push(holder);
    }
  }
  return outdated;
}

function createCopy(contents: Contents): object {
  const copy = contents.strategy.create(contents);
  if (!isRevoked(contents.container)) Object.setPrototypeOf(copy, Reflect.getPrototypeOf(contents.container));
  originals.set(copy, contents.container);
  return copy;
}

export function restoreArguments(
  args: readonly unknown[],
  snapshot: Snapshot,
  replacements?: ReadonlyMap<unknown, object>,
): readonly unknown[] {
  const outdated = outdatedIn(snapshot, replacements);
  if (outdated.length === 0 && !replacements) return args;
  const copies = new Map<unknown, object>(
    outdated.map((contents) => [contents.container, createCopy(contents)]),
  );
  const copyOf = (value: unknown): unknown => copies.get(value) ?? replacements?.get(value) ?? value;
  for (const contents of outdated) {
    const { container, strategy, keys, values } = contents;
    strategy.fill?.(copies.get(container)!, {
      ...contents,
      keys: keys.map(copyOf),
      values: values.map(copyOf),
    });
  }
  return args.map(copyOf);
}

/** What a placeholder throws. The comparison that looked into it is taken to succeed. */
export const UNKNOWN_CONTENTS = Symbol.for('mockwright.unknown contents');

function refuseToShow(): never {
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
