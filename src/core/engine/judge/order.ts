import type { Count } from '../../base/count.js';
import { indexAfter, type Invocation, isInteractionWith } from '../../model/invocation.js';
import type { Member } from '../../model/member.js';
import type { Pattern } from '../../model/pattern.js';
import { scopeFor } from '../scope/ownership.js';
import { Search } from './search.js';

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
    if (search.take(log[index]!)) {
      if (!count) break;
    } else if (isInFirstRun && found.length > 0 && breaksRun(subjects, search, log[index]!)) {
      if (found.length === count!.min) break;
      isInFirstRun = false;
    }
  }
  return search;
}
