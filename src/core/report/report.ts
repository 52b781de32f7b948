import type { Problem } from '../model/problem.js';
import { outermostScope, type Scope } from '../model/scope.js';
import { candidatesFor, closestExpectation, wouldMatch } from './closest.js';
import { asCode, indent, lines, paragraphs, placeLine, plural } from './phrases.js';
import { cut } from './print.js';

const PROBLEMS_SHOWN = 4;
const NOTES_SHOWN = 3;
const MISSES_SEARCHED = 200;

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

/** For a suite that has moved in, and in which one test leant on a stub of another. */
function endedStubNote(scope: Scope): string | undefined {
  const { endedStubs } = outermostScope(scope);
  const misses = endedStubs ? scope.log.filter(({ isMiss }) => isMiss).slice(-MISSES_SEARCHED) : [];
  for (const miss of misses) {
    const ended = endedStubs!
      .of(miss.member.mock)
      .findLast(
        ({ test, expectation }) =>
          test.ended && !expectation.isRetired() && wouldMatch(expectation.pattern, miss),
      );
    if (!ended) continue;
    return lines(
      `No stub answered: ${asCode(miss)}`,
      placeLine('at', miss.details?.site),
      `A stub of an earlier test would have: ${asCode(ended.expectation.pattern)}`,
      placeLine('declared at', ended.expectation.site),
      `  in the test "${cut(ended.test.name, 200)}"`,
      'Stubs end with their test. Declare it in this test, or in beforeEach.',
    );
  }
  return undefined;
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
  const ended = endedStubNote(scope);
  if (ended) notes.unshift(ended);
  if (notes.length === 0) return undefined;
  return paragraphs(
    'The mocks noticed this, which may be the cause:',
    ...notes.map(indent),
    leftOutLine(violations.length - NOTES_SHOWN),
  );
}
