import type { Expectation } from '../model/expectation.js';
import type { IndexedField } from './required-values.js';
import { TIME, valueUnder } from './argument-path.js';
import { Ranked } from './expectation-list.js';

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
 * The fields of expected objects by which stubs were indexed. An expected object is compared as it is at each
 * call, and nothing tells us of a change, so each call reads these fields again.
 */
export class IndexedFields extends Ranked<Entry> {
  keep({ holder, step, value }: IndexedField, expectation: Expectation): void {
    const [source, key] = step === TIME ? [withTime(holder), 'time'] : [holder, step];
    this.add({ rank: expectation.rank, holder: source as Entry['holder'], key, value, expectation });
  }

  /** Where a call starts to look. */
  first(): number {
    const entries = this.sorted();
    while (entries.at(-1)?.expectation.isRetired()) entries.pop();
    return entries.length - 1;
  }

  /**
   * Moves past the unchanged fields of stubs that rank before `limit`. This is a bare loop, since it may run over
   * thousands for each call.
   */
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

  /** Drops the changed field at which `skipUnchanged` has stopped, if it has, and gives that field's stub. */
  takeChanged(index: number, limit: number): Expectation | undefined {
    return (this.entries[index]?.rank ?? limit) < limit
      ? this.entries.splice(index, 1)[0]?.expectation
      : undefined;
  }
}
