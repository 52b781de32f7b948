import { formatProblems } from '../messages/report.js';
import { allMetMessage } from '../messages/verification.js';
import { isWithin, type Member } from '../mock/member.js';
import { unmetProblems } from '../scope/check.js';
import { scopeFor } from '../scope/ownership.js';
import type { Verdict } from './verdict.js';

/** Whether the subject's stubs and actions are satisfied so far, with no violation. */
export function judgeExpectations(subject: Member): Verdict {
  const scope = scopeFor(subject);
  const all = [...scope.violations, ...unmetProblems(scope, scope.expectations)];
  const problems = all.filter(({ member }) => isWithin(member, subject));
  const pass = problems.length === 0;
  return { pass, explain: () => (pass ? allMetMessage(subject) : formatProblems(problems, 0)) };
}
