import { typeOfResult } from '../model/deep-type.js';
import { indexAfter, type Invocation, isCall } from '../model/invocation.js';
import type { Member } from '../model/member.js';
import { NATIVE_DIALECT } from '../model/native-dialect.js';
import type { Problem } from '../model/problem.js';
import { outermostScope, type Scope } from '../model/scope.js';
import { candidatesFor, closestExpectation, wouldMatch } from './closest.js';
import { NOT_CALLABLE } from './misuse.js';
import { pastableNameOf, untypedHint } from './names.js';
import { asCode, briefly, indent, invocationEntry, lines, list, paragraphs, placeLine } from './phrases.js';
import { cut, formatNumber, print, printList } from './print.js';
import { leftOutLine } from './report.js';
import { lastInvocations } from './what-happened.js';

const HEADING = 'The mocks noticed this, which may be the cause:';
const NOTES_SHOWN = 3;
const MISSES_SEARCHED = 200;
/** How JavaScript engines word the use of an `undefined` result. It decides only which note a failed test gets. */
const USE_OF_NOTHING =
  /Cannot (?:read|set|destructure|convert|use)\b.*\b(?:undefined|null)\b|is not (?:async )?iterable|is not a function|is (?:undefined|null)\b/;

/**
 * The note for a test that relies on an earlier test's stub, which the library that the suite came from allowed.
 */
function endedStubNote(scope: Scope): string | undefined {
  const endedStubs = outermostScope(scope).stubs.ended;
  for (const miss of endedStubs ? latestMisses(scope) : []) {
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

function latestMisses(scope: Scope): Invocation[] {
  return scope.log.invocations.filter(({ isMiss }) => isMiss).slice(-MISSES_SEARCHED);
}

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

function nearMissNote(scope: Scope, miss: Invocation): string | undefined {
  const nearest = closestExpectation(miss, candidatesFor(scope, miss));
  return nearest && lines(`No stub matched: ${briefly(miss)}`, placeLine('at', miss.details?.site), nearest);
}

function stubLineFor(miss: Invocation): string {
  const { member, kind } = miss;
  const dialect = kind === 'call' ? member.mock.dialect : NATIVE_DIALECT;
  // What is printed short cannot be pasted.
  const argument = (value: unknown): string => {
    const text = print(value);
    return /…|\[(?:mock|spy|Function|Circular|Getter|Promise)|\w\(|\w \{/.test(text)
      ? dialect.anyArgument
      : text;
  };
  return dialect.stubLine({
    call: asCode(miss, argument, pastableNameOf),
    callee: pastableNameOf(member),
    args: printList(miss.args, argument),
  });
}

/** The latest calls that nothing answered, one for each member. */
function unansweredNotes(scope: Scope): string[] {
  const byMember = new Map<Member, Invocation>();
  for (const miss of latestMisses(scope).reverse())
    if (isCall(miss) && miss.outcome === 'return' && !byMember.has(miss.member))
      byMember.set(miss.member, miss);
  return [...byMember.values()]
    .slice(0, NOTES_SHOWN)
    .map((miss) =>
      lines(
        nearMissNote(scope, miss) ??
          lines(
            `${asCode(miss)} had no stub and gave ${print(miss.result)}`,
            placeLine('at', miss.details?.site),
          ),
        `Stub it: ${stubLineFor(miss)}`,
      ),
    );
}

function unusedReadsNote(scope: Scope): string | undefined {
  const reads = [...scope.stubs.members.values()].flatMap(
    ({ role, firstLookup }) => (role === 'unknown' && firstLookup) || [],
  );
  return list(
    'Read, but never called or stubbed, so the code got a mock, which is truthy:',
    reads,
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
export function unmetStubNote(scope: Scope): string | undefined {
  const notes = paragraphs(scope.problems.thrownMisuse?.text(), unusedReadsNote(scope));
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
  const { failedCheck, nearMisses } = scope.problems;
  const log = scope.log.invocations;
  const isOurCheck =
    failedCheck !== undefined && reported.some((message) => message.includes(failedCheck.text));
  const isOurs = isOurCheck || swallowed.length < raised.length;
  const unanswered =
    !isOurs && reported.some((message) => USE_OF_NOTHING.test(message)) ? unansweredNotes(scope) : [];
  // On a strict mock a miss is a violation, which has said all this already.
  const misses = unanswered.length > 0 ? [] : nearMisses.filter(({ outcome }) => outcome !== 'throw');
  const causes = [
    ...swallowed.slice(0, NOTES_SHOWN).map((problem) => problem.text()),
    ...misses.map((miss) => nearMissNote(scope, miss)),
  ].filter(Boolean);
  const untyped = isOurs ? undefined : log.find(({ member }) => member.mock.whyUntyped);
  const notes = paragraphs(
    compilerNote(scope, reported),
    isOurCheck && lateCallNote(scope),
    endedStubNote(scope),
    ...causes.slice(0, NOTES_SHOWN),
    ...unanswered,
    !isOurs && genericNote(log),
    notCallableNote(scope, reported),
    unusedReadsNote(scope),
    untyped && untypedHint(untyped.member),
  );
  if (!notes) return isOurs ? undefined : lastInvocations(log);
  return paragraphs(HEADING, indent(notes), leftOutLine(swallowed.length - NOTES_SHOWN));
}
