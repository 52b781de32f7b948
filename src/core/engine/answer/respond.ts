import { quietly } from '../../base/mode.js';
import { orNothing } from '../../base/values.js';
import { captors } from '../../matching/captures.js';
import { matchPattern, wouldMatch } from '../../matching/pattern.js';
import { NOTHING } from '../../model/answer.js';
import { backingOf } from '../../model/backing.js';
import type { Expectation, Meant } from '../../model/expectation.js';
import { infoOf } from '../../model/info.js';
import { detailsOf, type Invocation, isCall } from '../../model/invocation.js';
import type { Answerer } from '../../model/member-state.js';
import { findMemberState, hasStubWithin, memberStateOf } from '../../model/member-states.js';
import type { Options } from '../../model/options.js';
import { valueOf } from '../../model/registry.js';
import { hasReservedName } from '../../model/reserved-names.js';
import { optionsIn, type Scope } from '../../model/scope.js';
import { currentScope } from '../../model/state.js';
import { meantNote } from '../../report/doubts.js';
import { paragraphs } from '../../report/phrases.js';
import { excessMessage, unexpectedMessage } from '../../report/violations.js';
import { commitCaptures, violation } from '../scope/violation.js';
import { answerOf, findAnswerer } from './answerer.js';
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

/** The stub or action has no room for the invocation. `meant` is a call that it counted although it did not answer it. */
export function refuse(
  scope: Scope,
  invocation: Invocation,
  limit: Expectation,
  meant: Meant | undefined,
): unknown {
  if (scope.ended) return emptyAnswer(invocation);
  throw violation(scope, invocation.member, (site) =>
    paragraphs(excessMessage(invocation, limit, scope, site), meant && meantNote(limit.pattern, meant)),
  );
}

/** A stub from `beforeEach` counts as used when a later stub answers its call, and its captors get that call too. */
function noteOverridden(scope: Scope, invocation: Invocation, { stage }: Expectation): void {
  const memberState = findMemberState(scope, invocation.member);
  if (!memberState?.defaults) return;
  memberState.defaults = memberState.defaults.filter((each) => {
    const stub = each.end ?? each;
    // The matcher of an overridden stub decides nothing, so it may throw.
    const match = (): Answerer['captures'] | undefined =>
      matchPattern(each.pattern, invocation, 'at the call');
    const captures = stub.stage < stage && orNothing(() => quietly(match));
    if (captures && !each.end) commitCaptures(scope, captures);
    stub.wasOverridden ||= Boolean(captures);
    const mayCapture = captors.areInUse && !each.pattern.isPrimitive;
    return mayCapture || (!stub.wasOverridden && (stub.uses === 0 || !stub.isSatisfied()));
  });
}

function answerWith(scope: Scope, invocation: Invocation, { expectation, captures }: Answerer): unknown {
  const step = expectation.takeStep();
  invocation.answeredBy = expectation.end ?? expectation;
  const { meant } = expectation;
  if (!step || step.answer.type === 'fail' || (meant && expectation.spareUses() < 0))
    return refuse(scope, invocation, expectation, meant?.[0]);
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
  // In the other libraries a name such as `nodeType` is an ordinary member. A tool that probes it has missed no stub.
  if (!invocation.member.mock.dialect.isNative && hasReservedName(invocation.member)) {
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
  const answer = answerOf(stub);
  if (stub && invocation.kind === 'read') stub.wasShown = true;
  let result: unknown = NOTHING;
  if (answer) result = runAnswer(answer, scope, invocation);
  else if (invocation.kind !== 'assignment') result = answerUnstubbed(scope, invocation, mock.options!);
  return asResult(scope, invocation, result === NOTHING ? emptyAnswer(invocation) : result);
}
