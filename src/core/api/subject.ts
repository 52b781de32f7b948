import { misuse } from '../base/errors.js';
import { noteUsedAsMember } from '../engine/scope/lookups.js';
import { scopeFor } from '../engine/scope/ownership.js';
import type { Member } from '../model/member.js';
import { memberOf } from '../model/registry.js';
import { print } from '../report/print.js';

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
