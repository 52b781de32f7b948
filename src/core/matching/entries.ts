import { getOrCreate, isObject } from '../base/values.js';
import type { Capture } from '../model/member-state.js';
import type { Entries } from '../values/kind.js';
import { capturesOf, matchAtPath, offerAgain, tryMatch } from './captures.js';
import { digestOf } from './digest.js';
import { traceNearest } from './distance.js';
import { allMatch, failAt, isTracing, type PathStep, untraced } from './mismatches.js';

/**
 * Whether each expected item can be paired with a received item of its own. Taking the first that fits will not
 * do: in `new Set([any(), 1])` against `new Set([1, 2])`, `any()` must give up the `1`.
 */
function canPair(expected: Entries, actual: Entries, fits: (a: Entry, b: Entry) => boolean): boolean {
  /** For each received entry: the position of its partner, and what that captured. */
  const taken = new Map<Entry, { by: number; captures: readonly Capture[] }>();
  const digestOfKey = ([key]: Entry): string => digestOf(key, (value) => !ArrayBuffer.isView(value), 3);
  const alike = new Map<string, number[]>();
  actual.forEach((entry, index) => getOrCreate(alike, digestOfKey(entry), () => []).push(index));

  /** The positions to try, each with whether it should still be free. Most entries pair with the first or second. */
  function* candidates(item: number, wanted: Entry): Iterable<[number, boolean]> {
    yield [item, true];
    for (const index of alike.get(digestOfKey(wanted)) ?? []) yield [index, true];
    for (const isFree of [true, false]) for (const index of actual.keys()) yield [index, isFree];
  }
  function place(item: number, visited: Set<number>): boolean {
    const wanted = expected[item]!;
    for (const [index, isFree] of candidates(item, wanted)) {
      const received = actual[index]!;
      const rival = taken.get(received);
      if (isFree === (rival !== undefined) || visited.has(index)) continue;
      const captures = capturesOf(matchAtPath, index, () => fits(wanted, received));
      if (!captures) continue;
      visited.add(index);
      if (rival && !place(rival.by, visited)) continue;
      taken.set(received, { by: item, captures });
      return true;
    }
    return false;
  }
  if (expected.length !== actual.length || !expected.every((_item, index) => place(index, new Set())))
    return false;
  return [...taken.values()].sort((a, b) => a.by - b.by).every(({ captures }) => offerAgain(captures));
}

type Entry = Entries[number];

type Equals = (expected: unknown, actual: unknown) => boolean;

const stepTo = (name: string, key: unknown): PathStep => ({ name, argument: [key] });

function haveEqualLists(expected: Entries, actual: Entries, equals: Equals): boolean {
  const keysOf = (entries: Entries): unknown[] => entries.map(([key]) => key);
  if (expected.length !== actual.length || expected.some(([key], index) => key !== actual[index]![0]))
    return failAt({ name: 'keys()' }, keysOf(expected), keysOf(actual));
  return allMatch(expected.entries(), ([index, [key, value]]) =>
    matchAtPath(typeof key === 'number' ? key : stepTo('get', key), equals, value, actual[index]![1]),
  );
}

export function haveEqualEntries(
  expected: Entries,
  actual: Entries,
  form: 'map' | 'set' | 'list',
  equals: Equals,
): boolean {
  if (form === 'list') return haveEqualLists(expected, actual, equals);
  if (expected.length !== actual.length && !isTracing()) return false;
  const [wanted, received] = [new Map(expected), new Map(actual)];
  // A primitive key that both collections have pairs with itself, which leaves few entries to search a partner for.
  const isShared = (key: unknown): boolean => !isObject(key) && wanted.has(key) && received.has(key);
  const unshared = (entries: Entries): Entries => entries.filter(([key]) => !isShared(key));
  const [left, right] = [unshared(expected), unshared(actual)];
  const fits = (a: Entry, b: Entry): boolean =>
    equals(a[0], b[0]) && (form === 'set' || matchAtPath('value', equals, a[1], b[1]));
  const agrees = ([key, value]: Entry): boolean =>
    form === 'set' || !isShared(key) || matchAtPath(stepTo('get', key), equals, value, received.get(key));
  const areSharedEqual = allMatch(expected, agrees);
  if (!areSharedEqual && !isTracing()) return false;
  if (untraced(() => canPair(left, right, fits))) return areSharedEqual;
  if (isTracing())
    traceUnpaired(left, right, form, (a, b) => untraced(() => tryMatch(() => fits(a, b))), equals);
  return false;
}

/** Notes the entries that have no partner on the other side. */
function traceUnpaired(
  left: Entries,
  right: Entries,
  form: 'map' | 'set',
  fits: (a: Entry, b: Entry) => boolean,
  equals: Equals,
): void {
  const sample = (entries: Entries): Entries => entries.slice(0, 50);
  const lacking = sample(left).filter((a) => !right.some((b) => fits(a, b)));
  const extra = sample(right).filter((b) => !left.some((a) => fits(a, b)));
  for (const [entries, isWanted] of [
    [lacking, true],
    [extra, false],
  ] as const) {
    for (const [key, value] of entries.filter(([each]) => !isObject(each))) {
      if (form === 'set' || value === undefined) failAt(stepTo('has', key), isWanted, !isWanted);
      else failAt(stepTo('get', key), isWanted ? value : undefined, isWanted ? undefined : value);
    }
  }
  const shown = (entry: Entry): unknown => (form === 'set' ? entry[0] : entry);
  const first = lacking.find(([key]) => isObject(key));
  const others = extra.filter(([key]) => isObject(key)).map(shown);
  if (first) traceNearest(shown(first), others, equals, () => ({ name: form === 'set' ? 'item' : 'entry' }));
}
