import { isWithinAny, type Member } from '../mock/member.js';
import { scopeOfSubjects, subjectOf, subjectsOf } from '../mock/subject.js';
import { openLedger } from '../scope/ledger.js';
import type { Scope } from '../scope/scope.js';
import { quietly } from '../state.js';
import { infoOf, type InvocationInfo } from './info.js';
import { interactionsWith } from './invocation.js';
import { removeFromLog } from './log.js';

/**
 * Lists this test's invocations of a mock or a member, in order.
 * @example invocationsOf(repo).map((invocation) => invocation.member); // ['get', 'save']
 */
export function invocationsOf(mock: object): InvocationInfo[] {
  const subjects = [subjectOf('invocationsOf()', mock)];
  return quietly(() => interactionsWith(subjects, scopeOfSubjects(subjects).log).map(infoOf));
}

function forget(scope: Scope, subjects: Member[]): void {
  removeFromLog(scope, (invocation) => isWithinAny(invocation.member, subjects));
  scope.nearMisses = scope.nearMisses.filter((invocation) => !isWithinAny(invocation.member, subjects));
  for (const [member, ledger] of scope.ledgers) if (isWithinAny(member, subjects)) ledger.sitesCaptured = 0;
}

/**
 * Empties the log of these mocks and keeps their stubs.
 * @example clearInvocations(repo, mailer);
 */
export function clearInvocations(...mocks: object[]): void {
  const subjects = subjectsOf('clearInvocations()', mocks);
  quietly(() => forget(scopeOfSubjects(subjects), subjects));
}

/**
 * Empties the log of these mocks, and drops this test's stubs, actions and assignments on them.
 * Violations that have already happened still fail the test.
 * @example reset(repo);
 */
export function reset(...mocks: object[]): void {
  const subjects = subjectsOf('reset()', mocks);
  const scope = scopeOfSubjects(subjects);
  quietly(() => {
    forget(scope, subjects);
    for (const expectation of scope.expectations) {
      if (isWithinAny(expectation.pattern.member, subjects)) expectation.withdraw();
    }
    scope.expectations = scope.expectations.filter((expectation) => !expectation.isWithdrawn());
    for (const member of scope.ledgers.keys()) {
      if (isWithinAny(member, subjects)) openLedger(scope, member);
    }
    for (const holder of scope.cells?.keys() ?? []) {
      if ('mock' in holder && isWithinAny(holder as Member, subjects)) scope.cells!.delete(holder);
    }
  });
}
