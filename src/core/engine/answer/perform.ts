import { captureStack } from '../../base/location.js';
import { currentMode, quietly } from '../../base/mode.js';
import type { AnyFunction } from '../../base/values.js';
import { detailsOf, Invocation } from '../../model/invocation.js';
import type { InvocationKind } from '../../model/kind.js';
import { ledgerOf } from '../../model/ledgers.js';
import type { Member } from '../../model/member.js';
import { optionsIn, type Scope } from '../../model/scope.js';
import { keepArguments } from '../scope/arguments.js';
import { isStuck, wayOut } from '../scope/limits.js';
import { appendToLog, deservesSite, numberCall } from '../scope/log.js';
import { settleAsMember } from '../scope/lookups.js';
import { scopeFor } from '../scope/ownership.js';
import { findAnswerer } from './answerer.js';
import { runOriginal } from './original.js';
import { noteOutcome } from './outcome.js';
import { respond, respondQuietly } from './respond.js';

function logInvocation(
  scope: Scope,
  member: Member,
  kind: InvocationKind,
  args: unknown[],
  receiver: unknown,
): Invocation {
  const ledger = ledgerOf(scope, member);
  const isUseAsFunction = kind === 'call' || kind === 'construction';
  if (isUseAsFunction) settleAsMember(scope, ledger);
  else if (member.depth > 1) settleAsMember(scope, ledgerOf(scope, member.parent!));
  const invocation = appendToLog(scope, member, kind, args, receiver);
  ledger.logged++;
  if (isUseAsFunction) numberCall(scope, ledger, invocation);
  keepArguments(scope, ledger, invocation);
  return invocation;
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
  if (currentMode() === 'quiet') return respondQuietly(new Invocation(member, kind, args, 0, receiver));

  // 1. Find the scope. A spy that only other tests hold is not watching.
  const scope = quietly(scopeFor, member);
  if (!optionsIn(scope, member.mock)) return runOriginal({ member, kind, args }, receiver);

  if (isStuck(scope))
    return member.mock.isSpy && kind !== 'call'
      ? runOriginal({ member, kind, args }, receiver)
      : wayOut(scope);

  // 2. Log.
  const invocation = quietly(logInvocation, scope, member, kind, args, receiver);

  // 3. Find who answers.
  const answerer = quietly(findAnswerer, scope, invocation);
  if (deservesSite(scope, invocation, answerer)) detailsOf(invocation).site = captureStack(entry);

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
