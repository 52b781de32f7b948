import { matchPattern } from '../../matching/pattern.js';
import type { Answer } from '../../model/answer.js';
import type { Invocation } from '../../model/invocation.js';
import { queueName, type Answerer } from '../../model/ledger.js';
import { findLedger, outerScope } from '../../model/ledgers.js';
import type { Scope } from '../../model/scope.js';
import { threwMessage } from '../../report/violations.js';
import { violation } from '../scope/violation.js';

const NEAR_MISSES_KEPT = 3;

function exceptionTo(found: Answerer, invocation: Invocation): Answerer {
  const expectation = found.expectation.exceptions!.find(
    (each) => each.canAnswer() && matchPattern(each.pattern, invocation, 'at the call'),
  );
  return expectation ? { expectation, captures: [] } : found;
}

function search(scope: Scope, invocation: Invocation): Answerer | undefined {
  const { member, kind } = invocation;
  let hasStubs = false;
  for (let holder: Scope | undefined = scope; holder; holder = outerScope(holder, member)) {
    const queue = findLedger(holder, member)?.[queueName(kind)];
    const found = queue?.find(invocation);
    if (found) return found.expectation.exceptions ? exceptionTo(found, invocation) : found;
    hasStubs ||= queue !== undefined;
  }
  if (hasStubs && invocation.order > 0 && scope.nearMisses.length < NEAR_MISSES_KEPT)
    scope.nearMisses.push(invocation);
  return undefined;
}

/** The stub or action that answers: this scope's, then those of the blocks around it. */
export function findAnswerer(scope: Scope, invocation: Invocation): Answerer | undefined {
  try {
    return search(scope, invocation);
  } catch (error) {
    throw violation(scope, invocation.member, (site) => threwMessage('A matcher', invocation, error, site));
  }
}

/** What a stub would answer, with no step taken. */
export function pendingAnswer(scope: Scope, invocation: Invocation): Answer | undefined {
  return findAnswerer(scope, invocation)?.expectation.currentStep()?.answer;
}
