import { createError, MisuseError } from '../../base/errors.js';
import { quietly } from '../../base/mode.js';
import { isWithin, type Member } from '../../model/member.js';
import { platform } from '../../model/platform.js';
import { mockBehind } from '../../model/registry.js';
import type { Problem } from '../../model/scope-data.js';
import type { Scope } from '../../model/scope.js';
import { swallowedMessage } from '../../report/doubts.js';
import { thrownMockMessage } from '../../report/misuse.js';
import { failedTestNote, unmetStubNote } from '../../report/note.js';
import { paragraphs } from '../../report/phrases.js';
import { errorFor, formatProblems } from '../../report/report.js';
import { unusedReadMessage } from '../../report/unmet.js';
import { allMetMessage } from '../../report/verification.js';
import { scopeFor } from '../scope/ownership.js';
import { settled, unmetProblems } from '../scope/unmet.js';
import type { Verdict } from './verdict.js';

/** An error of ours that the code has caught, in a scope that has no other problem. */
function swallowedProblems({ problems: { thrownMisuse } }: Scope): Problem[] {
  return thrownMisuse
    ? [{ ...thrownMisuse, text: () => swallowedMessage(thrownMisuse.text()), isMisuse: true }]
    : [];
}

/**
 * The members that the code has only read, and that their declared type shows to be data. Asking for a type may start
 * the compiler, so this is for a scope that has no other problem.
 */
export function bareReadProblems(scope: Scope, reads = scope.problems.bareReads): Problem[] {
  const isInSetUp = scope.kind === 'block';
  // Loading a module reads the functions that its tests call later.
  const bare = [...(reads ?? [])].filter(
    ([member, { state }]) => state.role === 'unknown' && !(isInSetUp && member.canonical.wasUsedAsMember),
  );
  return platform().judgeBareReads(bare, isInSetUp);
}

/** Everything that would fail the scope if it ended now. Violations lead: they tend to cause the rest. */
function findProblems(scope: Scope): Problem[] {
  const problems = ownProblems(scope);
  for (const { strictLookup: read, role } of scope.stubs.members.values())
    if (read && role === 'unknown')
      problems.push({ member: read.member, site: read.details?.site, text: () => unusedReadMessage(read) });
  scope.log.waiters?.forEach((waiter) => problems.push(waiter.problem()));
  return problems.length > 0 ? problems : swallowedProblems(scope);
}

/** The problems that a block can have as well as a test. */
function ownProblems(scope: Scope): Problem[] {
  const { violations, checks } = scope.problems;
  return [
    ...violations,
    ...unmetProblems(scope, scope.stubs.expectations),
    ...checks.flatMap((check) => check()),
  ];
}

/** The error that a test which has passed so far must fail with, if any. */
export function checkScope(scope: Scope, runnerNote?: string): Error | undefined {
  return quietly(() => {
    const found = findProblems(scope);
    // The compiler blocks the process, which would use up the time of the other running tests. Their file asks at its end.
    const problems = found.length > 0 || scope.isConcurrent ? found : bareReadProblems(scope);
    const note =
      problems.every(({ unmet }) => unmet) && problems[0] && unmetStubNote(scope, problems[0].text());
    return errorFor(problems, scope.problems.violationsLeftOut, paragraphs(runnerNote, note));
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
  return quietly(() => [...ownProblems(scope), ...swallowedProblems(scope)].map(settled));
}

export function unreportedError(problems: Problem[], reported: string[]): Error | undefined {
  return errorFor(unreported(problems, reported));
}

function unreported(problems: Problem[], reported: string[]): Problem[] {
  return problems.filter((problem) => !reported.some((message) => message.includes(problem.text())));
}

export function errorForThrownMock(thrown: unknown): Error | undefined {
  const member = mockBehind(thrown);
  return member && createError(MisuseError, quietly(thrownMockMessage, member), member.mock.site);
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
