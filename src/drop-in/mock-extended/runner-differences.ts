import isDeepEqual from 'fast-deep-equal';
import {
  dropInRules,
  equals,
  equalsAsRunner,
  isMatcher,
  matcherRole,
  runnerMockName,
} from '../shared/index.js';

/**
 * Where jest-mock-extended and vitest-mock-extended differ, we behave as the one that goes with the running
 * runner.
 */
export const IS_VITEST = '__vitest_worker__' in globalThis || '__vitest_browser__' in globalThis;

/** How `calledWith` matches. Arguments past those that it names may be anything. */
export const CALLED_WITH = dropInRules((expected, actual) => {
  if (matcherRole(expected)) return equals(expected, actual);
  if (isMatcher(expected)) return Boolean(expected.asymmetricMatch(actual));
  return IS_VITEST ? expected === actual : isDeepEqual(actual, expected);
}, 'any');

/** How Jest's own `whenCalledWith` matches. */
export const WHEN_CALLED_WITH = dropInRules(equalsAsRunner, 'any');

export function defaultMockName(): string {
  return runnerMockName() ?? (IS_VITEST ? 'vi.fn()' : 'jest.fn()');
}
