import type { Expectation } from '../../model/expectation.js';
import { findMemberState } from '../../model/member-states.js';
import type { Pattern } from '../../model/pattern.js';
import type { Problem } from '../../model/scope-data.js';
import type { Scope } from '../../model/scope.js';
import { leniencyIn } from '../../model/state.js';
import { sidesOf } from '../../report/closest.js';
import { unfinishedMessage, unmetMessage } from '../../report/unmet.js';

/** A stub from `beforeEach` is excused by `lenient: 'beforeEach'` only while no call has missed it. */
function wasNearlyUsed(scope: Scope, expectation: Expectation): boolean {
  if (!expectation.isFromBeforeEach || !expectation.isIdle()) return false;
  if (leniencyIn(scope, expectation.pattern.member.mock) !== 'beforeEach') return false;
  for (let pattern: Pattern | undefined = expectation.pattern; pattern; pattern = pattern.via) {
    if ((findMemberState(scope, pattern.member)?.lastMiss?.order ?? 0) > expectation.order) return true;
  }
  return false;
}

function isUnmet(scope: Scope, expectation: Expectation): boolean {
  return !expectation.isWithdrawn() && (!expectation.isSatisfied() || wasNearlyUsed(scope, expectation));
}

export function unmetProblems(scope: Scope, expectations: Expectation[]): Problem[] {
  const problems: Problem[] = [];
  for (const expectation of expectations) {
    const { site, pattern } = expectation;
    const { member } = pattern;
    if (expectation.steps.length === 0 && !expectation.isWithdrawn()) {
      problems.push({ member, site, text: () => unfinishedMessage(expectation), isMisuse: true });
    } else if (isUnmet(scope, expectation)) {
      problems.push({
        member,
        site,
        text: () => unmetMessage(expectation, scope),
        unmet: pattern,
        sides: () => sidesOf(pattern, scope.log.invocations),
      });
    }
  }
  return problems;
}

/** The problem with its text made now, for when the stubs and the log are about to go. */
export function settled(problem: Problem): Problem {
  const [text, sides] = [problem.text(), problem.sides?.()];
  return { ...problem, text: () => text, sides: () => sides };
}
