import { quietly } from '../../base/mode.js';
import type { AnyFunction } from '../../base/values.js';
import { tick } from '../../model/clock.js';
import { detailsOf, indexAfter, Invocation, NO_ARGUMENTS } from '../../model/invocation.js';
import type { Ledger } from '../../model/ledger.js';
import { ledgerOf } from '../../model/ledgers.js';
import { isProperty, type Member } from '../../model/member.js';
import type { Scope } from '../../model/scope.js';
import { captureSite } from '../../model/state.js';
import { isStuck, MEMBER_WEIGHT } from './limits.js';
import { appendToLog, isCarried, notifyWaiters } from './log.js';

/** A test that touches more members than this makes them up in a loop. */
const LOCATED_MEMBERS = 1000;

// When `m.x` is read, nothing says whether `x` is data or a method about to be called. So the
// read is logged, and taken back if the member is later called, stubbed or looked into.

export function noteLookup(scope: Scope, member: Member, isStrict: boolean, entry: AnyFunction): void {
  const ledger = ledgerOf(scope, member);
  if (ledger.role === 'member' || isCarried(scope, member) || isStuck(scope)) return;
  const read = new Invocation(member, 'read', NO_ARGUMENTS, tick(), undefined);
  quietly(appendToLog, scope, read);
  read.standing = 'lookup';
  read.outcome = 'return';
  read.result = member.value;
  if (!ledger.firstLookup) {
    ledger.firstLookup = read;
    scope.weight += MEMBER_WEIGHT;
    if (scope.ledgers.size <= LOCATED_MEMBERS) detailsOf(read).site = captureSite(entry);
  }
  if (isStrict && !ledger.strictLookup) {
    ledger.strictLookup = read;
    detailsOf(read).site ??= captureSite(entry);
  }
  notifyWaiters(scope, read);
}

/** Takes the member's lookups out of the log. Nearly always there is one, at the very end. */
function withdrawLookups(log: Invocation[], first: Invocation): void {
  if (log.at(-1) === first) return void log.pop();
  const { canonical } = first.member;
  for (const later of log.splice(indexAfter(log, first.order - 1))) {
    if (later.standing !== 'lookup' || later.member.canonical !== canonical) log.push(later);
  }
}

export function settleAsMember(scope: Scope, ledger: Ledger): void {
  if (ledger.role === 'member') return;
  ledger.role = 'member';
  if (ledger.firstLookup) withdrawLookups(scope.log, ledger.firstLookup);
}

export function noteUsedAsMember(scope: Scope, member: Member): void {
  if (isProperty(member)) settleAsMember(scope, ledgerOf(scope, member));
}

/** The test has named this read, so it is no accident. */
export function noteUsedAsData(scope: Scope, member: Member): void {
  const ledger = ledgerOf(scope, member);
  if (ledger.role === 'unknown') ledger.role = 'data';
}
