import type { Invocation } from '../invocation/invocation.js';
import type { Capture } from '../matching/captures.js';
import { threwMessage } from '../messages/violations.js';
import { findLedger, outerScope, queueName } from '../scope/ledger.js';
import type { Scope } from '../scope/scope.js';
import { violation } from '../scope/violation.js';
import { state } from '../state.js';
import type { Expectation } from './expectation.js';

const NEAR_MISSES_KEPT = 3;

/** The stub or action that answers: this scope's, then those of the blocks around it. */
function findExpectation(scope: Scope, invocation: Invocation): Expectation | undefined {
  const { member, kind } = invocation;
  let hasStubs = false;
  for (let holder: Scope | undefined = scope; holder; holder = outerScope(holder, member)) {
    const queue = findLedger(holder, member)?.[queueName(kind)];
    const found = queue?.find(invocation);
    if (found) return found;
    hasStubs ||= queue !== undefined;
  }
  if (hasStubs && invocation.order > 0 && scope.nearMisses.length < NEAR_MISSES_KEPT)
    scope.nearMisses.push(invocation);
  return undefined;
}

export function findAnswerer(
  scope: Scope,
  invocation: Invocation,
  captures: Capture[] | undefined,
): Expectation | undefined {
  const outer = state.captures;
  state.captures = captures;
  try {
    return findExpectation(scope, invocation);
  } catch (error) {
    throw violation(scope, invocation.member, (site) => threwMessage('A matcher', invocation, error, site));
  } finally {
    state.captures = outer;
  }
}
