import { createError, MisuseError } from '../../base/errors.js';
import { quietly } from '../../base/mode.js';
import type { Doubt } from '../../model/doubt.js';
import type { Expectation } from '../../model/expectation.js';
import { isPatchedObject, isWithin, type Member } from '../../model/member.js';
import { memberOf } from '../../model/registry.js';
import type { Problem } from '../../model/scope-data.js';
import type { Scope } from '../../model/scope.js';
import { sidesOf } from '../../report/closest.js';
import { doubtMessage, swallowedMessage } from '../../report/doubts.js';
import { thrownMockMessage } from '../../report/misuse.js';
import { failedTestNote, unmetStubNote } from '../../report/note.js';
import { paragraphs } from '../../report/phrases.js';
import { errorFor, formatProblems } from '../../report/report.js';
import { unfinishedMessage, unmetMessage, unusedReadMessage } from '../../report/unmet.js';
import { allMetMessage } from '../../report/verification.js';
import { scopeFor } from '../scope/ownership.js';
import { isUnmet } from '../scope/unmet.js';
import { doubtAboutBan, doubtAboutStub, failUnlessWarned } from './proof.js';
import type { Verdict } from './verdict.js';

function inconclusiveProblem(stub: Expectation, doubt: Doubt | undefined): Problem | undefined {
  const text = doubt && failUnlessWarned(doubtMessage(doubt), stub.site, doubt.isDecisive);
  return text
    ? { member: stub.pattern.member, site: stub.site, text: () => text, isMisuse: true }
    : undefined;
}

/** The bans of the blocks around a test hold in that test too. */
function sharedBanProblems(test: Scope): Problem[] {
  const problems: Problem[] = [];
  for (let block = test.parent; block && test.log.invocations.length > 0; block = block.parent) {
    for (const stub of block.stubs.expectations) {
      const problem =
        stub.forbids() && !stub.isWithdrawn() && inconclusiveProblem(stub, doubtAboutBan(test, stub, true));
      if (problem) problems.push(problem);
    }
  }
  return problems;
}

/** An error of ours that the code has caught, in a scope that has no other problem. */
function swallowedProblems({ problems: { thrownMisuse } }: Scope): Problem[] {
  const text = thrownMisuse && failUnlessWarned(swallowedMessage(thrownMisuse.text()), thrownMisuse.site);
  return text ? [{ ...thrownMisuse, text: () => text, isMisuse: true }] : [];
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
    } else {
      const problem = inconclusiveProblem(expectation, doubtAboutStub(scope, expectation));
      if (problem) problems.push(problem);
    }
  }
  return problems;
}

/** Everything that would fail the scope if it ended now. Violations lead: they tend to cause the rest. */
function findProblems(scope: Scope): Problem[] {
  const problems = scope.problems.violations.concat(
    unmetProblems(scope, scope.stubs.expectations),
    sharedBanProblems(scope),
  );
  for (const { strictLookup: read, role } of scope.stubs.members.values()) {
    if (read && role === 'unknown') {
      problems.push({ member: read.member, site: read.details?.site, text: () => unusedReadMessage(read) });
    }
  }
  scope.log.waiters?.forEach((waiter) => problems.push(waiter.problem()));
  return problems.length > 0 ? problems : swallowedProblems(scope);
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
    [
      ...scope.problems.violations,
      ...unmetProblems(scope, scope.stubs.expectations),
      ...swallowedProblems(scope),
    ].map((problem) => {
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
