import { isWithin, type Member } from '../../model/member.js';
import { formatProblems } from '../../report/report.js';
import { allMetMessage } from '../../report/verification.js';
import { scopeFor } from '../scope/ownership.js';
import { unmetProblems } from './check.js';
import type { Verdict } from './verdict.js';

/** Whether the subject's stubs and actions are satisfied so far, with no violation. */
export function judgeExpectations(subject: Member): Verdict {
  const scope = scopeFor(subject);
  const all = [...scope.problems.violations, ...unmetProblems(scope, scope.stubs.expectations)];
  const problems = all.filter(({ member }) => isWithin(member, subject));
  const pass = problems.length === 0;
  return { pass, explain: () => (pass ? allMetMessage(subject) : formatProblems(problems, 0)) };
}
