import { allows, AT_LEAST_ONCE, type Count } from '../../base/count.js';
import type { Doubt } from '../../model/doubt.js';
import { interactionsWith, type Invocation, isInteractionWith } from '../../model/invocation.js';
import type { Subjects } from '../../model/member.js';
import type { Pattern } from '../../model/pattern.js';
import { visibleLog } from '../../model/set-up-log.js';
import { state } from '../../model/state.js';
import { countMessage, interactionsMessage } from '../../report/verification.js';
import { meaningOf } from '../answer/meaning.js';
import { scopeFor } from '../scope/ownership.js';
import { doubtAboutFunction, doubtAboutSubjects } from './doubts.js';
import { noteUpperBound } from './proof.js';
import { Search } from './search.js';
import type { Verdict } from './verdict.js';

export function judgeCount(pattern: Pattern, count: Count = AT_LEAST_ONCE, log?: Invocation[]): Verdict {
  const search = new Search(scopeFor(pattern.member), pattern, log);
  const { length } = search.all();
  if (length === 0) state.audit?.noteNoCalls(pattern.member);
  // Under `.not`, it is the minimum that must not be reached.
  const max = length < count.min ? count.min - 1 : length > count.max ? Infinity : count.max;
  return {
    pass: allows(count, length),
    doubt(): Doubt | undefined {
      if (max < Infinity && pattern.rules.refusesVacuousChecks)
        noteUpperBound(search.scope, max - length, (call) => meaningOf(pattern, call));
      return (
        search.doubt(max, 0, count.min > 0) ??
        (max === 0 ? doubtAboutFunction(search.scope, pattern) : undefined)
      );
    },
    explain: () => countMessage(search, count),
    missing: () => length < count.min && search,
    commit: () => search.commit(),
  };
}

export function judgeInteractions(
  subjects: Subjects,
  among: 'all' | 'unverified',
  log?: Invocation[],
): Verdict {
  const scope = scopeFor(subjects[0]);
  const all = interactionsWith(subjects, log ?? visibleLog(scope));
  const unwanted = among === 'all' ? all : all.filter(({ status }) => status !== 'verified');
  const pass = unwanted.length === 0;
  if (among === 'all' && pass) for (const subject of subjects) state.audit?.noteNoCalls(subject);
  return {
    pass,
    doubt(): Doubt | undefined {
      if (!pass) return undefined;
      const isUnwanted = (call: Invocation): boolean => among === 'all' || call.status !== 'verified';
      noteUpperBound(scope, 0, (call) => isInteractionWith(subjects, call) && isUnwanted(call));
      return doubtAboutSubjects(scope, subjects);
    },
    explain: () => interactionsMessage(subjects, among, unwanted),
  };
}
