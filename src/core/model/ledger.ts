import type { Capture } from './capture.js';
import type { Expectation } from './expectation.js';
import type { Invocation } from './invocation.js';
import type { InvocationKind } from './kind.js';
import type { Member, Owner } from './member.js';
import type { Snapshot } from './snapshot.js';

/** The stubs and actions that one scope has for one kind of use of one member. */
export interface Queue {
  add(expectation: Expectation): void;
  find(invocation: Invocation): Answerer | undefined;
}

/** The expectation that takes an invocation, and what its captors get from it. */
export interface Answerer {
  expectation: Expectation;
  captures: readonly Capture[];
}

/** What one scope knows about one member. */
export class Ledger {
  /** For calls and constructions alike, since `when(member)` covers both. */
  calls: Queue | undefined = undefined;
  reads: Queue | undefined = undefined;
  assignments: Queue | undefined = undefined;
  /** Whether a call of this member, or anything inside it, is stubbed. */
  hasStubsWithin = false;
  /** What the member has turned out to be. Types are erased, so only its use can tell. */
  role: 'unknown' | 'data' | 'member' = 'unknown';
  /** The first read that was logged while the role was not `member`. */
  firstLookup: Invocation | undefined = undefined;
  /** The first such read while the mock was strict. */
  strictLookup: Invocation | undefined = undefined;
  /** How many of its invocations the log holds, lookups apart. */
  logged = 0;
  /** How many calls past the first few have missed the member's stubs. */
  lateMisses = 0;
  /** The latest invocation that nothing answered. Clearing the log leaves it. */
  lastMiss: Invocation | undefined = undefined;
  lastSnapshot: Snapshot | undefined = undefined;
  /** Results handed out for chains, by their primitive arguments. */
  results: Map<string, Member> | undefined = undefined;

  constructor(readonly scope: Owner) {}
}

export function queueName(kind: InvocationKind): 'calls' | 'reads' | 'assignments' {
  if (kind === 'read') return 'reads';
  return kind === 'assignment' ? 'assignments' : 'calls';
}

export const stubsReads = (ledger: Ledger): boolean => ledger.reads !== undefined;
export const stubsWithin = (ledger: Ledger): boolean => ledger.hasStubsWithin;
