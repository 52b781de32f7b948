import { isObject, type AnyFunction } from '../../base/values.js';
import { NOTHING } from '../../model/answer.js';
import { detailsOf, type Invocation } from '../../model/invocation.js';
import type { Answerer } from '../../model/ledger.js';
import { ledgerOf } from '../../model/ledgers.js';
import { isProperty } from '../../model/member.js';
import { memberOf } from '../../model/registry.js';
import { isReserved } from '../../model/reserved-names.js';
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
import { chainedResult, completeChain } from './chains.js';
import { runOriginal } from './original.js';
import { answerUnstubbed, tolerantAnswer } from './unstubbed.js';

function answerWith(scope: Scope, invocation: Invocation, { expectation, captures }: Answerer): unknown {
  const step = expectation.takeStep();
  if (!step || step.answer.type === 'fail') {
    if (scope.ended) return tolerantAnswer(invocation);
    throw violation(scope, invocation.member, (site) =>
      step
        ? forbiddenMessage(invocation, expectation, site)
        : excessMessage(invocation, expectation, scope, site),
    );
  }
  if (expectation.end) {
    // Counts and captors wait for the end of the chain.
    detailsOf(invocation).claim = expectation;
    return chainedResult(scope, invocation);
  }
  if (expectation.pattern.via) completeChain(expectation, invocation);
  if (expectation.isRequired()) invocation.standing = 'accounted';
  const closedEarly = expectation.action?.replayed();
  if (closedEarly)
    throw violation(scope, invocation.member, (site) => closedEarlyMessage(invocation, closedEarly, site));
  if (captures.length > 0) commitCaptures(scope, captures);
  return runAnswer(step.answer, scope, invocation);
}

/** Drop-in mocks have the names that tools probe as ordinary members, as they do in the other libraries. */
function isProbe({ member }: Invocation): boolean {
  return member.mock.habits !== undefined && isProperty(member) && isReserved(member.parent!, member.key);
}

function answerWithout(scope: Scope, invocation: Invocation): unknown {
  const options = optionsIn(scope, invocation.member.mock)!;
  const result = answerUnstubbed(scope, invocation, options);
  if (result !== NOTHING) return result;
  if (isProbe(invocation)) {
    invocation.standing = 'incidental';
    return tolerantAnswer(invocation);
  }
  invocation.isMiss = true;
  ledgerOf(scope, invocation.member).lastMiss = invocation;
  // A test that has ended can no longer fail, and an error in its left-over work could fail another.
  if (!options.strict || scope.ended) return tolerantAnswer(invocation);
  throw violation(scope, invocation.member, (site) => unexpectedMessage(invocation, scope, site));
}

function asResult(scope: Scope, invocation: Invocation, answer: unknown): unknown {
  if (invocation.kind !== 'construction' || isObject(answer)) return answer;
  const newTarget = invocation.receiver as AnyFunction;
  // Through `super()`, the result becomes the subclass's `this`, and must have its methods.
  if (!memberOf(newTarget) || invocation.member.mock.habits)
    return Object.create(newTarget.prototype as object);
  return chainedResult(scope, invocation);
}

/** Gives the invocation its answer, or throws the violation that it is. */
export function respond(scope: Scope, invocation: Invocation, answerer: Answerer | undefined): unknown {
  const answer = answerer ? answerWith(scope, invocation, answerer) : answerWithout(scope, invocation);
  return asResult(scope, invocation, answer);
}

/** Answers the library itself, or a matcher that it runs, with nothing logged, counted or refused. */
export function respondQuietly(invocation: Invocation): unknown {
  const { mock } = invocation.member;
  if (mock.isSpy) return runOriginal(invocation, invocation.receiver);
  const scope = currentScope();
  const answer = pendingAnswer(scope, invocation);
  let result: unknown = NOTHING;
  if (answer) result = runAnswer(answer, scope, invocation);
  else if (invocation.kind !== 'assignment') result = answerUnstubbed(scope, invocation, mock.options!);
  return asResult(scope, invocation, result === NOTHING ? tolerantAnswer(invocation) : result);
}
