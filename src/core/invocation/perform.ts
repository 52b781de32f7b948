import { captureStack } from '../location.js';
import { commitCaptures, type Capture } from '../matching/captures.js';
import { excessMessage, forbiddenMessage, unexpectedMessage } from '../messages/violations.js';
import { memberOf, type Member } from '../mock/member.js';
import type { Options } from '../mock/options.js';
import { ledgerOf } from '../scope/ledger.js';
import { optionsIn, scopeFor } from '../scope/ownership.js';
import { currentScope, type Scope } from '../scope/scope.js';
import { violation } from '../scope/violation.js';
import { state } from '../state.js';
import { findAnswerer } from '../stubbing/answerer.js';
import { runAnswer } from '../stubbing/answers.js';
import { chainedResult } from '../stubbing/chains.js';
import type { Expectation } from '../stubbing/expectation.js';
import { isObject, tagOf, type AnyFunction } from '../values.js';
import { detailsOf, Invocation, type InvocationKind } from './invocation.js';
import { appendToLog, claimSite, keepArguments, notifyWaiters } from './log.js';
import { settleAsMember } from './lookups.js';
import { runOriginal } from './original.js';
import { answerUnstubbed, NOTHING, tolerantAnswer } from './unstubbed.js';

function answerWith(
  scope: Scope,
  invocation: Invocation,
  expectation: Expectation,
  captures: Capture[],
  receiver: unknown,
): unknown {
  const step = expectation.takeStep();
  if (!step || step.answer.type === 'fail') {
    if (scope.ended) return tolerantAnswer(invocation);
    throw violation(scope, invocation.member, (site) =>
      step
        ? forbiddenMessage(invocation, expectation, site)
        : excessMessage(invocation, expectation, scope, site),
    );
  }
  if (expectation.isRequired()) invocation.standing = 'accounted';
  expectation.action?.replayed(scope, invocation);
  if (captures.length > 0) commitCaptures(scope, captures);
  return runAnswer(step.answer, scope, invocation, receiver);
}

function answerWithout(scope: Scope, invocation: Invocation, options: Options, receiver: unknown): unknown {
  const result = answerUnstubbed(scope, invocation, options, receiver);
  if (result !== NOTHING) return result;
  // A test that has ended can no longer fail, and an error in its left-over work could fail another.
  if (!options.strict || scope.ended) return tolerantAnswer(invocation);
  throw violation(scope, invocation.member, (site) => unexpectedMessage(invocation, scope, site));
}

function asResult(scope: Scope, invocation: Invocation, answer: unknown, newTarget: unknown): unknown {
  if (invocation.kind !== 'construction' || isObject(answer)) return answer;
  // Through `super()`, the result becomes the subclass's `this`, and must have its methods.
  if (!memberOf(newTarget)) return Object.create((newTarget as AnyFunction).prototype as object);
  return chainedResult(scope, invocation);
}

/** Answers the library itself, or a matcher that it runs, with nothing logged, counted or refused. */
function answerQuietly(invocation: Invocation, receiver: unknown): unknown {
  if (invocation.member.mock.isSpy) return runOriginal(invocation, receiver);
  const scope = currentScope();
  const answer = findAnswerer(scope, invocation, undefined)?.currentStep()?.answer;
  let result: unknown = NOTHING;
  if (answer) result = runAnswer(answer, scope, invocation, receiver);
  else if (invocation.kind !== 'assignment')
    result = answerUnstubbed(scope, invocation, invocation.member.mock.options!, receiver);
  return asResult(scope, invocation, result === NOTHING ? tolerantAnswer(invocation) : result, receiver);
}

function watchPromise(invocation: Invocation, result: object): void {
  if (invocation.details?.settlement || memberOf(result) || !(result instanceof Promise)) return;
  if (tagOf(result) !== 'Promise' || result.then !== Promise.prototype.then) return;
  const details = detailsOf(invocation);
  result.then(
    (value: unknown) => (details.settlement = { type: 'fulfilled', value }),
    (value: unknown) => (details.settlement = { type: 'rejected', value }),
  );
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
  if (state.quiet) return answerQuietly(new Invocation(member, kind, args, 0), receiver);
  if (state.recorder) return state.recorder.interact(member, kind, args, entry);

  let scope: Scope;
  let options: Options | undefined;
  let invocation: Invocation | undefined;
  let expectation: Expectation | undefined;
  const captures: Capture[] = [];
  state.quiet = true;
  try {
    scope = scopeFor(member);
    options = optionsIn(scope, member.mock);
    if (options) {
      const ledger = ledgerOf(scope, member);
      if (kind === 'call' || kind === 'construction') settleAsMember(scope, member, ledger);
      else if (member.depth > 1) settleAsMember(scope, member.parent!, ledgerOf(scope, member.parent!));
      invocation = appendToLog(scope, member, kind, args);
      if (claimSite(ledger)) detailsOf(invocation).site = captureStack(entry);
      keepArguments(scope, ledger, invocation);
      expectation = findAnswerer(scope, invocation, captures);
    }
  } finally {
    state.quiet = false;
  }
  if (!invocation) return runOriginal({ member, kind, args }, receiver);

  try {
    const answer = expectation
      ? answerWith(scope, invocation, expectation, captures, receiver)
      : answerWithout(scope, invocation, options!, receiver);
    const result = asResult(scope, invocation, answer, receiver);
    invocation.outcome = 'return';
    invocation.result = result;
    if (kind === 'call' && typeof result === 'object' && result && state.runner?.watchesPromises)
      watchPromise(invocation, result);
    return result;
  } catch (error) {
    invocation.outcome = 'throw';
    invocation.result = error;
    throw error;
  } finally {
    notifyWaiters(scope, invocation);
    invocation.compact();
  }
}
