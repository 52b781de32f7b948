import { quietly } from '../../base/mode.js';
import { NOTHING } from '../../model/answer.js';
import { backingOf } from '../../model/backing.js';
import type { Expectation } from '../../model/expectation.js';
import { infoOf } from '../../model/info.js';
import { detailsOf, type Invocation, isCall } from '../../model/invocation.js';
import type { Answerer } from '../../model/member-state.js';
import { findMemberState, hasStubWithin, memberStateOf } from '../../model/member-states.js';
import { isProperty } from '../../model/member.js';
import type { Options } from '../../model/options.js';
import { valueOf } from '../../model/registry.js';
import { isReserved } from '../../model/reserved-names.js';
import { optionsIn, type Scope } from '../../model/scope.js';
import { state, currentScope } from '../../model/state.js';
import { wouldMatch } from '../../report/closest.js';
import { excessMessage, forbiddenMessage, unexpectedMessage } from '../../report/violations.js';
import { commitCaptures, violation } from '../scope/violation.js';
import { findAnswerer } from './answerer.js';
import { runAnswer } from './answers.js';
import { completeChain, instanceFor, startOfChain } from './results.js';

function emptyAnswer(invocation: Invocation): unknown {
  return invocation.member.mock.dialect.emptyAnswer(invocation);
}

/** The answer of an assigned field, `values`, a spy's original, `defaults` or `fallback`, in that order. Or `NOTHING`. */
function answerUnstubbed(scope: Scope, invocation: Invocation, options: Options): unknown {
  const { member, kind } = invocation;
  const backing = backingOf(member);
  if (kind === 'read') {
    if (hasStubWithin(scope, member)) return valueOf(member);
    const stored = backing.storedValue(scope, member);
    if (stored !== NOTHING) return stored;
  }
  const answer = backing.answer(scope, invocation, options);
  return answer === NOTHING && options.fallback && isCall(invocation)
    ? options.fallback(infoOf(invocation))
    : answer;
}

/** The stub has no step left for the invocation, or its step is `thenFail()`. */
function refuse(
  scope: Scope,
  invocation: Invocation,
  expectation: Expectation,
  isForbidden: boolean,
): unknown {
  if (scope.ended) return emptyAnswer(invocation);
  throw violation(scope, invocation.member, (site) =>
    isForbidden
      ? forbiddenMessage(invocation, expectation, site)
      : excessMessage(invocation, expectation, scope, site),
  );
}

/** Overriding a default from `beforeEach` is a use of it. */
function noteOverridden(scope: Scope, invocation: Invocation, { stage }: Expectation): void {
  const memberState = findMemberState(scope, invocation.member);
  if (!memberState?.defaults) return;
  memberState.defaults = memberState.defaults.filter((each) => {
    const stub = each.end ?? each;
    stub.wasOverridden ||= stub.stage < stage && quietly(wouldMatch, each.pattern, invocation);
    return !stub.wasOverridden && (stub.uses === 0 || !stub.isSatisfied());
  });
}

function answerWith(scope: Scope, invocation: Invocation, { expectation, captures }: Answerer): unknown {
  const step = expectation.takeStep();
  if (!step || step.answer.type === 'fail') return refuse(scope, invocation, expectation, step !== undefined);
  if (expectation.end) {
    // This is `db.table()` in a stub of `db.table().first()`. Counts and captors wait for `first()`.
    detailsOf(invocation).creditedTo = expectation;
    return startOfChain(scope, invocation);
  }
  if (expectation.stage > 1) noteOverridden(scope, invocation, expectation);
  if (expectation.pattern.via) completeChain(expectation, invocation);
  if (expectation.isRequired()) invocation.status = 'verified';
  const explain = expectation.action?.replay(invocation);
  if (explain) throw violation(scope, invocation.member, explain);
  if (captures.length > 0) commitCaptures(scope, captures);
  return step.answer.type === 'return' ? step.answer.value : runAnswer(step.answer, scope, invocation);
}

/**
 * Whether a tool has probed a name such as `nodeType`. Drop-in mocks have such names as ordinary members, as in
 * the other libraries.
 */
function isProbe({ member }: Invocation): boolean {
  return (
    !member.mock.dialect.hidesProbedNames && isProperty(member) && isReserved(member.parent!, member.key)
  );
}

/** Whether an action matches the invocation, but is used up, blocked or closed. Only a stub may answer in its place. */
function isRefusedByScript(scope: Scope, invocation: Invocation): boolean {
  const refuses = (action: Expectation): boolean =>
    !action.isWithdrawn() &&
    action.currentStep()?.answer.type !== 'fallThrough' &&
    wouldMatch(action.pattern, invocation);
  return (
    findMemberState(scope, invocation.member)?.actions?.some((action) => quietly(refuses, action)) === true
  );
}

function answerWithout(scope: Scope, invocation: Invocation): unknown {
  const options = optionsIn(scope, invocation.member.mock)!;
  const result = isRefusedByScript(scope, invocation) ? NOTHING : answerUnstubbed(scope, invocation, options);
  if (result !== NOTHING) return result;
  if (isProbe(invocation)) {
    invocation.status = 'incidental';
    return emptyAnswer(invocation);
  }
  invocation.isMiss = true;
  memberStateOf(scope, invocation.member).lastMiss = invocation;
  // A test that has ended can no longer fail, and an error in its left-over work could fail another.
  if (!options.strict || scope.ended) return emptyAnswer(invocation);
  throw violation(scope, invocation.member, (site) => unexpectedMessage(invocation, scope, site));
}

function asResult(scope: Scope, invocation: Invocation, answer: unknown): unknown {
  return invocation.kind === 'construction' ? instanceFor(scope, invocation, answer) : answer;
}

/** Gives the invocation its answer, or throws the violation that it is. */
export function respond(scope: Scope, invocation: Invocation, answerer: Answerer | undefined): unknown {
  const answer = answerer ? answerWith(scope, invocation, answerer) : answerWithout(scope, invocation);
  return asResult(scope, invocation, answer);
}

/** Answers the library itself, or a matcher that it runs, with nothing logged, counted or refused. */
export function respondQuietly(invocation: Invocation): unknown {
  const { mock } = invocation.member;

  const scope = currentScope();
  const stub = findAnswerer(scope, invocation)?.expectation;
  const answer = stub?.currentStep()?.answer;
  if (stub && invocation.kind === 'read') stub.wasShown = true;
  if (stub) state.audit?.noteRead(stub);
  let result: unknown = NOTHING;
  if (answer) result = runAnswer(answer, scope, invocation);
  else if (invocation.kind !== 'assignment') result = answerUnstubbed(scope, invocation, mock.options!);
  return asResult(scope, invocation, result === NOTHING ? emptyAnswer(invocation) : result);
}
