import { wouldMatch } from '../matching/pattern.js';
import { indexAfter, type Invocation } from '../model/invocation.js';
import type { Problem } from '../model/scope-data.js';
import type { Scope } from '../model/scope.js';
import { missNotes, stubLineFor } from './misses.js';
import { NOT_CALLABLE } from './misuse.js';
import { untypedHint } from './names.js';
import { asCode, indent, invocationEntry, lines, list, paragraphs, placeLine } from './phrases.js';
import { leftOutLine } from './report.js';
import { lastInvocations } from './what-happened.js';

const HEADING = 'The mocks noticed this, which may be the cause:';
const NOTES_SHOWN = 3;
const GOT_PROMISE = /\bPromise ?\{/;
const MISSES_SEARCHED = 200;

function lateCallNote(scope: Scope): string | undefined {
  const { pattern, order } = scope.problems.failedCheck ?? {};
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

/** The last call that gave `undefined` because the mock's type had no answer. */
function genericNote(log: Invocation[]): string | undefined {
  const whyUndefined = (call: Invocation): string | undefined =>
    call.kind === 'call' && call.status === 'unverified' && call.result === undefined
      ? call.member.mock.typing.whyUndefined(call)
      : undefined;
  const call = log.slice(-MISSES_SEARCHED).findLast(whyUndefined);
  return (
    call &&
    lines(
      `${asCode(call)} gave undefined. ${whyUndefined(call)}`,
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
  const untyped = isOurs ? undefined : log.find(({ member }) => member.mock.typing.whyUnknown);
  const notes = paragraphs(
    ...scope.problems.notes.map((note) => note(reported)),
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
