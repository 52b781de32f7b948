import type { Answer } from '../../model/answer.js';
import { Expectation } from '../../model/expectation.js';
import type { Invocation } from '../../model/invocation.js';
import { type Answerer, queueOf } from '../../model/member-state.js';
import { findMemberState, outerScope } from '../../model/member-states.js';
import { inheritedBy } from '../../model/member.js';
import type { Scope } from '../../model/scope.js';
import { state } from '../../model/state.js';
import { threwMessage } from '../../report/violations.js';
import { violation } from '../scope/violation.js';

const NEAR_MISSES_KEPT = 50;

function search(scope: Scope, invocation: Invocation): Answerer | undefined {
  const { member, kind } = invocation;
  let hasStubs = false;
  const inherited = inheritedBy(member);
  let holder: Scope | undefined = scope;
  while (holder) {
    const queue = queueOf(findMemberState(holder, member), kind);
    let found = queue?.find(invocation);
    hasStubs ||= queue !== undefined;
    for (const each of inherited) {
      const other = queueOf(findMemberState(holder, each), kind)?.find(invocation);
      if (other && (!found || other.expectation.rank < found.expectation.rank)) found = other;
    }
    if (found) return found;
    holder = inherited.length > 0 ? holder.parent : outerScope(holder, member);
  }
  if (!hasStubs || invocation.order === 0) return undefined;
  if (scope.problems.nearMisses.length < NEAR_MISSES_KEPT) scope.problems.nearMisses.push(invocation);
  return undefined;
}

/** The stub or action that answers: this scope's, then those of the blocks around it. */
export function findAnswerer(scope: Scope, invocation: Invocation): Answerer | undefined {
  try {
    return search(scope, invocation);
  } catch (error) {
    throw violation(scope, invocation.member, threwMessage.bind(undefined, 'A matcher', invocation, error));
  }
}

/** What the stub would answer, with no step taken. */
export function answerOf(stub: Expectation | undefined): Answer | undefined {
  if (stub) state.audit?.noteRead(stub);
  return stub?.currentStep()?.answer;
}
