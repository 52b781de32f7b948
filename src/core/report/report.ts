import type { Problem } from '../model/problem.js';
import type { Scope } from '../model/scope.js';
import { candidatesFor, closestExpectation } from './closest.js';
import { asCode, indent, lines, paragraphs, placeLine, plural } from './phrases.js';

const PROBLEMS_SHOWN = 4;
const NOTES_SHOWN = 3;

function leftOutLine(amount: number): string | false {
  return amount > 0 && `… and ${plural(amount, 'more problem')}.`;
}

export function formatProblems(problems: Problem[], leftOut: number): string {
  const total = problems.length + leftOut;
  if (total === 1) return problems[0]!.text();
  const shown = problems.slice(0, PROBLEMS_SHOWN);
  return paragraphs(
    `${plural(total, 'problem')} with mocks`,
    ...shown.map((problem, index) => `${index + 1}) ${problem.text()}`),
    leftOutLine(total - shown.length),
  );
}

/** The violations and near misses of a test that has failed by itself, which are often the cause. */
export function failedTestNote(scope: Scope, violations: Problem[]): string | undefined {
  const notes = violations.slice(0, NOTES_SHOWN).map((problem) => problem.text());
  // On a strict mock a miss is a violation, which has said all this already.
  for (const miss of scope.nearMisses
    .filter(({ outcome }) => outcome !== 'throw')
    .slice(0, NOTES_SHOWN - notes.length)) {
    const nearest = closestExpectation(miss, candidatesFor(scope, miss));
    if (nearest)
      notes.push(lines(`No stub matched: ${asCode(miss)}`, placeLine('at', miss.details?.site), nearest));
  }
  if (notes.length === 0) return undefined;
  return paragraphs(
    'The mocks noticed this, which may be the cause:',
    ...notes.map(indent),
    leftOutLine(violations.length - NOTES_SHOWN),
  );
}
