import type { Invocation } from '../invocation/invocation.js';
import { hasCustomTesters } from '../matching/equality.js';
import { matches } from '../matching/pattern.js';
import { isObject } from '../values.js';
import type { Expectation } from './expectation.js';

/** Up to this many, trying each in turn is faster than an index. */
const FEW = 4;

interface Link {
  readonly expectation: Expectation;
  next: Link | undefined;
}

/** Expectations by rank. */
class List {
  next: Link | undefined = undefined;
  private last: Link | undefined = undefined;

  add(expectation: Expectation): void {
    const link: Link = { expectation, next: undefined };
    if (!this.last) this.next = this.last = link;
    else if (expectation.rank > 0) this.last = this.last.next = link;
    else {
      link.next = this.next;
      this.next = link;
    }
  }
}

/** Unlinks what has retired on the way, so a long script replays in linear time. The last link stays for `add`. */
function after(place: Link | List): Link | undefined {
  while (place.next?.next && place.next.expectation.isRetired()) place.next = place.next.next;
  return place.next;
}

/** A tree with a level for each argument, which holds the patterns that are all primitives. */
class Index extends List {
  private branches: Map<unknown, Index> | undefined = undefined;

  nodeFor(args: readonly unknown[], grows: boolean): Index | undefined {
    let length = args.length;
    while (length > 0 && args[length - 1] === undefined) length--;
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the walk starts here
    let node: Index | undefined = this;
    for (let position = 0; node && position < length; position++) {
      const arg = args[position];
      if (grows && !node.branches?.has(arg))
        (node.branches ??= new Map<unknown, Index>()).set(arg, new Index());
      node = node.branches?.get(arg);
    }
    return node;
  }
}

/** The stubs and actions that one scope has for one member. */
export class ExpectationQueue {
  private readonly all = new List();
  private size = 0;
  private split: { index: Index; others: List } | undefined = undefined;

  add(expectation: Expectation): void {
    this.all.add(expectation);
    if (this.split) this.file(expectation);
    else if (++this.size > FEW) {
      this.split = { index: new Index(), others: new List() };
      this.list()
        .sort((a, b) => a.order - b.order)
        .forEach((each) => this.file(each));
    }
  }

  /** Those that have not been unlinked, by rank. */
  list(): Expectation[] {
    const expectations: Expectation[] = [];
    for (let link = this.all.next; link; link = link.next) expectations.push(link.expectation);
    return expectations;
  }

  find(invocation: Invocation): Expectation | undefined {
    const split = this.split && !hasCustomTesters() ? this.split : undefined;
    const indexed = split?.index.nodeFor(invocation.args, false);
    let a = after(split ? split.others : this.all);
    let b = indexed && after(indexed);
    while (a || b) {
      if (!a || (b && b.expectation.rank < a.expectation.rank)) [a, b] = [b, a];
      const { expectation } = a!;
      if (expectation.canAnswer() && matches(expectation.pattern, invocation, invocation.args))
        return expectation;
      a = after(a!);
    }
    return undefined;
  }

  private file(expectation: Expectation): void {
    const { index, others } = this.split!;
    const { args, rest } = expectation.pattern;
    (rest || args.some(isObject) ? others : index.nodeFor(args, true)!).add(expectation);
  }
}
