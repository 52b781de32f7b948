import type { Snapshot } from '../values/snapshot.js';
import type { Expectation } from './expectation.js';
import type { Invocation } from './invocation.js';
import type { Role } from './member.js';
import type { InvocationKind } from './options.js';
import type { Locals } from './scope-local.js';

/** The stubs and actions that one scope has for one kind of use of one member. */
export interface Queue {
  add(expectation: Expectation): void;
  /** `offer` replaces the match. It gets each expectation that the index cannot rule out, until it gives an answerer. */
  find(invocation: Invocation, offer?: Offer): Answerer | undefined;
}

export type Offer = (expectation: Expectation) => Answerer | undefined;

/** The expectation that takes an invocation, and what its captors get from it. */
export interface Answerer {
  expectation: Expectation;
  captures: readonly Capture[];
}

/** What one scope knows about one member. */
export class MemberState {
  /** For calls and constructions alike, since `when(member)` covers both. */
  calls: Queue | undefined = undefined;
  reads: Queue | undefined = undefined;
  assignments: Queue | undefined = undefined;
  /** The actions of scripts. A queue drops those that are used up, and this list keeps them. */
  actions: Expectation[] | undefined = undefined;
  /** The stubs from `beforeEach` that a later stub may yet override, and the starts of their chains. */
  defaults: Expectation[] | undefined = undefined;
  /** Whether a call of this member is stubbed, or any use of a member below it. */
  hasStubsWithin = false;
  /**
   * What the member has turned out to be: data, or a method or object (`member`). Types are erased, so only its
   * use can tell.
   */
  role: Role = 'unknown';
  /** The first read that was logged while the role was not `member`. */
  firstLookup: Invocation | undefined = undefined;
  /** The first such read while the mock was strict. */
  strictLookup: Invocation | undefined = undefined;
  /** How many of its invocations the log holds, lookups apart. */
  logged = 0;
  /** How many calls have missed the member's stubs after the first calls, which all get a location. */
  lateMisses = 0;
  /** The latest invocation that nothing answered. Clearing the log leaves it. */
  lastMiss: Invocation | undefined = undefined;
  lastSnapshot: Snapshot | undefined = undefined;
}

export function queueName(kind: InvocationKind): 'calls' | 'reads' | 'assignments' {
  if (kind === 'read') return 'reads';
  return kind === 'assignment' ? 'assignments' : 'calls';
}

export function queueOf(memberState: MemberState | undefined, kind: InvocationKind): Queue | undefined {
  return kind === 'call' ? memberState?.calls : memberState?.[queueName(kind)];
}

/** The engine's side of a captor. */
export interface CaptureTarget {
  /** Called when the stub has answered or the verification has passed. `spot` is the same for the same argument of the same call. */
  accept(scope: Locals, value: unknown, spot: string): void;
}

/** A value that a captor gets if the whole match succeeds. */
export interface Capture {
  target: CaptureTarget;
  value: unknown;
  invocation?: Invocation;
  /**
   * Where in the arguments the value lay. When a stub and a verification both capture it, this shows that it is
   * one value.
   */
  path: string;
}
