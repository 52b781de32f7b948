import { createError, MisuseError, VerificationError, withSides } from '../base/errors.js';
import { formatSite } from '../base/location.js';
import type { Problem } from '../model/scope-data.js';
import { state } from '../model/state.js';
import { asShortCode, lines, paragraphs, plural, withPlace } from './phrases.js';

const SHOWN_IN_FULL = 4;
const SHOWN = 10;

function inOneLine(problem: Problem): string {
  const [headline = ''] = problem.text().split('\n', 1);
  return withPlace(headline, state.settings.locations ? problem.site : undefined);
}

export function leftOutLine(amount: number): string | false {
  return amount > 0 && `… and ${plural(amount, 'more problem')}.`;
}

/** Whether the report on a refused call has shown this unmet stub already, as the closest one or in a list. */
function isNamedBy(first: Problem, { unmet, site }: Problem): boolean {
  if (first.unmet || !unmet) return false;
  const [text, place] = [first.text(), formatSite(site)];
  return place !== undefined && text.split(/[\s()]+/).includes(place) && text.includes(asShortCode(unmet));
}

/** Unmet stubs tend to share one cause, so after the first problem they get a line each. */
export function formatProblems([first, ...others]: Problem[], leftOut: number): string {
  if (!first) return '';
  const problems = [first, ...others.filter((problem) => !isNamedBy(first, problem))];
  const total = problems.length + leftOut;
  if (total === 1) return first.text();
  const isBrief = (problem: Problem, index: number): boolean => index > 0 && problem.unmet !== undefined;
  const full = problems.filter((problem, index) => !isBrief(problem, index)).slice(0, SHOWN_IN_FULL);
  const brief = problems.filter(isBrief).slice(0, SHOWN - full.length);
  return paragraphs(
    `${plural(total, 'problem')} with mocks`,
    ...full.map((problem, index) => `${index + 1}) ${problem.text()}`),
    lines(
      ...brief.map((problem, index) => `${full.length + index + 1}) ${inOneLine(problem)}`),
      leftOutLine(total - full.length - brief.length),
    ),
  );
}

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
