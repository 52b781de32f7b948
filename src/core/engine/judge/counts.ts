import { allows, AT_LEAST_ONCE, type Count } from '../../base/count.js';
import { interactionsWith } from '../../model/invocation.js';
import type { Member } from '../../model/member.js';
import type { Pattern } from '../../model/pattern.js';
import { visibleLog } from '../../model/scope.js';
import { countMessage, interactionsMessage } from '../../report/verification.js';
import { scopeFor, scopeOfSubjects } from '../scope/ownership.js';
import { Search } from './search.js';
import type { Verdict } from './verdict.js';

export function judgeCount(pattern: Pattern, count: Count = AT_LEAST_ONCE): Verdict {
  const search = new Search(scopeFor(pattern.member), pattern);
  return {
    pass: allows(count, search.all().length),
    explain: () => countMessage(search, count),
    commit: () => search.commit(),
  };
}

export function judgeInteractions(subjects: Member[], among: 'all' | 'unverified'): Verdict {
  const all = interactionsWith(subjects, visibleLog(scopeOfSubjects(subjects)));
  const unwanted = among === 'all' ? all : all.filter(({ standing }) => standing !== 'accounted');
  return { pass: unwanted.length === 0, explain: () => interactionsMessage(subjects, among, unwanted) };
}
