// Explains the calls that no stub answered, for a test that has failed by itself.

import { formatSite, userPosition } from '../base/location.js';
import { tryMatch } from '../matching/captures.js';
import { distance } from '../matching/distance.js';
import type { Expectation } from '../model/expectation.js';
import { type Invocation, isCall } from '../model/invocation.js';
import { candidatesFor } from '../model/member-states.js';
import { NATIVE_DIALECT } from '../model/native-dialect.js';
import type { Pattern } from '../model/pattern.js';
import { platform } from '../model/platform.js';
import { fileScopeOf, type Scope } from '../model/scope.js';
import { unseenSetUpOf } from '../model/set-up-log.js';
import { closestExpectation } from './closest.js';
import { nameOf } from './names.js';
import { asCode, asShortCode, codeOf, lines, placeLine } from './phrases.js';
import { print, printList } from './print.js';

const MISSES_SEARCHED = 200;
const SHOWN = 2;
/** How JavaScript engines word the use of an `undefined` result. It decides only which note a failed test gets. */
const USE_OF_NOTHING =
  /Cannot (?:read|set|destructure|convert|use)\b.*\b(?:undefined|null)\b|is not (?:async )?iterable|is not a function|is (?:undefined|null)\b/;
const FAILED_READ = /(?:\(reading|destructure property) '(.+?)'/;

function latestMisses(scope: Scope): Invocation[] {
  return scope.log.invocations.filter(({ isMiss }) => isMiss).slice(-MISSES_SEARCHED);
}

export function stubLineFor(miss: Invocation): string {
  const { member, kind } = miss;
  const dialect = kind === 'call' ? member.mock.dialect : NATIVE_DIALECT;
  // What is printed short cannot be pasted.
  const argument = (value: unknown): string => {
    const text = print(value);
    return text.length > 30 || /…|\[(?:mock|spy|Function|Circular|Getter|Promise)|\w\(|\w \{/.test(text)
      ? dialect.anyArgument
      : text;
  };
  return dialect.stubLine({
    call: codeOf(miss, argument),
    callee: nameOf(member),
    args: printList(miss.args, argument),
  });
}

interface NearMiss {
  miss: Invocation;
  expectation: Expectation;
  gap: number;
  text: string;
}

/** For each stub that a call has missed, the call that came closest. The closest of those come first. */
function nearMissesIn(scope: Scope): NearMiss[] {
  // On a strict mock a miss is a violation, which has said all this already.
  const misses = [...new Set([...scope.problems.nearMisses, ...latestMisses(scope).slice(-20)])].filter(
    ({ outcome }) => outcome !== 'throw',
  );
  const all = misses.flatMap((miss) => {
    const candidates = candidatesFor(scope, miss);
    const unused = candidates.filter(({ uses }) => uses === 0);
    const nearest = closestExpectation(miss, unused) ?? closestExpectation(miss, candidates);
    return nearest ? [{ miss, ...nearest }] : [];
  });
  all.sort((a, b) => a.gap - b.gap);
  return all.filter((each) => each === all.find(({ expectation }) => expectation === each.expectation));
}

function nearMissNote({ miss, text }: NearMiss): string {
  return lines(`No stub matched: ${asShortCode(miss)}`, placeLine('at', miss.details?.site), text);
}

/** The test may have stubbed one method where the code calls another. */
function unusedStubBeside(
  scope: Scope,
  { member, order }: Invocation,
  includesSetUp: boolean,
): Expectation | undefined {
  const isCandidate = (each: Expectation): boolean =>
    each.pattern.member.mock === member.mock &&
    each.pattern.member.canonical !== member.canonical &&
    each.order < order &&
    each.isIdle() &&
    (includesSetUp || !each.isFromBeforeEach);
  const gapOf = ({ pattern, isFromBeforeEach }: Expectation): number =>
    Number(isFromBeforeEach) + distance(String(pattern.member.key), String(member.key));
  const unused = scope.stubs.expectations.filter(isCandidate);
  // A helper that makes mocks often stubs all their members, most of which no test uses.
  const { filePath } = fileScopeOf(scope);
  const isOwn = ({ site }: Expectation): boolean =>
    platform().pathOf(userPosition(site)?.file ?? '') === filePath;
  return (unused.length > 2 ? unused.filter(isOwn) : unused).sort((a, b) => gapOf(a) - gapOf(b))[0];
}

function unusedStubNote(heading: string, { pattern, site }: Expectation): string {
  return lines(`${heading}: ${asCode(pattern, 68)}`, placeLine('declared at', site));
}

function unansweredNote(miss: Invocation, unused: Expectation | undefined): string {
  return lines(
    `${asCode(miss, 74)} had no stub and gave ${print(miss.result)}`,
    placeLine('at', miss.details?.site),
    unused ? unusedStubNote('A stub on the same mock went unused', unused) : `Stub it: ${stubLineFor(miss)}`,
  );
}

/** The code may have kept what a call gave as it loaded, as in `const client = connect(url)`. */
function setUpMissNote(scope: Scope, hasOwnSuspects: boolean): string | undefined {
  const misses = unseenSetUpOf(scope).filter(
    ({ isMiss, kind, result }) => isMiss && kind === 'call' && result === undefined,
  );
  const isStubbedTooLate = (miss: Invocation): boolean =>
    candidatesFor(scope, miss).some(({ uses }) => uses === 0);
  const miss = misses.findLast(isStubbedTooLate) ?? (hasOwnSuspects ? undefined : misses.at(-1));
  return (
    miss &&
    lines(
      `${asCode(miss, 60)} had no stub and gave undefined, before the test began`,
      placeLine('at', miss.details?.site),
      "A test's stubs come too late for it. Give the mock defaults: 'deep', or that function in its values.",
    )
  );
}

/**
 * The last unanswered call of each member, the latest first. A member that is called from several lines, as a logger
 * is, has given nothing before and the code went on. Its result is probably not what the code tripped over.
 */
function suspectsAmong(latestFirst: Invocation[]): Invocation[] {
  const members = new Set(latestFirst.map(({ member }) => member));
  return [...members].flatMap((member) => {
    const calls = latestFirst.filter((miss) => miss.member === member);
    const places = new Set(calls.flatMap(({ details }) => formatSite(details?.site) ?? []));
    return places.size <= 1 ? calls.slice(0, 1) : [];
  });
}

/** Whether the stub would have given the property that the error could not read from `undefined`. */
function wouldHaveServed({ steps }: Expectation, reported: string[]): boolean {
  const key = FAILED_READ.exec(reported.join('\n'))?.[1];
  return steps.some(({ answer }) =>
    tryMatch(() => key !== undefined && 'value' in answer && key in Object(answer.value)),
  );
}

/**
 * The notes of one kind, the most telling one that applies. More would bury it. `failure` says whether the test has
 * failed by a check or a violation of ours, whose report may have shown the call already.
 */
export function missNotes(
  scope: Scope,
  reported: string[],
  failure: 'check' | 'violation' | 'other',
): string[] {
  for (const miss of [...scope.problems.clearedMisses, ...latestMisses(scope)]) {
    const note = miss.member.mock.dialect.whyMissed?.(miss);
    if (note) return [note];
  }

  const isShown = (use: Invocation | Pattern): boolean =>
    failure !== 'other' &&
    reported.some((message) => message.includes(asShortCode(use)) || message.includes(asCode(use)));
  const near = nearMissesIn(scope).filter(({ miss }) => !isShown(miss));
  const ofUnused = near.filter(({ expectation }) => expectation.uses === 0);
  if (ofUnused.length > 0 || failure === 'violation') return ofUnused.slice(0, SHOWN).map(nearMissNote);

  const usesNothing = failure === 'other' && reported.some((message) => USE_OF_NOTHING.test(message));
  const unanswered = latestMisses(scope)
    .filter((miss) => isCall(miss) && miss.outcome === 'return')
    .reverse();
  for (const miss of unanswered.slice(0, 20)) {
    const unused = unusedStubBeside(scope, miss, usesNothing && miss === unanswered[0]);
    if (!unused || isShown(unused.pattern)) continue;
    return [isShown(miss) ? unusedStubNote('Stub never used', unused) : unansweredNote(miss, unused)];
  }
  if (failure === 'check') return [];
  const early = usesNothing ? setUpMissNote(scope, unanswered.length > 0) : undefined;
  if (early) return [early];
  if (!usesNothing || unanswered.length === 0) return near.slice(0, SHOWN).map(nearMissNote);
  const latest = suspectsAmong(unanswered).slice(0, SHOWN);
  const nearest = near.find(
    ({ miss, expectation }) => miss.member === latest[0]?.member || wouldHaveServed(expectation, reported),
  );
  return nearest ? [nearMissNote(nearest)] : latest.map((miss) => unansweredNote(miss, undefined));
}
