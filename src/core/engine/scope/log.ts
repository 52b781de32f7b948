import { detailsOf, type Invocation, isSelfReturning } from '../../model/invocation.js';
import { type Answerer, type MemberState, queueOf } from '../../model/member-state.js';
import { someMemberState } from '../../model/member-states.js';
import type { Member } from '../../model/member.js';
import type { InvocationKind } from '../../model/options.js';
import { outermostScope, type Scope } from '../../model/scope.js';
import { state } from '../../model/state.js';
import { checkLimits } from './limits.js';

const SITES_PER_MEMBER = 10;
/** More misses than this are a loop, whose locations would fill the heap before the log does. */
const SITES_OF_LATE_MISSES = 10_000;
export const NUMBERED_CALLS = 1000;

/** Under another library's rules, an invocation outside any test stays in the log for the whole file. */
export function outlivesBlock(scope: Scope, member: Member): boolean {
  return scope.kind === 'block' && !member.mock.dialect.isNative;
}

/** The call belongs to no test. If concurrent tests are running, it may be work that one of them asked for. */
function noteOutsideTests(block: Scope, invocation: Invocation): void {
  const tests = state.runner?.testsAround?.() ?? [];
  for (const test of tests) (test.log.unattributed ??= []).push(invocation);
  if (tests.length > 0 || block.isBetweenTests) detailsOf(invocation).isStray = true;
}

export function appendToLog(scope: Scope, invocation: Invocation): void {
  const { member } = invocation;
  const log = (outlivesBlock(scope, member) ? outermostScope(scope) : scope).log.invocations;
  checkLimits(scope, log, member);
  log.push(invocation);
  link(invocation, scope);
  if (scope.kind === 'block' && member.mock.dialect.isNative) noteOutsideTests(scope, invocation);
}

function hasStubs(scope: Scope, member: Member, kind: InvocationKind): boolean {
  return someMemberState(scope, member, (each) => queueOf(each, kind) !== undefined);
}

/**
 * Capturing a location costs as much as ten calls. So after a member's first invocations, one gets a location only
 * if it misses its stubs or is forbidden.
 */
export function deservesSite(
  scope: Scope,
  memberState: MemberState,
  { member, kind }: Invocation,
  answerer: Answerer | undefined,
): boolean {
  if (memberState.logged <= SITES_PER_MEMBER) return true;
  const isSuspect = answerer ? answerer.expectation.forbids() : hasStubs(scope, member, kind);
  return isSuspect && memberState.lateMisses++ < SITES_OF_LATE_MISSES;
}

/**
 * Gives a call its number among the calls of the runner's mocks. That costs as much as the call itself, so in a
 * long log only each member's first call gets one.
 */
export function numberCall(scope: Scope, memberState: MemberState, invocation: Invocation): void {
  const mocks = scope.ended ? undefined : state.runner?.mocks;
  if (mocks && (scope.log.invocations.length <= NUMBERED_CALLS || memberState.logged === 1))
    detailsOf(invocation).runnerOrder = mocks.nextCallOrder();
}

/**
 * Links the invocation to the calls and reads that last returned the mock on which it is made, or a mock above
 * that.
 */
function link(invocation: Invocation, { log }: Scope): void {
  for (let holder: Member | undefined = invocation.member; holder; holder = holder.parent) {
    let sources = log.lastReturnedBy?.get(holder);
    const fromSetUp = holder.returnedInSetUp as readonly Invocation[] | undefined;
    if (fromSetUp && (sources?.every(isSelfReturning) ?? true))
      sources = [...new Set([...fromSetUp, ...(sources ?? [])])];
    if (sources) detailsOf(invocation).links = invocation.details?.links?.concat(sources) ?? sources;
  }
}

export function removeFromLog(scope: Scope, isRemoved: (invocation: Invocation) => boolean): void {
  const before = scope.log.invocations.length;
  scope.log.invocations = scope.log.invocations.filter((invocation) => !isRemoved(invocation));
  // Weights are not kept per invocation, so each is taken to have had an equal share.
  scope.log.weight = before === 0 ? 0 : (scope.log.weight * scope.log.invocations.length) / before;
}

export function notifyWaiters(scope: Scope, invocation: Invocation): void {
  if (scope.log.waiters) for (const waiter of scope.log.waiters) waiter.notify(invocation);
}
