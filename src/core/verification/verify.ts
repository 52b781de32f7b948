import { interactionsWith } from '../invocation/invocation.js';
import { allows, AT_LEAST_ONCE, checkCount, type Count } from '../matching/count.js';
import { describeOne } from '../matching/describe.js';
import type { Pattern } from '../matching/pattern.js';
import { countMessage, interactionsMessage } from '../messages/verification.js';
import type { Member } from '../mock/member.js';
import { scopeOfSubjects, subjectsOf } from '../mock/subject.js';
import { scopeFor } from '../scope/ownership.js';
import type { AnyConstructor, AnyFunction } from '../values.js';
import { Search } from './search.js';
import { enforce, type Verdict } from './verdict.js';

/** A callback that describes one interaction, or a member that stands for any call of it. */
export type Interaction = AnyFunction | AnyConstructor;

export function judgeCount(pattern: Pattern, count: Count = AT_LEAST_ONCE): Verdict {
  const search = new Search(scopeFor(pattern.member), pattern);
  return {
    pass: allows(count, search.all().length),
    explain: () => countMessage(search, count),
    commit: () => search.commit(),
  };
}

export function judgeInteractions(subjects: Member[], among: 'all' | 'unverified'): Verdict {
  const all = interactionsWith(subjects, scopeOfSubjects(subjects).log);
  const unwanted = among === 'all' ? all : all.filter(({ standing }) => standing !== 'accounted');
  return { pass: unwanted.length === 0, explain: () => interactionsMessage(subjects, among, unwanted) };
}

/**
 * Checks that an interaction has happened: at least once, or as often as `count` says.
 * @example verify(() => repo.save(user), times(2));
 */
export function verify(interaction: Interaction, count?: Count): void {
  checkCount('verify()', count);
  const pattern = describeOne('verify()', interaction);
  enforce(() => judgeCount(pattern, count));
}

/**
 * Checks that nothing has been done to these mocks.
 * @example verifyNoInteractions(mailer);
 */
export function verifyNoInteractions(...mocks: object[]): void {
  const subjects = subjectsOf('verifyNoInteractions()', mocks);
  enforce(() => judgeInteractions(subjects, 'all'));
}

/**
 * Checks that all that was done to these mocks has been verified, or answered by a required stub.
 * @example verifyNoMoreInteractions(repo, mailer);
 */
export function verifyNoMoreInteractions(...mocks: object[]): void {
  const subjects = subjectsOf('verifyNoMoreInteractions()', mocks);
  enforce(() => judgeInteractions(subjects, 'unverified'));
}
