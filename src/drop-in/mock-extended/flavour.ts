import isDeepEqual from 'fast-deep-equal';
import { equals, isMatcher, matcherRole, state, type ArgumentRules } from '../../surfaces/drop-in.js';

/** Where jest-mock-extended and vitest-mock-extended differ, the one for the running runner is followed. */
export const IS_VITEST = '__vitest_worker__' in globalThis || '__vitest_browser__' in globalThis;

/** How `calledWith` matches. Arguments past those that it names may be anything. */
export const CALLED_WITH: ArgumentRules = {
  equals(expected, actual) {
    if (matcherRole(expected)) return equals(expected, actual);
    if (isMatcher(expected)) return Boolean(expected.asymmetricMatch(actual));
    return IS_VITEST ? expected === actual : isDeepEqual(actual, expected);
  },
  hasExactArity: false,
};

/** How Jest's own `whenCalledWith` matches. */
export const WHEN_CALLED_WITH: ArgumentRules = { equals, hasExactArity: true };

export function defaultMockName(): string {
  return state.runner?.mocks?.defaultName() ?? (IS_VITEST ? 'vi.fn()' : 'jest.fn()');
}
