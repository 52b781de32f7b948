import { captureStack } from '../../base/location.js';
import { currentMode, enterMode } from '../../base/mode.js';
import { type AnyFunction, tagOf } from '../../base/values.js';
import { backingOf } from '../../model/backing.js';
import { detailsOf, Invocation, isCall, isSelfReturning, tick } from '../../model/invocation.js';
import type { Answerer, MemberState } from '../../model/member-state.js';
import { memberStateOf } from '../../model/member-states.js';
import type { Member } from '../../model/member.js';
import type { InvocationKind } from '../../model/options.js';
import { memberOf } from '../../model/registry.js';
import { optionsIn, type Scope } from '../../model/scope.js';
import { currentScope, state } from '../../model/state.js';
import { inspector } from '../../values/platform-state.js';
import { keepArguments } from '../scope/arguments.js';
import { noteIfLate } from '../scope/late-calls.js';
import { isStuck } from '../scope/limits.js';
import { appendToLog, deservesSite, notifyWaiters, numberCall } from '../scope/log.js';
import { settleAsMember } from '../scope/lookups.js';
import { scopeOfUse } from '../scope/ownership.js';
import { applyClearAllMocks } from '../scope/reset.js';
import { findAnswerer } from './answerer.js';
import { type Excess, excessOf } from './limits.js';
import { refuse, respond } from './respond.js';

/** A set-up that returns one mock more often than this is a loop. */
const LINKS_FROM_SET_UP = 100;

function logInvocation(scope: Scope, memberState: MemberState, invocation: Invocation): void {
  const { member } = invocation;
  const isUseAsFunction = isCall(invocation);
  const used = isUseAsFunction ? member : member.depth > 1 ? member.parent : undefined;
  if (used) settleAsMember(scope, used, isUseAsFunction ? memberState : memberStateOf(scope, used));
  appendToLog(scope, invocation);
  if (scope.log.late) noteIfLate(scope, scope.log.late, invocation);
  memberState.logged++;
  if (isUseAsFunction) numberCall(scope, memberState, invocation);
  keepArguments(scope, memberState, invocation);
}

/**
 * Handles one interaction with a mock or a spy. `entry` is the function that the user's code
 * entered, and for a construction `receiver` is `new.target`.
 */
export function perform(
  member: Member,
  kind: InvocationKind,
  args: unknown[],
  receiver: unknown,
  entry: AnyFunction,
): unknown {
  if (currentMode() === 'quiet')
    return backingOf(member).answerQuietly(new Invocation(member, kind, args, 0, receiver));
  const invocation = new Invocation(member, kind, args, tick(), receiver);
  let scope: Scope;
  let answerer: Answerer | undefined;
  let excess: Excess | undefined;
  let isLogged = false;

  // Steps 1 to 3 are the library's own work. This is `quietly` written out, since every call comes through here.
  const outer = enterMode('quiet');
  try {
    // 1. Find the scope. A spy that only other tests hold is not watching.
    const current = currentScope();
    applyClearAllMocks(current);
    scope = scopeOfUse(current, member);
    if (optionsIn(scope, member.mock) && !isStuck(scope)) {
      // 2. Log, and 3. find who answers.
      const memberState = memberStateOf(scope, member);
      logInvocation(scope, memberState, invocation);
      answerer = findAnswerer(scope, invocation);
      excess = excessOf(scope, invocation, answerer?.expectation);
      if (excess || deservesSite(scope, memberState, invocation, answerer))
        detailsOf(invocation).site = state.settings.locations ? captureStack(entry) : undefined;
      isLogged = true;
    }
  } finally {
    enterMode(outer);
  }
  if (!isLogged)
    return optionsIn(scope, member.mock)
      ? backingOf(member).answerWhenStuck(scope, invocation)
      : backingOf(member).answerQuietly(invocation);

  // 4. Answer, and 5. note the outcome.
  let result: unknown;
  try {
    result = excess ? refuse(scope, invocation, excess.limit, excess) : respond(scope, invocation, answerer);
  } catch (error) {
    noteOutcome(scope, invocation, 'throw', error);
    throw error;
  }
  noteOutcome(scope, invocation, 'return', result);
  return result;
}

/**
 * A handler hides a rejection that the code leaves unhandled, so a promise gets one only where the inspector cannot
 * tell its outcome later. Under another library's rules it always gets one, as it does there.
 */
function watchPromise(invocation: Invocation, result: object): void {
  if (invocation.details?.settlement || memberOf(result) || !(result instanceof Promise)) return;
  if (tagOf(result) !== 'Promise' || result.then !== Promise.prototype.then) return;
  if (invocation.member.mock.dialect.isNative && inspector.canInspect()) return;
  const details = detailsOf(invocation);
  result.then(
    (value: unknown) => (details.settlement = { type: 'fulfilled', value }),
    (value: unknown) => (details.settlement = { type: 'rejected', value }),
  );
}

function noteReturned(scope: Scope, given: Member, invocation: Invocation): void {
  if (scope.kind === 'block')
    given.returnedInSetUp = [...(given.returnedInSetUp?.slice(-LINKS_FROM_SET_UP) ?? []), invocation];
  const sources = (scope.log.lastReturnedBy ??= new Map<Member, readonly Invocation[]>());
  const earlier = isSelfReturning(invocation) ? sources.get(given) : undefined;
  sources.set(given, [...(earlier?.filter(({ member }) => member !== invocation.member) ?? []), invocation]);
}

export function noteOutcome(
  scope: Scope,
  invocation: Invocation,
  outcome: 'return' | 'throw',
  result: unknown,
): void {
  invocation.outcome = outcome;
  invocation.result = result;
  const given = outcome === 'return' ? memberOf(result) : undefined;
  if (given && given !== invocation.member) noteReturned(scope, given, invocation);
  const mayBePromise = outcome === 'return' && invocation.kind === 'call' && typeof result === 'object';
  if (mayBePromise && result && state.runner?.watchesPromises) watchPromise(invocation, result);
  notifyWaiters(scope, invocation);
}
