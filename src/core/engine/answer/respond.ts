import { isObject, type AnyFunction } from '../../base/values.js';
import type { Invocation } from '../../model/invocation.js';
import type { Answerer } from '../../model/ledger.js';
import { memberOf } from '../../model/registry.js';
import { optionsIn, type Scope } from '../../model/scope.js';
import { currentScope } from '../../model/state.js';
import {
  closedEarlyMessage,
  excessMessage,
  forbiddenMessage,
  unexpectedMessage,
} from '../../report/violations.js';
import { commitCaptures } from '../scope/captures.js';
import { violation } from '../scope/violation.js';
import { pendingAnswer } from './answerer.js';
import { runAnswer } from './answers.js';
import { chainedResult } from './chains.js';
import { runOriginal } from './original.js';
import { answerUnstubbed, NOTHING, tolerantAnswer } from './unstubbed.js';

function answerWith(
  scope: Scope,
  invocation: Invocation,
  { expectation, captures }: Answerer,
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
  const closedEarly = expectation.action?.replayed();
  if (closedEarly)
    throw violation(scope, invocation.member, (site) => closedEarlyMessage(invocation, closedEarly, site));
  if (captures.length > 0) commitCaptures(scope, captures);
  return runAnswer(step.answer, scope, invocation, receiver);
}

function answerWithout(scope: Scope, invocation: Invocation, receiver: unknown): unknown {
  const options = optionsIn(scope, invocation.member.mock)!;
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

/** Gives the invocation its answer, or throws the violation that it is. */
export function respond(
  scope: Scope,
  invocation: Invocation,
  answerer: Answerer | undefined,
  receiver: unknown,
): unknown {
  const answer = answerer
    ? answerWith(scope, invocation, answerer, receiver)
    : answerWithout(scope, invocation, receiver);
  return asResult(scope, invocation, answer, receiver);
}

/** Answers the library itself, or a matcher that it runs, with nothing logged, counted or refused. */
export function respondQuietly(invocation: Invocation, receiver: unknown): unknown {
  if (invocation.member.mock.isSpy) return runOriginal(invocation, receiver);
  const scope = currentScope();
  const answer = pendingAnswer(scope, invocation);
  let result: unknown = NOTHING;
  if (answer) result = runAnswer(answer, scope, invocation, receiver);
  else if (invocation.kind !== 'assignment')
    result = answerUnstubbed(scope, invocation, invocation.member.mock.options!, receiver);
  return asResult(scope, invocation, result === NOTHING ? tolerantAnswer(invocation) : result, receiver);
}
