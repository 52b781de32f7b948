import { captureSite } from '../location.js';
import { isProperty, type Member } from '../mock/member.js';
import { ledgerOf, type Ledger } from '../scope/ledger.js';
import type { Scope } from '../scope/scope.js';
import type { AnyFunction } from '../values.js';
import { detailsOf, NO_ARGUMENTS } from './invocation.js';
import { appendToLog, MEMBER_WEIGHT, notifyWaiters } from './log.js';

// When `m.x` is read, nothing says whether `x` is data or a method about to be called. So the
// read is logged, and taken back if the member is later called, stubbed or looked into.

export function noteLookup(scope: Scope, member: Member, isStrict: boolean, entry: AnyFunction): void {
  const ledger = ledgerOf(scope, member);
  if (ledger.role === 'member') return;
  const read = appendToLog(scope, member, 'read', NO_ARGUMENTS);
  read.standing = 'lookup';
  read.outcome = 'return';
  read.result = member.value;
  if (ledger.lookups++ === 0) scope.weight += MEMBER_WEIGHT;
  if (isStrict && !ledger.strictLookup) {
    ledger.strictLookup = read;
    detailsOf(read).site = captureSite(entry);
  }
  notifyWaiters(scope, read);
}

export function settleAsMember(scope: Scope, member: Member, ledger: Ledger): void {
  if (ledger.role === 'member') return;
  ledger.role = 'member';
  const { log } = scope;
  // From the end, where the lookup nearly always is.
  let start = log.length;
  const isLookup = (index: number): boolean =>
    log[index]!.standing === 'lookup' && log[index]!.member.canonical === member.canonical;
  while (ledger.lookups > 0 && start > 0) if (isLookup(--start)) ledger.lookups--;
  let kept = start;
  for (let index = start; index < log.length; index++) if (!isLookup(index)) log[kept++] = log[index]!;
  while (log.length > kept) log.pop();
}

export function noteUsedAsMember(scope: Scope, member: Member): void {
  if (isProperty(member)) settleAsMember(scope, member, ledgerOf(scope, member));
}

/** The test has named this read, so it is no accident. */
export function noteUsedAsData(scope: Scope, member: Member): void {
  const ledger = ledgerOf(scope, member);
  if (ledger.role === 'unknown') ledger.role = 'data';
}
