import { isObject } from '../base/values.js';
import type { Expectation } from '../model/expectation.js';
import type { Invocation } from '../model/invocation.js';
import type { Answerer, Queue } from '../model/ledger.js';
import { hasCustomTesters } from './equality.js';
import { matchPattern } from './pattern.js';

/** Up to this many, trying each in turn is faster than an index. */
const FEW = 4;

/** Expectations by rank. The first to answer is last, where adding a stub and dropping an action move nothing. */
class Shelf {
  readonly entries: Expectation[] = [];
  private isSorted = true;

  add(expectation: Expectation): void {
    const last = this.entries.at(-1);
    if (last && last.rank < expectation.rank) this.isSorted = false;
    this.entries.push(expectation);
  }

  /** The first that takes the invocation, among those that rank before `limit`. */
  find(invocation: Invocation, limit = Infinity): Answerer | undefined {
    const { entries } = this;
    if (!this.isSorted) entries.sort((a, b) => b.rank - a.rank);
    this.isSorted = true;
    for (let index = entries.length - 1; index >= 0; index--) {
      const expectation = entries[index]!;
      if (expectation.rank >= limit) break;
      if (expectation.canAnswer()) {
        const captures = matchPattern(expectation.pattern, invocation, 'at the call');
        if (captures) return { expectation, captures };
      } else if (expectation.isRetired()) {
        // Or replaying a long script would pass over all its used actions at each call.
        entries.splice(index, 1);
      }
    }
    return undefined;
  }
}

/** The same for equal lists of primitives. Lists that differ may share one too. */
function keyOf(args: readonly unknown[]): unknown {
  const length = args.findLastIndex((arg) => arg !== undefined) + 1;
  return length <= 1 ? args[0] : args.slice(0, length).map(String).join();
}

/** Keeps a call among 1,000 stubs about as fast as one among 2, where it would be 100 times slower. */
class Index {
  private readonly byArguments = new Map<unknown, Shelf>();
  /** Those that have an object or a matcher among their arguments. */
  private readonly others = new Shelf();

  add(expectation: Expectation): void {
    const { args, rest } = expectation.pattern;
    if (rest || args.some(isObject)) return this.others.add(expectation);
    const key = keyOf(args);
    if (!this.byArguments.has(key)) this.byArguments.set(key, new Shelf());
    this.byArguments.get(key)!.add(expectation);
  }

  find(invocation: Invocation): Answerer | undefined {
    const { args } = invocation;
    const exact = args.some(isObject) ? undefined : this.byArguments.get(keyOf(args))?.find(invocation);
    return this.others.find(invocation, exact?.expectation.rank) ?? exact;
  }
}

export class ExpectationQueue implements Queue {
  private readonly all = new Shelf();
  private index: Index | undefined = undefined;

  add(expectation: Expectation): void {
    this.all.add(expectation);
    if (this.index) this.index.add(expectation);
    else if (this.all.entries.length > FEW) {
      this.index = new Index();
      for (const each of this.all.entries) this.index.add(each);
    }
  }

  find(invocation: Invocation): Answerer | undefined {
    return (this.index && !hasCustomTesters() ? this.index : this.all).find(invocation);
  }
}
