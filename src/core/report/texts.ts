// The messages that are always the same.

const SHARED = 'A stub outside any test is shared by the tests of its block, so it cannot have';

export const STEP_MISUSES = {
  afterTerminal:
    'Nothing can follow thenFail() or thenFallThrough(). Put counts and other answers before it.',
  countFirst:
    'A count follows its answer. Write .thenReturn(value).times(2), not .times(2).thenReturn(value).',
  secondCount: 'This step has a count already. For a range, write .times(min, max).',
  inexactCount: 'Only the last step can have a range as its count. Give earlier steps .once() or .times(n).',
  sharedSequence: `${SHARED} a sequence of answers.\nMove it into the test or into beforeEach.`,
  sharedCount: `${SHARED} a count other than anyTimes().\nMove it into the test or into beforeEach.`,
};

export const SCRIPT_MISUSES = {
  shared:
    'record() was called outside any test, but a script cannot be shared.\nMove it into the test or into beforeEach.',
  empty: 'record() got a block with no action.\nCall a mock in it, or write action(() => mock.method()).',
  lateAction: 'action() was called after recording ended. Call it inside the block given to record().',
};

export const UNSPYABLE_MISUSE =
  'spy() cannot watch this part of the language, because mockwright runs on it.\nSpy on one instance, or on a function of yours that uses it.';

export const MISPLACED = {
  count: 'A count is used as an argument. It goes after the callback: verify(() => mock.method(), once()).',
  spread:
    'A matcher was spread into an object, where it matches nothing.\nPut the other properties into containing({ … }), or combine matchers with allOf().',
};

export const RESET_HIDES_STUBS =
  'A reset in afterEach dropped a stub that the test had not used, before the check could report it.\n' +
  'Remove the reset: mocks are cleared after each test, once they have been checked.';
