import { createError, MisuseError, VerificationError, withSides } from '../base/errors.js';
import type { Problem } from '../model/problem.js';
import { formatProblems } from './report.js';

/** One error for all the problems, or none if there are none. */
export function errorFor(problems: Problem[], leftOut = 0): Error | undefined {
  const [first] = problems;
  if (!first) return undefined;
  const type = problems.some((problem) => problem.isMisuse) ? MisuseError : VerificationError;
  return withSides(createError(type, formatProblems(problems, leftOut), first.site), first.sides?.());
}
