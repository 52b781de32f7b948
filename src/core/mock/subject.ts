import { misuse } from '../errors.js';
import { noteUsedAsMember } from '../invocation/lookups.js';
import { print } from '../messages/print.js';
import { scopeFor } from '../scope/ownership.js';
import type { Scope } from '../scope/scope.js';
import { memberOf, type Member } from './member.js';

/** The member behind a value that a test passed in as a mock. */
export function subjectOf(caller: string, value: unknown): Member {
  const member = memberOf(value);
  if (!member) {
    throw misuse(
      `${caller} needs a mock, but got ${print(value)}.\nMake one with mock(), mockFn() or spy().`,
    );
  }
  noteUsedAsMember(scopeFor(member), member);
  return member;
}

export function subjectsOf(caller: string, values: unknown[]): Member[] {
  if (values.length === 0) throw misuse(`${caller} needs at least one mock.`);
  return values.map((value) => subjectOf(caller, value));
}

export function scopeOfSubjects(subjects: Member[]): Scope {
  return scopeFor(subjects[0]!);
}
