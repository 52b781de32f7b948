import { quietly } from '../base/mode.js';
import { getOrCreate } from '../base/values.js';
import { hasCustomTesters } from '../matching/equality.js';
import type { Expectation } from '../model/expectation.js';
import { argumentsAtCall, type Invocation } from '../model/invocation.js';
import type { Answerer, Offer, Queue } from '../model/member-state.js';
import { originals } from '../values/parts.js';
import { type ArgumentPath, UNKNOWN, valueAt, type View } from './argument-path.js';
import { ExpectationList } from './expectation-list.js';
import { IndexedFields } from './indexed-fields.js';
import { type RequiredValue, requiredValuesOf } from './required-values.js';

/** Up to this many, trying each in turn is faster than an index. */
export const FEW = 4;
const DEEPEST = 16;

/** The index cannot tell, and all expectations have to be tried. */
export const UNDECIDED = Symbol('undecided');

const AT_THE_CALL: View = {
  argumentsOf: (call, isEnd) => (isEnd ? call.args : argumentsAtCall(call)),
  // A copy also equals its original, whatever that holds by now.
  trusts: (holder) => !originals.has(holder),
};

/**
 * A node of the index. It is a list until that grows long, and then forks at a path where the expectations require
 * different values.
 */
class Node {
  list = new ExpectationList();
  fork: { path: ArgumentPath; byValue: Map<unknown, Node>; rest: Node } | undefined = undefined;
  longest = FEW;

  constructor(readonly depth: number) {}
}

/** The path at which the expectations have the most different values, if they differ anywhere. */
function mostSelectivePath(expectations: Expectation[]): ArgumentPath | undefined {
  const tally = new Map<string, { path: ArgumentPath; values: Set<unknown> }>();
  for (const { path, value } of expectations.flatMap(({ pattern }) => requiredValuesOf(pattern)))
    getOrCreate(tally, path.id, () => ({ path, values: new Set() })).values.add(value);
  const [best] = [...tally.values()].sort(
    (a, b) => b.values.size - a.values.size || a.path.steps.length - b.path.steps.length,
  );
  return best && best.values.size > 1 ? best.path : undefined;
}

/**
 * Sorts expectations by the values that they require, so that a call among thousands of stubs tries only the few
 * that may take it.
 */
export class StubIndex {
  private readonly root = new Node(0);
  private readonly fields = new IndexedFields();
  /** The expectations whose objects have changed since they were sorted. Every call tries them. */
  private readonly changed = new ExpectationList();

  constructor(expectations: Expectation[]) {
    for (const expectation of expectations) this.add(expectation);
  }

  add(expectation: Expectation): void {
    quietly(() => this.file(this.root, expectation, requiredValuesOf(expectation.pattern)));
  }

  /** Goes through the lists together, by rank, so that matchers run just as they would with no index. */
  find(invocation: Invocation, offer?: Offer): Answerer | undefined | typeof UNDECIDED {
    const lists = this.changed.entries.length > 0 ? [this.changed] : [];
    if (!collect(this.root, invocation, lists)) return UNDECIDED;
    const cursors = lists.map((list) => list.sorted().length - 1);
    let field = this.fields.first();
    for (;;) {
      let [next, rank] = [-1, Infinity];
      for (let each = 0; each < lists.length; each++) {
        const own = cursors[each]! < 0 ? Infinity : lists[each]!.entries[cursors[each]!]!.rank;
        if (own < rank) [next, rank] = [each, own];
      }
      field = this.fields.skipUnchanged(field, rank);
      const changed = this.fields.takeChanged(field, rank);
      if (changed) {
        if (!this.changed.entries.includes(changed)) this.changed.add(changed);
        return UNDECIDED;
      }
      if (next < 0) return undefined;
      const found = lists[next]!.offer(cursors[next]!--, invocation, offer);
      if (found) return found;
    }
  }

  private file(node: Node, expectation: Expectation, requiredValues: RequiredValue[]): void {
    const { fork } = node;
    if (!fork) {
      node.list.add(expectation);
      if (node.list.entries.length > node.longest && node.depth < DEEPEST) this.split(node);
      return;
    }
    const required = requiredValues.find(({ path }) => path.id === fork.path.id);
    if (!required) return this.file(fork.rest, expectation, requiredValues);
    for (const field of required.fields) this.fields.keep(field, expectation);
    const branch = getOrCreate(fork.byValue, required.value, () => new Node(node.depth + 1));
    this.file(branch, expectation, requiredValues);
  }

  private split(node: Node): void {
    const { entries } = node.list;
    const path = mostSelectivePath(entries);
    if (!path) return void (node.longest *= 2);
    node.fork = { path, byValue: new Map(), rest: new Node(node.depth + 1) };
    node.list = new ExpectationList();
    for (const expectation of entries) this.file(node, expectation, requiredValuesOf(expectation.pattern));
  }
}

/** Adds the lists whose expectations may take the invocation. False if that cannot be told. */
function collect({ list, fork }: Node, invocation: Invocation, lists: ExpectationList[]): boolean {
  if (!fork) {
    if (list.entries.length > 0) lists.push(list);
    return true;
  }
  const value = valueAt(fork.path, invocation, AT_THE_CALL);
  const branch = fork.byValue.get(value);
  return (
    value !== UNKNOWN &&
    (!branch || collect(branch, invocation, lists)) &&
    collect(fork.rest, invocation, lists)
  );
}

export class ExpectationQueue implements Queue {
  private readonly all = new ExpectationList();
  private index: StubIndex | undefined = undefined;

  add(expectation: Expectation): void {
    this.all.add(expectation);
    if (this.index) this.index.add(expectation);
    else if (this.all.entries.length > FEW) this.index = new StubIndex(this.all.entries);
  }

  find(invocation: Invocation, offer?: Offer): Answerer | undefined {
    const found = this.index && !hasCustomTesters() ? this.index.find(invocation, offer) : UNDECIDED;
    return found === UNDECIDED ? this.all.find(invocation, offer) : found;
  }
}
