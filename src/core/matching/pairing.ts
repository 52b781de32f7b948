import type { Capture } from '../model/capture.js';
import { capturesOf, offerAgain, under } from './captures.js';

/**
 * Whether each expected item can be paired with a received item of its own. Taking the first that fits will not
 * do: in `new Set([any(), 1])` against `new Set([1, 2])`, `any()` must give up the `1`.
 */
export function canPair<T>(expected: T[], actual: T[], fits: (expected: T, actual: T) => boolean): boolean {
  /** For each received item: its partner, and what that captured. */
  const taken = new Map<number, { by: number; captures: readonly Capture[] }>();

  function place(item: number, visited: Set<number>): boolean {
    // Free items first, from its own position: collections with the same order pair at once.
    for (const wantsFree of [true, false]) {
      for (let offset = 0; offset < actual.length; offset++) {
        const index = (item + offset) % actual.length;
        const rival = taken.get(index);
        if (wantsFree === (rival !== undefined) || visited.has(index)) continue;
        const captures = capturesOf(under, index, () => fits(expected[item]!, actual[index]!));
        if (!captures) continue;
        visited.add(index);
        if (rival && !place(rival.by, visited)) continue;
        taken.set(index, { by: item, captures });
        return true;
      }
    }
    return false;
  }

  if (expected.length !== actual.length || !expected.every((_item, index) => place(index, new Set())))
    return false;
  return [...taken.values()].sort((a, b) => a.by - b.by).every(({ captures }) => offerAgain(captures));
}
