import type { Expectation } from '../../model/expectation.js';
import { findMemberState } from '../../model/member-states.js';
import type { Pattern } from '../../model/pattern.js';
import type { Scope } from '../../model/scope.js';
import { leniencyIn } from '../../model/state.js';

/** A stub from `beforeEach` is excused by `lenient: 'beforeEach'` only while no call has missed it. */
function wasNearlyUsed(scope: Scope, expectation: Expectation): boolean {
  if (!expectation.isFromBeforeEach || !expectation.isIdle()) return false;
  if (leniencyIn(scope, expectation.pattern.member.mock) !== 'beforeEach') return false;
  for (let pattern: Pattern | undefined = expectation.pattern; pattern; pattern = pattern.via) {
    if ((findMemberState(scope, pattern.member)?.lastMiss?.order ?? 0) > expectation.order) return true;
  }
  return false;
}

export function isUnmet(scope: Scope, expectation: Expectation): boolean {
  return !expectation.isWithdrawn() && (!expectation.isSatisfied() || wasNearlyUsed(scope, expectation));
}
