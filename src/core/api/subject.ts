import { misuse } from '../base/errors.js';
import { isObject, isRevoked } from '../base/values.js';
import { noteUsedAsMember } from '../engine/scope/lookups.js';
import { scopeFor } from '../engine/scope/ownership.js';
import { instanceMocks } from '../model/invocation.js';
import type { Member, Subjects } from '../model/member.js';
import { platform } from '../model/platform.js';
import { memberOf } from '../model/registry.js';
import { isRunnerMock } from '../model/runner-mock.js';
import { notAMockMessage, runnerMockMessage } from '../report/misuse.js';
import { lastChecked } from '../report/mock-names.js';

export function findSubject(value: unknown): Member | undefined {
  if (!isObject(value) || isRevoked(value)) return undefined;
  return memberOf(value) ?? instanceMocks.get(value) ?? platform().moduleBehind(value);
}

/** The member behind a value that a test passed in as a mock. */
export function subjectOf(caller: string, value: unknown): Member {
  const member = findSubject(value);
  if (isRunnerMock(value)) throw misuse(runnerMockMessage(caller, value));
  if (!member) throw misuse(notAMockMessage(caller, value));
  lastChecked.mock = member.parent ? undefined : member.mock;
  noteUsedAsMember(scopeFor(member), member);
  return member;
}

export function subjectsOf(caller: string, values: unknown[]): Subjects {
  const [first, ...others] = values.map((value) => subjectOf(caller, value));
  if (!first) throw misuse(`${caller} needs at least one mock.`);
  return [first, ...others];
}
