import { createError, MisuseError, VerificationError } from '../errors.js';
import type { Site } from '../location.js';
import { formatProblems } from '../messages/report.js';
import type { Member } from '../mock/member.js';

/** One reason for a test to fail. */
export interface Problem {
  member: Member;
  /** Lazy, because a report shows only the first few of what may be thousands. */
  text(): string;
  /** The line that the runner's code frame should show. */
  site: Site | undefined;
  isMisuse?: boolean;
}

/** One error for all the problems, or none if there are none. */
export function errorFor(problems: Problem[], leftOut = 0): Error | undefined {
  const [first] = problems;
  if (!first) return undefined;
  const type = problems.some((problem) => problem.isMisuse) ? MisuseError : VerificationError;
  return createError(type, formatProblems(problems, leftOut), first.site);
}
