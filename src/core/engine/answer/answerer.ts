import type { Answer } from '../../model/answer.js';
import type { Invocation } from '../../model/invocation.js';
import { type Answerer, queueOf } from '../../model/member-state.js';
import { findMemberState, outerScope } from '../../model/member-states.js';
import type { Scope } from '../../model/scope.js';
import { state } from '../../model/state.js';
import { threwMessage } from '../../report/violations.js';
import { violation } from '../scope/violation.js';

const NEAR_MISSES_KEPT = 50;

function search(scope: Scope, invocation: Invocation): Answerer | undefined {
  const { member, kind } = invocation;
  let hasStubs = false;
  for (let holder: Scope | undefined = scope; holder; holder = outerScope(holder, member)) {
    const queue = queueOf(findMemberState(holder, member), kind);
    const found = queue?.find(invocation);
    if (found) return found;
    hasStubs ||= queue !== undefined;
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

/** What a stub would answer, with no step taken. */
export function pendingAnswer(scope: Scope, invocation: Invocation): Answer | undefined {
  const stub = findAnswerer(scope, invocation)?.expectation;
  if (stub) state.audit?.noteRead(stub);
  return stub?.currentStep()?.answer;
}
