import type { Invocation, InvocationKind } from '../invocation/invocation.js';
import type { Snapshot } from '../invocation/snapshot.js';
import type { Member } from '../mock/member.js';
import type { ExpectationQueue } from '../stubbing/queue.js';
import type { Scope } from './scope.js';

/** What one scope knows about one member. */
export class Ledger {
  /** For calls and constructions alike, since `when(member)` covers both. */
  calls: ExpectationQueue | undefined = undefined;
  reads: ExpectationQueue | undefined = undefined;
  assignments: ExpectationQueue | undefined = undefined;
  /** Whether a call of this member, or anything inside it, is stubbed. */
  hasStubsWithin = false;
  /** What the member has turned out to be. Types are erased, so only its use can tell. */
  role: 'unknown' | 'data' | 'member' = 'unknown';
  /** How many reads were logged while the role was not `member`. */
  lookups = 0;
  /** The first such read, if the mock was strict. */
  strictLookup: Invocation | undefined = undefined;
  sitesCaptured = 0;
  lastSnapshot: Snapshot | undefined = undefined;
  /** Results handed out for chains, by their primitive arguments. */
  results: Map<string, Member> | undefined = undefined;

  constructor(readonly scope: Scope) {}
}

export function queueName(kind: InvocationKind): 'calls' | 'reads' | 'assignments' {
  if (kind === 'read') return 'reads';
  return kind === 'assignment' ? 'assignments' : 'calls';
}

export function findLedger(scope: Scope, { canonical }: Member): Ledger | undefined {
  const { latestLedger } = canonical;
  return latestLedger?.scope === scope ? latestLedger : scope.ledgers.get(canonical);
}

export function openLedger(scope: Scope, { canonical }: Member): Ledger {
  const ledger = (canonical.latestLedger = new Ledger(scope));
  scope.ledgers.set(canonical, ledger);
  if (scope.kind === 'block') canonical.isKnownToBlocks = true;
  return ledger;
}

export function ledgerOf(scope: Scope, member: Member): Ledger {
  return findLedger(scope, member) ?? openLedger(scope, member);
}

/** The next scope outwards that may know the member. */
export function outerScope(scope: Scope, member: Member): Scope | undefined {
  return member.canonical.isKnownToBlocks ? scope.parent : undefined;
}

/** Whether the member's ledger passes `test` in this scope or in a block around it. */
export function someLedger(scope: Scope, member: Member, test: (ledger: Ledger) => boolean): boolean {
  for (let holder: Scope | undefined = scope; holder; holder = outerScope(holder, member)) {
    const ledger = findLedger(holder, member);
    if (ledger && test(ledger)) return true;
  }
  return false;
}

export const stubsReads = (ledger: Ledger): boolean => ledger.reads !== undefined;
export const stubsWithin = (ledger: Ledger): boolean => ledger.hasStubsWithin;
