import { misuse } from '../base/errors.js';
import { quietly } from '../base/mode.js';
import type { ArgumentsOf } from '../base/overloads.js';
import type { AnyFunction } from '../base/values.js';
import { scopeFor } from '../engine/scope/ownership.js';
import { forgetInvocations, forgetStubs, includeSetUp, within } from '../engine/scope/reset.js';
import { infoOf } from '../model/info.js';
import { interactionsWith } from '../model/invocation.js';
import type { InvocationInfo } from '../model/options.js';
import { visibleLog } from '../model/set-up-log.js';
import { state } from '../model/state.js';
import { subjectsOf } from './subject.js';

/**
 * Lists this test's invocations of a method or a function mock, in order.
 * @example invocationsOf(repo.save)[0]?.args[0].name;
 */
export function invocationsOf<F extends AnyFunction>(member: F): InvocationInfo<unknown, ArgumentsOf<F>>[];
/** Lists this test's invocations of a mock and all its members, in order. */
export function invocationsOf(mock: object): InvocationInfo[];
export function invocationsOf(mock: object): InvocationInfo[] {
  const subjects = subjectsOf('invocationsOf()', [mock]);
  state.audit?.noteCount();
  return quietly(() => interactionsWith(subjects, visibleLog(scopeFor(subjects[0]))).map(infoOf));
}

/**
 * Forgets the calls of these mocks, and keeps their stubs.
 * @example clearInvocations(repo, mailer);
 */
export function clearInvocations(...mocks: object[]): void {
  const subjects = subjectsOf('clearInvocations()', mocks);
  quietly(() => forgetInvocations(scopeFor(subjects[0]), within(subjects)));
}

/**
 * Lets this test verify the calls that these mocks got before it began: while the file loaded, or in `beforeAll`.
 * @example includeSetupInvocations(repo); verify(() => repo.save(user));
 */
export function includeSetupInvocations(...mocks: object[]): void {
  const subjects = subjectsOf('includeSetupInvocations()', mocks);
  const scope = scopeFor(subjects[0]);
  if (scope.kind === 'block')
    throw misuse('includeSetupInvocations() holds for one test. Call it in the test, or in beforeEach.');
  quietly(includeSetUp, scope, within(subjects));
}

/**
 * Forgets the calls of these mocks, and this test's stubs, actions and assignments on them.
 * A forbidden call that has already happened still fails the test.
 * @example reset(repo);
 */
export function reset(...mocks: object[]): void {
  const subjects = subjectsOf('reset()', mocks);
  const scope = scopeFor(subjects[0]);
  quietly(() => {
    forgetStubs(scope, within(subjects));
    forgetInvocations(scope, within(subjects));
  });
}
