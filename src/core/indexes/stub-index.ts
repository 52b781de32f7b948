import { quietly } from '../base/mode.js';
import type { Expectation } from '../model/expectation.js';
import { argumentsAtCall, type Invocation } from '../model/invocation.js';
import type { Answerer } from '../model/ledger.js';
import { originals } from '../model/snapshot.js';
import { cluesOf, type Clue } from './clues.js';
import { UNKNOWN, valueAt, type Place, type View } from './place.js';
import { Readings } from './readings.js';
import { Shelf } from './shelf.js';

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

/** A shelf, until it grows long and a place is found at which its expectations differ. */
class Node {
  shelf = new Shelf();
  fork: { place: Place; byValue: Map<unknown, Node>; rest: Node } | undefined = undefined;
  longest = FEW;

  constructor(readonly depth: number) {}
}

/** The place at which the expectations have the most different values, if they differ anywhere. */
function mostTellingPlace(expectations: Expectation[]): Place | undefined {
  const tally = new Map<string, { place: Place; values: Set<unknown> }>();
  for (const { place, value } of expectations.flatMap(({ pattern }) => cluesOf(pattern))) {
    if (!tally.has(place.id)) tally.set(place.id, { place, values: new Set() });
    tally.get(place.id)!.values.add(value);
  }
  const [best] = [...tally.values()].sort(
    (a, b) => b.values.size - a.values.size || a.place.steps.length - b.place.steps.length,
  );
  return best && best.values.size > 1 ? best.place : undefined;
}

/** Sorts expectations by their clues, so that a call among thousands tries only the few that may take it. */
export class StubIndex {
  private readonly root = new Node(0);
  private readonly readings = new Readings();
  /** The expectations whose objects have changed since they were sorted. Every call tries them. */
  private readonly changed = new Shelf();

  constructor(expectations: Expectation[]) {
    for (const expectation of expectations) this.add(expectation);
  }

  add(expectation: Expectation): void {
    quietly(() => this.file(this.root, expectation, cluesOf(expectation.pattern)));
  }

  /** Goes through the shelves together, by rank, so that matchers run just as they would with no index. */
  find(invocation: Invocation): Answerer | undefined | typeof UNDECIDED {
    const shelves = this.changed.entries.length > 0 ? [this.changed] : [];
    if (!collect(this.root, invocation, shelves)) return UNDECIDED;
    const cursors = shelves.map((shelf) => shelf.sorted().length - 1);
    let reading = this.readings.first();
    for (;;) {
      let [next, rank] = [-1, Infinity];
      for (let each = 0; each < shelves.length; each++) {
        const own = cursors[each]! < 0 ? Infinity : shelves[each]!.entries[cursors[each]!]!.rank;
        if (own < rank) [next, rank] = [each, own];
      }
      reading = this.readings.skipUnchanged(reading, rank);
      const changed = this.readings.takeChanged(reading, rank);
      if (changed) {
        if (!this.changed.entries.includes(changed)) this.changed.add(changed);
        return UNDECIDED;
      }
      if (next < 0) return undefined;
      const found = shelves[next]!.offer(cursors[next]!--, invocation);
      if (found) return found;
    }
  }

  private file(node: Node, expectation: Expectation, clues: Clue[]): void {
    const { fork } = node;
    if (!fork) {
      node.shelf.add(expectation);
      if (node.shelf.entries.length > node.longest && node.depth < DEEPEST) this.split(node);
      return;
    }
    const clue = clues.find(({ place }) => place.id === fork.place.id);
    if (!clue) return this.file(fork.rest, expectation, clues);
    for (const reading of clue.readings) this.readings.keep(reading, expectation);
    if (!fork.byValue.has(clue.value)) fork.byValue.set(clue.value, new Node(node.depth + 1));
    this.file(fork.byValue.get(clue.value)!, expectation, clues);
  }

  private split(node: Node): void {
    const { entries } = node.shelf;
    const place = mostTellingPlace(entries);
    if (!place) return void (node.longest *= 2);
    node.fork = { place, byValue: new Map(), rest: new Node(node.depth + 1) };
    node.shelf = new Shelf();
    for (const expectation of entries) this.file(node, expectation, cluesOf(expectation.pattern));
  }
}

/** Adds the shelves whose expectations may take the invocation. False if that cannot be told. */
function collect({ shelf, fork }: Node, invocation: Invocation, shelves: Shelf[]): boolean {
  if (!fork) {
    if (shelf.entries.length > 0) shelves.push(shelf);
    return true;
  }
  const value = valueAt(fork.place, invocation, AT_THE_CALL);
  const branch = fork.byValue.get(value);
  return (
    value !== UNKNOWN &&
    (!branch || collect(branch, invocation, shelves)) &&
    collect(fork.rest, invocation, shelves)
  );
}
