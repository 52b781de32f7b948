import { isWithin, type Member } from '../../model/member.js';
import { formatProblems } from '../../report/report.js';
import { allMetMessage } from '../../report/verification.js';
import { scopeFor } from '../scope/ownership.js';
import { unmetProblems } from './check.js';
import type { Verdict } from './verdict.js';

/** Whether the subject's stubs and actions are satisfied so far, with no violation. */
export function judgeExpectations(subject: Member): Verdict {
  const scope = scopeFor(subject);
  const isOwn = ({ member }: { member: Member | undefined }): boolean =>
    member !== undefined && isWithin(member, subject);
  const stubs = scope.stubs.expectations.filter(({ pattern }) => isOwn(pattern));
  const problems = [...scope.problems.violations.filter(isOwn), ...unmetProblems(scope, stubs)];
  const pass = problems.length === 0;
  return { pass, explain: () => (pass ? allMetMessage(subject) : formatProblems(problems, 0)) };
}
