import type { Expectation } from '../model/expectation.js';
import type { Reading } from './clues.js';
import { TIME, valueUnder } from './place.js';
import { Ranked } from './shelf.js';

interface Entry {
  readonly rank: number;
  readonly holder: Record<string, unknown>;
  readonly key: string;
  readonly value: unknown;
  readonly expectation: Expectation;
}

function withTime(date: object): object {
  return Object.defineProperty({}, 'time', { get: () => valueUnder(date, TIME) });
}

/**
 * What an index of stubs has read from expected objects. Those are compared as they are at the call,
 * and nothing tells of a change, so each call has to look again.
 */
export class Readings extends Ranked<Entry> {
  keep({ holder, step, value }: Reading, expectation: Expectation): void {
    const [source, key] = step === TIME ? [withTime(holder), 'time'] : [holder, step];
    this.add({ rank: expectation.rank, holder: source as Entry['holder'], key, value, expectation });
  }

  /** Where a call starts to look. */
  first(): number {
    const entries = this.sorted();
    while (entries.at(-1)?.expectation.isRetired()) entries.pop();
    return entries.length - 1;
  }

  /** Moves past those that rank before `limit` and still hold. A bare loop, since it runs over thousands for each call. */
  skipUnchanged(from: number, limit: number): number {
    const { entries } = this;
    let index = from;
    try {
      for (; index >= 0; index--) {
        const entry = entries[index]!;
        if (entry.rank >= limit || entry.holder[entry.key] !== entry.value) break;
      }
    } catch {
      // It cannot be read any more, which is a change.
    }
    return index;
  }

  /** Drops the reading at which `skipUnchanged` has stopped for a change, and gives its expectation. */
  takeChanged(index: number, limit: number): Expectation | undefined {
    return index >= 0 && this.entries[index]!.rank < limit
      ? this.entries.splice(index, 1)[0]!.expectation
      : undefined;
  }
}
