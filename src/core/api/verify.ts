import type { Count } from '../base/count.js';
import type { AnyConstructor, AnyFunction } from '../base/values.js';
import { describeOne } from '../engine/describe/describe.js';
import { checkScope } from '../engine/judge/check.js';
import { judgeCount, judgeInteractions } from '../engine/judge/counts.js';
import { enforce } from '../engine/judge/verdict.js';
import { currentScope } from '../model/state.js';
import { checkCount } from './counts.js';
import { subjectsOf } from './subject.js';

/** A callback that describes one interaction, or a member that stands for any call of it. */
export type InteractionCallback = AnyFunction | AnyConstructor;

/**
 * Checks that an interaction has happened: at least once, or as often as `count` says.
 * @example verify(() => repo.save(user), times(2));
 */
export function verify(interaction: InteractionCallback, count?: Count): void {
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
 * Checks that all that was done to these mocks has been verified, or answered by a stub that must be used.
 * @example verifyNoMoreInteractions(repo, mailer);
 */
export function verifyNoMoreInteractions(...mocks: object[]): void {
  const subjects = subjectsOf('verifyNoMoreInteractions()', mocks);
  enforce(() => judgeInteractions(subjects, 'unverified'));
}

/**
 * Runs the end-of-test check now, then clears stubs, logs, fields and captors and restores spies.
 * The test and its mocks can go on. With a runner that has no setup entry, call it after each test.
 * @example afterEach(() => checkMocks());
 */
export function checkMocks(): void {
  const scope = currentScope();
  try {
    const error = checkScope(scope);
    if (error) throw error;
  } finally {
    scope.clear();
  }
}
