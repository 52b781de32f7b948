import { createError, MisuseError } from '../../base/errors.js';
import { quietly } from '../../base/mode.js';
import { isObject } from '../../base/values.js';
import { candidatesIn } from '../../indexes/log-index.js';
import { isLookalike } from '../../matching/pattern.js';
import type { Expectation } from '../../model/expectation.js';
import { indexAfter, type Invocation } from '../../model/invocation.js';
import { isPatchedObject } from '../../model/member.js';
import type { Problem } from '../../model/problem.js';
import { memberOf } from '../../model/registry.js';
import type { Scope } from '../../model/scope.js';
import { sidesOf, wouldMatch } from '../../report/closest.js';
import { harmlessly } from '../../report/difference.js';
import { errorFor } from '../../report/error.js';
import { lookalikeMessage, thrownMockMessage, unattributedMessage } from '../../report/misuse.js';
import { failedTestNote, unmetStubNote } from '../../report/note.js';
import { paragraphs } from '../../report/phrases.js';
import { unfinishedMessage, unmetMessage, unusedReadMessage } from '../../report/unmet.js';
import { isUnmet } from '../scope/unmet.js';

/**
 * Why an unused `never()` or `thenFail()` stub proves nothing: a call that nearly matched it, or that may be this
 * test's, went past it.
 */
function whyInconclusive(scope: Scope, { pattern, order, uses }: Expectation): string | undefined {
  if (uses > 0) return undefined;
  const since = (log: Invocation[] = []): Invocation[] => {
    const candidates = candidatesIn(log, pattern);
    return candidates.slice(indexAfter(candidates, order));
  };
  const unattributed = since(scope.log.unattributed).find((each) => wouldMatch(pattern, each));
  if (unattributed) return unattributedMessage(unattributed);
  if (!pattern.args.some(isObject)) return undefined;
  const lookalike = since(scope.log.invocations).find(
    (each) => harmlessly(() => isLookalike(pattern, each)) && !wouldMatch(pattern, each),
  );
  return lookalike && lookalikeMessage(pattern, lookalike);
}

export function unmetProblems(scope: Scope, expectations: Expectation[]): Problem[] {
  const problems: Problem[] = [];
  for (const expectation of expectations) {
    if (expectation.isWithdrawn()) continue;
    const { site, pattern } = expectation;
    const { member } = pattern;
    if (expectation.steps.length === 0) {
      problems.push({ member, site, text: () => unfinishedMessage(expectation), isMisuse: true });
    } else if (isUnmet(scope, expectation)) {
      problems.push({
        member,
        site,
        text: () => unmetMessage(expectation, scope),
        unmet: pattern,
        sides: () => sidesOf(pattern, scope.log.invocations),
      });
    } else if (expectation.forbids()) {
      const reason = whyInconclusive(scope, expectation);
      if (reason) problems.push({ member, site, text: () => reason, isMisuse: true });
    }
  }
  return problems;
}

/** Everything that would fail the scope if it ended now. Violations lead: they tend to cause the rest. */
function findProblems(scope: Scope): Problem[] {
  const problems = scope.problems.violations.concat(unmetProblems(scope, scope.stubs.expectations));
  for (const { strictLookup: read, role } of scope.stubs.members.values()) {
    if (read && role === 'unknown') {
      problems.push({ member: read.member, site: read.details?.site, text: () => unusedReadMessage(read) });
    }
  }
  scope.log.waiters?.forEach((waiter) => problems.push(waiter.problem()));
  return problems;
}

/** The error that a test which has passed so far must fail with, if any. */
export function checkScope(scope: Scope, runnerNote?: string): Error | undefined {
  return quietly(() => {
    const problems = findProblems(scope);
    const isUnexplained = problems.length > 0 && problems.every(({ unmet }) => unmet);
    return errorFor(
      problems,
      scope.problems.violationsLeftOut,
      paragraphs(runnerNote, isUnexplained && unmetStubNote(scope, problems[0]!.text())),
    );
  });
}

/** What to add to the report of a test that has failed by itself with the `reported` messages. */
export function noteFor(scope: Scope, reported: string[]): string | undefined {
  const raised = scope.problems.violations.concat(scope.problems.thrownMisuse ?? []);
  return quietly(() => failedTestNote(scope, reported, raised, unreported(raised, reported)));
}

/**
 * The violations and unfinished stubs in a block's own code. Their texts are made now, since the block's scope is
 * about to be cleared.
 */
export function blockProblems(scope: Scope): Problem[] {
  return quietly(() =>
    [...scope.problems.violations, ...unmetProblems(scope, scope.stubs.expectations)].map((problem) => {
      const text = problem.text();
      return { ...problem, text: () => text };
    }),
  );
}

export function unreportedError(problems: Problem[], reported: string[]): Error | undefined {
  return errorFor(unreported(problems, reported));
}

function unreported(problems: Problem[], reported: string[]): Problem[] {
  return problems.filter((problem) => !reported.some((message) => message.includes(problem.text())));
}

export function errorForThrownMock(thrown: unknown): Error | undefined {
  const member = memberOf(thrown);
  return member && !isPatchedObject(member)
    ? createError(MisuseError, quietly(thrownMockMessage, member), member.mock.site)
    : undefined;
}
