import { captureStack } from '../../base/location.js';
import { currentMode, enterMode } from '../../base/mode.js';
import type { AnyFunction } from '../../base/values.js';
import { backingOf } from '../../model/backing.js';
import { tick } from '../../model/clock.js';
import { detailsOf, Invocation, isCall } from '../../model/invocation.js';
import type { InvocationKind } from '../../model/kind.js';
import type { Answerer, MemberState } from '../../model/member-state.js';
import { memberStateOf } from '../../model/member-states.js';
import type { Member } from '../../model/member.js';
import { optionsIn, type Scope } from '../../model/scope.js';
import { currentScope } from '../../model/state.js';
import { keepArguments } from '../scope/arguments.js';
import { isStuck } from '../scope/limits.js';
import { appendToLog, deservesSite, numberCall } from '../scope/log.js';
import { settleAsMember } from '../scope/lookups.js';
import { scopeOfUse } from '../scope/ownership.js';
import { applyClearAllMocks } from '../scope/reset.js';
import { findAnswerer } from './answerer.js';
import { runOriginal } from './original.js';
import { noteOutcome } from './outcome.js';
import { respond } from './respond.js';

function logInvocation(scope: Scope, memberState: MemberState, invocation: Invocation): void {
  const { member } = invocation;
  const isUseAsFunction = isCall(invocation);
  if (isUseAsFunction) settleAsMember(scope, memberState);
  else if (member.depth > 1) settleAsMember(scope, memberStateOf(scope, member.parent!));
  appendToLog(scope, invocation);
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
      if (deservesSite(scope, memberState, invocation, answerer))
        detailsOf(invocation).site = captureStack(entry);
      isLogged = true;
    }
  } finally {
    enterMode(outer);
  }
  if (!isLogged)
    return optionsIn(scope, member.mock)
      ? backingOf(member).answerWhenStuck(scope, invocation)
      : runOriginal(invocation, receiver);

  // 4. Answer, and 5. note the outcome.
  let result: unknown;
  try {
    result = respond(scope, invocation, answerer);
  } catch (error) {
    noteOutcome(scope, invocation, 'throw', error);
    throw error;
  }
  noteOutcome(scope, invocation, 'return', result);
  return result;
}
