import { createError, MisuseError, VerificationError, withSides } from '../base/errors.js';
import type { Problem } from '../model/problem.js';
import { paragraphs } from './phrases.js';
import { formatProblems } from './report.js';

/** One error for all the problems, or none if there are none. */
export function errorFor(problems: Problem[], leftOut = 0, note?: string): Error | undefined {
  const [first] = problems;
  if (!first) return undefined;
  const type = problems.some((problem) => problem.isMisuse) ? MisuseError : VerificationError;
  return withSides(
    createError(type, paragraphs(formatProblems(problems, leftOut), note), first.site),
    first.sides?.(),
  );
}
