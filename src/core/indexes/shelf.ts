import { matchPattern } from '../matching/pattern.js';
import type { Expectation } from '../model/expectation.js';
import type { Invocation } from '../model/invocation.js';
import type { Answerer } from '../model/ledger.js';

/** Entries by rank. The first to answer is last, where adding a stub and dropping an action move nothing. */
export class Ranked<T extends { readonly rank: number }> {
  readonly entries: T[] = [];
  private isSorted = true;

  add(entry: T): void {
    const last = this.entries.at(-1);
    if (last && last.rank < entry.rank) this.isSorted = false;
    this.entries.push(entry);
  }

  sorted(): T[] {
    if (!this.isSorted) this.entries.sort((a, b) => b.rank - a.rank);
    this.isSorted = true;
    return this.entries;
  }
}

export class Shelf extends Ranked<Expectation> {
  find(invocation: Invocation): Answerer | undefined {
    for (let index = this.sorted().length - 1; index >= 0; index--) {
      const found = this.offer(index, invocation);
      if (found) return found;
    }
    return undefined;
  }

  /** Tries one entry. Those before it keep their places. */
  offer(index: number, invocation: Invocation): Answerer | undefined {
    const expectation = this.entries[index]!;
    if (expectation.canAnswer()) {
      const captures = matchPattern(expectation.pattern, invocation, 'at the call');
      return captures && { expectation, captures };
    }
    // Or replaying a long script would pass over all its used actions at each call.
    if (expectation.isRetired()) this.entries.splice(index, 1);
    return undefined;
  }
}
