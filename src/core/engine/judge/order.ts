import type { Count } from '../../base/count.js';
import type { Doubt } from '../../model/doubt.js';
import { indexAfter, type Invocation, isInteractionWith } from '../../model/invocation.js';
import { type Member, rootOf } from '../../model/member.js';
import type { Pattern } from '../../model/pattern.js';
import { state } from '../../model/state.js';
import { orderMessage, sequenceFoundMessage } from '../../report/verification.js';
import { scopeFor } from '../scope/ownership.js';
import { Search } from './search.js';
import type { Verdict } from './verdict.js';

function breaksRun(subjects: Member[], search: Search, invocation: Invocation): boolean {
  if (invocation.kind === 'read' && search.pattern.kind !== 'read') return false;
  return isInteractionWith(subjects, invocation) && !search.leadsUp(invocation);
}

/**
 * Searches the log after `cursor`. With no count, it finds the next match. With a count, it finds the first
 * unbroken run of matches if that has exactly the count's length, and otherwise all matches.
 */
export function searchAfter(
  subjects: Member[],
  pattern: Pattern,
  cursor: Invocation | undefined,
  count?: Count,
  givenLog?: Invocation[],
): Search {
  const search = new Search(scopeFor(pattern.member), pattern, givenLog);
  const { found, log } = search;
  let isInFirstRun = count !== undefined && count.min === count.max;
  for (let index = indexAfter(log, cursor?.order); index < log.length; index++) {
    const invocation = log[index]!;
    if (search.take(invocation)) {
      if (!count) break;
    } else if (isInFirstRun && found.length > 0 && breaksRun(subjects, search, invocation)) {
      if (found.length === count?.min) break;
      isInFirstRun = false;
    }
  }
  if (found.length === 0) state.audit?.noteNoCalls(pattern.member);
  return search;
}

/** The first call that does not match, in a sequence that would be complete if such calls counted. */
function doubtAboutSequence(
  subjects: Member[],
  patterns: Pattern[],
  log: Invocation[] | undefined,
): Doubt | undefined {
  let first: Doubt | undefined;
  let cursor: Invocation | undefined;
  for (const pattern of patterns) {
    const search = searchAfter(subjects, pattern, cursor, undefined, log);
    const [match] = search.found;
    const doubt = search.doubt(search.found.length, cursor?.order);
    const isEarlier = doubt && (!match || doubt.call.order < match.order);
    if (isEarlier) first ??= doubt;
    cursor = isEarlier ? doubt.call : match;
    if (!cursor) return undefined;
  }
  return first;
}

/** Whether each pattern has a match after that of the one before it. */
export function judgeSequence(patterns: Pattern[], log?: Invocation[]): Verdict {
  const subjects = [...new Set(patterns.map(({ member }) => rootOf(member)))];
  const searches: Search[] = [];
  let cursor: Invocation | undefined;
  for (const pattern of patterns) {
    const search = searchAfter(subjects, pattern, cursor, undefined, log);
    if (search.found.length === 0)
      return {
        pass: false,
        doubt: () => doubtAboutSequence(subjects, patterns, log),
        missing: () => search,
        explain: () => orderMessage(subjects, search, cursor),
      };
    searches.push(search);
    [cursor] = search.found;
  }
  return {
    pass: true,
    explain: () => sequenceFoundMessage(searches.flatMap(({ found }) => found)),
    commit: () => searches.forEach((search) => search.commit()),
  };
}
