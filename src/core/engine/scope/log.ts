import { detailsOf, type Invocation } from '../../model/invocation.js';
import { queueName, type Answerer, type Ledger } from '../../model/ledger.js';
import { someLedger } from '../../model/ledgers.js';
import type { Member } from '../../model/member.js';
import { outermostScope, type Scope } from '../../model/scope.js';
import { state } from '../../model/state.js';
import { checkLimits } from './limits.js';

const SITES_PER_MEMBER = 100;
/** Beyond this it is a loop, and the sites would fill the heap before the log does. */
const SITES_OF_LATE_MISSES = 10_000;
export const NUMBERED_CALLS = 1000;

/** Whether what is done to the member now outlasts its block. */
export function isCarried(scope: Scope, member: Member): boolean {
  return member.mock.habits !== undefined && scope.kind === 'block';
}

export function appendToLog(scope: Scope, invocation: Invocation): void {
  const { member } = invocation;
  const log = isCarried(scope, member) ? outermostScope(scope).carriedLog : scope.log;
  checkLimits(scope, log, member);

  log.push(invocation);
  if (scope.handedOut) link(invocation, scope.handedOut);
  if (scope.kind === 'block' && log === scope.log) {
    for (const test of state.runner?.testsAround?.() ?? []) (test.strays ??= []).push(invocation);
  }
}

/** A site costs as much as ten calls, so after a member's first invocations only those get one that may be at fault. */
export function deservesSite(
  scope: Scope,
  ledger: Ledger,
  { member, kind }: Invocation,
  answerer: Answerer | undefined,
): boolean {
  if (!state.settings.locations) return false;

  if (ledger.logged <= SITES_PER_MEMBER) return true;
  const isSuspect = answerer
    ? answerer.expectation.forbids()
    : someLedger(scope, member, (each) => each[queueName(kind)] !== undefined);
  return isSuspect && ledger.lateMisses++ < SITES_OF_LATE_MISSES;
}

/** Numbers a call among those of the runner's mocks. That costs as much as the call, so a long log gets few. */
export function numberCall(scope: Scope, ledger: Ledger, invocation: Invocation): void {
  const mocks = scope.ended ? undefined : state.runner?.mocks;
  if (mocks && (scope.log.length <= NUMBERED_CALLS || ledger.logged === 1))
    detailsOf(invocation).runnerOrder = mocks.nextCallOrder();
}

/** Ties the invocation to the calls and reads that last handed out the mocks which it lies on. */
function link(invocation: Invocation, handedOut: Map<Member, Invocation>): void {
  for (let holder: Member | undefined = invocation.member; holder; holder = holder.parent) {
    const source = handedOut.get(holder);
    if (source) (detailsOf(invocation).links ??= []).push(source);
  }
}

export function removeFromLog(scope: Scope, isRemoved: (invocation: Invocation) => boolean): void {
  const before = scope.log.length;
  scope.log = scope.log.filter((invocation) => !isRemoved(invocation));
  // Weights are not kept per invocation, so each is taken to have had an equal share.
  scope.weight = before === 0 ? 0 : (scope.weight * scope.log.length) / before;
}

export function notifyWaiters(scope: Scope, invocation: Invocation): void {
  scope.waiters?.forEach((waiter) => waiter.notify(invocation));
}
