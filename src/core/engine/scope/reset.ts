import { openLedger } from '../../model/ledgers.js';
import { isWithinAny, type Member } from '../../model/member.js';
import type { Scope } from '../../model/scope.js';
import { removeFromLog } from './log.js';

export function forgetInvocations(scope: Scope, subjects: Member[]): void {
  removeFromLog(scope, (invocation) => isWithinAny(invocation.member, subjects));
  scope.nearMisses = scope.nearMisses.filter((invocation) => !isWithinAny(invocation.member, subjects));
  for (const [member, ledger] of scope.ledgers) if (isWithinAny(member, subjects)) ledger.sitesCaptured = 0;
}

/** Drops the scope's stubs, actions and assignments on the subjects. */
export function forgetStubs(scope: Scope, subjects: Member[]): void {
  for (const expectation of scope.expectations) {
    if (isWithinAny(expectation.pattern.member, subjects)) expectation.withdraw();
  }
  scope.expectations = scope.expectations.filter((expectation) => !expectation.isWithdrawn());
  for (const member of scope.ledgers.keys()) {
    if (isWithinAny(member, subjects)) openLedger(scope, member);
  }
  for (const holder of scope.cells?.keys() ?? []) {
    if ('mock' in holder && isWithinAny(holder as Member, subjects)) scope.cells!.delete(holder);
  }
}
