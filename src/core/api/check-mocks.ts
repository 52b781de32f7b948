import { checkScope } from '../engine/judge/check.js';
import { currentScope } from '../model/state.js';

/**
 * Runs the end-of-test check now, then clears stubs, logs, fields and captors and restores spies.
 * The test and its mocks can go on. Under runners with no adapter, call it after each test.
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
