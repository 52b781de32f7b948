import { matchPattern } from '../matching/pattern.js';
import type { Expectation } from '../model/expectation.js';
import type { Invocation } from '../model/invocation.js';
import type { Answerer, Offer } from '../model/member-state.js';

/**
 * Entries sorted by rank. The first to answer comes last, so that adding a stub or dropping a used action moves no
 * other entry.
 */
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

export class ExpectationList extends Ranked<Expectation> {
  find(invocation: Invocation, offer?: Offer): Answerer | undefined {
    for (let index = this.sorted().length - 1; index >= 0; index--) {
      const found = this.offer(index, invocation, offer);
      if (found) return found;
    }
    return undefined;
  }

  /** Tries the entry at `index`, and may remove it. The entries at lower indexes stay where they are. */
  offer(index: number, invocation: Invocation, offer?: Offer): Answerer | undefined {
    const expectation = this.entries[index]!;
    if (expectation.canAnswer()) {
      if (offer) return offer(expectation);
      const captures = matchPattern(expectation.pattern, invocation, 'at the call');
      return captures && { expectation, captures };
    }
    // A retired entry is removed, or each call in a long script would pass over all the actions that are used up.
    if (expectation.isRetired()) this.entries.splice(index, 1);
    return undefined;
  }
}
