import { Ledger } from './ledger.js';
import type { Member } from './member.js';
import type { Scope } from './scope.js';

export function findLedger(scope: Scope, { canonical }: Member): Ledger | undefined {
  const { latestLedger } = canonical;
  return latestLedger?.scope === scope ? (latestLedger as Ledger) : scope.ledgers.get(canonical);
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
