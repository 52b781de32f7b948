import { typeOfResult } from '../model/deep-type.js';
import { indexAfter, type Invocation } from '../model/invocation.js';
import type { Problem } from '../model/problem.js';
import type { Scope } from '../model/scope.js';
import { wouldMatch } from './closest.js';
import { missNotes, stubLineFor } from './misses.js';
import { NOT_CALLABLE } from './misuse.js';
import { untypedHint } from './names.js';
import { asCode, indent, invocationEntry, lines, list, paragraphs, placeLine } from './phrases.js';
import { formatNumber } from './print.js';
import { leftOutLine } from './report.js';
import { lastInvocations } from './what-happened.js';

const HEADING = 'The mocks noticed this, which may be the cause:';
const NOTES_SHOWN = 3;
const GOT_PROMISE = /\bPromise ?\{/;
const MISSES_SEARCHED = 200;

function lateCallNote(scope: Scope): string | undefined {
  const { pattern, order } = scope.problems.failedCheck!;
  const log = scope.log.invocations;
  const late = pattern && log.slice(indexAfter(log, order)).find((each) => wouldMatch(pattern, each));
  return (
    late &&
    lines(
      `The ${late.kind} came after the assertion: ${asCode(late)}`,
      placeLine('at', late.details?.site),
      'Is an await missing, in the test or in the code?',
    )
  );
}

function unusedReadsNote(scope: Scope, shown: string[]): string | undefined {
  const reads = [...scope.stubs.members.values()].flatMap(
    ({ role, firstLookup }) => (role === 'unknown' && firstLookup) || [],
  );
  return list(
    'Read, but never called or stubbed, so the code got a mock, which is truthy:',
    reads.filter((read) => !shown.some((text) => text.includes(invocationEntry(read)))),
    invocationEntry,
  );
}

/** A deep mock has no answer for a call such as `getRequest<Request>()`. */
function genericNote(log: Invocation[]): string | undefined {
  const call = log.slice(-MISSES_SEARCHED).findLast((each) => {
    const type =
      each.kind === 'call' && each.status === 'unverified' && each.result === undefined && typeOfResult(each);
    return typeof type === 'object' && type.type === 'generic';
  });
  return (
    call &&
    lines(
      `${asCode(call)} gave undefined. Its type comes from a type argument, which is gone at run time.`,
      placeLine('at', call.details?.site),
      `Stub it: ${stubLineFor(call)}`,
    )
  );
}

function notCallableNote(scope: Scope | undefined, reported: string[]): string | undefined {
  if (!scope?.problems.hasObjectMock) return scope && notCallableNote(scope.parent, reported);
  const callee = reported
    .map((message) => /(?:^|\s)((?:this\.)?[\w$#]+) is not a (?:function|constructor)/.exec(message)?.[1])
    .find(Boolean);
  return callee && `Is ${callee} a mock? ${NOT_CALLABLE}`;
}

function compilerNote({ timedOut, problems: { compilerTime } }: Scope, reported: string[]): string | false {
  const isLate = timedOut || reported.some((message) => /timed out|timeout/i.test(message));
  return (
    isLate &&
    compilerTime >= 100 &&
    `The compiler took ${formatNumber(Math.round(compilerTime))} ms of this test's time, to read a type for defaults.\nThe answer is cached now, so run the test again.`
  );
}

/** For a test whose only fault is an unused stub: what may have kept the code from reaching that stub. */
export function unmetStubNote(scope: Scope, shown: string): string | undefined {
  const notes = paragraphs(scope.problems.thrownMisuse?.text(), unusedReadsNote(scope, [shown]));
  return notes ? paragraphs(HEADING, indent(notes)) : undefined;
}

/**
 * What may have caused a test to fail by itself, with the `reported` messages. `raised` are the errors
 * that mocks threw into the code, and `swallowed` those of them that are not among the messages.
 */
export function failedTestNote(
  scope: Scope,
  reported: string[],
  raised: Problem[],
  swallowed: Problem[],
): string | undefined {
  const { failedCheck } = scope.problems;
  const log = scope.log.invocations;
  const isOurCheck =
    failedCheck !== undefined && reported.some((message) => message.includes(failedCheck.text));
  const isOurs = isOurCheck || swallowed.length < raised.length;
  const causes = swallowed.slice(0, NOTES_SHOWN).map((problem) => problem.text());
  const generic = !isOurs && genericNote(log);
  const untyped = isOurs ? undefined : log.find(({ member }) => member.mock.whyUntyped);
  const notes = paragraphs(
    compilerNote(scope, reported),
    isOurCheck && lateCallNote(scope),
    ...causes,
    generic,
    ...(causes.length > 0 || generic
      ? []
      : missNotes(scope, reported, isOurCheck ? 'check' : isOurs ? 'violation' : 'other')),
    notCallableNote(scope, reported),
    unusedReadsNote(scope, reported),
    !isOurs &&
      reported.some((message) => GOT_PROMISE.test(message)) &&
      log.length > 0 &&
      'The assertion got a promise. Is an await missing?',
    untyped && untypedHint(untyped.member),
  );
  if (!notes) return isOurs ? undefined : lastInvocations(log);
  return paragraphs(HEADING, indent(notes), leftOutLine(swallowed.length - NOTES_SHOWN));
}
