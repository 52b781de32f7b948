import type { Invocation } from '../../model/invocation.js';
import { rootOf } from '../../model/member.js';
import type { Pattern } from '../../model/pattern.js';
import { orderMessage, sequenceFoundMessage } from '../../report/verification.js';
import { searchAfter } from './order.js';
import type { Search } from './search.js';
import type { Verdict } from './verdict.js';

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
        whyInconclusive: () => search.whyInconclusive(0),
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
