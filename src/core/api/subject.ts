import { misuse } from '../base/errors.js';
import { quietly } from '../base/mode.js';
import { isObject, isRevoked, tagOf } from '../base/values.js';
import { MODULE } from '../doubles/module/traps.js';
import { noteUsedAsMember } from '../engine/scope/lookups.js';
import { scopeFor } from '../engine/scope/ownership.js';
import { instanceMocks } from '../model/instances.js';
import type { Member } from '../model/member.js';
import { memberOf } from '../model/registry.js';
import { isRunnerMock } from '../model/runner-mock.js';
import { runnerMockMessage } from '../report/misuse.js';
import { print } from '../report/print.js';

/** A runner may hand out a mocked module inside a proxy of its own, or copy its exports into a namespace. */
export function findSubject(value: unknown): Member | undefined {
  if (!isObject(value) || isRevoked(value)) return undefined;
  const direct =
    memberOf(value) ?? instanceMocks.get(value) ?? (MODULE in value ? memberOf(value[MODULE]) : undefined);
  if (direct || tagOf(value) !== 'Module') return direct;
  const roots = new Set(quietly(() => Object.values(value).map((each) => memberOf(each)?.parent)));
  roots.delete(undefined);
  const [root] = roots;
  return roots.size === 1 && root!.mock.isModule ? root : undefined;
}

/** The member behind a value that a test passed in as a mock. */
export function subjectOf(caller: string, value: unknown): Member {
  const member = findSubject(value);
  if (isRunnerMock(value)) throw misuse(runnerMockMessage(caller, value));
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
