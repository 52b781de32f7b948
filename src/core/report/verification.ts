import { allows, AT_LEAST_ONCE, type Count } from '../base/count.js';
import { wouldMatch } from '../matching/pattern.js';
import { interactionsWith, type Invocation, isInteractionWith } from '../model/invocation.js';
import type { Member } from '../model/member.js';
import type { Pattern } from '../model/pattern.js';
import { asChains, chainEntry, listInvocations } from './chains.js';
import { closestCall, usesOfMember } from './closest.js';
import { setUpNote } from './doubts.js';
import { nameOf, optionHint, untypedHint } from './names.js';
import {
  asCode,
  asShortCode,
  invocationEntry,
  lines,
  list,
  paragraphs,
  plural,
  printCount,
} from './phrases.js';
import { anotherMockNote, sameOnAnotherMock, whatHappenedInstead } from './what-happened.js';

/** What a search of a log has found for a pattern. */
export interface Findings {
  readonly pattern: Pattern;
  readonly found: Invocation[];
  readonly log: Invocation[];
}

function namesOf(subjects: Member[]): string {
  return subjects.map((subject) => nameOf(subject)).join(', ');
}

/** The uses of the pattern's member that did not match. */
function missesOf({ pattern, found, log }: Findings): Invocation[] {
  const matched = new Set(found);
  return usesOfMember(log, pattern).filter((invocation) => !matched.has(invocation));
}

function countLines({ pattern, found }: Findings, count: Count, isNear: boolean): string {
  const negation = allows(count, found.length) ? 'not ' : '';
  const wanted =
    negation && count === AT_LEAST_ONCE ? `no ${pattern.kind}` : negation + printCount(count, pattern.kind);
  return `Expected ${wanted}: ${(isNear ? asShortCode : asCode)(pattern)}`;
}

function received({ pattern, found }: Findings, others: number): string {
  if (found.length === 0 && others > 0)
    return `  received ${plural(others, pattern.kind)} with other arguments`;
  return `  received ${found.length === 0 ? 'none' : plural(found.length, pattern.kind)}`;
}

export function countMessage(search: Findings, count: Count): string {
  const { pattern, found, log } = search;
  const misses = found.length < count.min ? missesOf(search) : [];
  return paragraphs(
    lines(countLines(search, count, misses.length > 0), received(search, misses.length)),
    list(`Matching ${pattern.kind}s:`, found, invocationEntry),
    found.length < count.min &&
      (found.length === 0
        ? whatHappenedInstead(pattern, log)
        : paragraphs(
            setUpNote((call) => wouldMatch(pattern, call)),
            closestCall(pattern, misses),
          )),
    optionHint(pattern.member),
    untypedHint(pattern.member),
  );
}

export function orderMessage(
  subjects: Member[],
  search: Findings,
  cursor: Invocation | undefined,
  count: Count = AT_LEAST_ONCE,
): string {
  const { pattern, found, log } = search;
  const isAfter = ({ order }: Invocation): boolean => order > (cursor?.order ?? 0);
  const isTooFew = found.length < count.min;
  const early = isTooFew ? log.filter((each) => !isAfter(each) && wouldMatch(pattern, each)) : [];
  const later = log.filter(isAfter);
  const misses = isTooFew
    ? missesOf(search).filter((each) => isAfter(each) && !wouldMatch(pattern, each))
    : [];
  const nearest = closestCall(pattern, misses);
  return paragraphs(
    lines(
      countLines(search, count, misses.length > 0),
      cursor && `  after ${invocationEntry(cursor)}`,
      received(search, misses.length),
    ),
    list(`Matching ${pattern.kind}s:`, found, invocationEntry),
    list('It happened before that, in the wrong order or already verified:', early, invocationEntry),
    isTooFew && setUpNote((call) => wouldMatch(pattern, call)),
    nearest,
    found.length === 0 &&
      early.length === 0 &&
      !nearest &&
      (listInvocations(cursor ? 'What followed:' : 'What happened:', interactionsWith(subjects, later)) ??
        (cursor ? 'Nothing followed.' : 'Nothing happened.')),
    found.length === 0 && early.length === 0 && anotherMockNote(sameOnAnotherMock(pattern, later)),
  );
}

/** `among` is which interactions were unwanted: all, the unverified ones, or those after a given one. */
export function interactionsMessage(
  subjects: Member[],
  among: 'all' | 'unverified' | Invocation,
  unwanted: Invocation[],
): string {
  const noun = among === 'unverified' ? 'unverified interaction' : 'interaction';
  if (unwanted.length === 0)
    return paragraphs(
      `Expected an ${noun} with ${namesOf(subjects)}, but there was none.`,
      setUpNote((call) => isInteractionWith(subjects, call)),
    );
  return paragraphs(
    lines(
      `Expected no ${noun} with ${namesOf(subjects)}`,
      typeof among === 'object' && `  after ${invocationEntry(among)}`,
    ),
    list(
      `Received ${plural(unwanted.length, 'interaction')}:`,
      asChains(unwanted),
      (chain) => chainEntry(chain) + (chain.at(-1)!.kind === 'read' ? '  [a read]' : ''),
    ),
  );
}

export function sequenceFoundMessage(found: Invocation[]): string {
  return list('Expected these not to happen in this order, but they did:', found, invocationEntry)!;
}

export function allMetMessage(subject: Member): string {
  return `Expected ${nameOf(subject)} to have an unmet expectation or a violation, but it has none.`;
}
