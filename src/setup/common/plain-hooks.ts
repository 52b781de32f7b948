import { type TrackedScope, Tracker } from '../../surfaces/adapter/index.js';
import { warnOnce } from '../../surfaces/helpers.js';

export interface PlainHooks {
  beforeEach(hook: () => void): void;
  afterEach(hook: () => void): void;
}

/** The life cycle from public hooks alone, for a runner whose internals are not where the adapter expects them. */
export function usePlainHooks<Block extends object>(runner: string, hooks: PlainHooks): Tracker<Block> {
  warnOnce(
    `This version of ${runner} is not fully supported, so only its public hooks are used.\n` +
      'The check may run before your afterEach hooks, a failed test may also report unused stubs,\n' +
      'stubs in a describe block last for the whole file, and concurrent tests are not kept apart.',
  );
  const tracker = new Tracker<Block>(
    () => undefined,
    () => undefined,
  );
  let test: TrackedScope | undefined;
  hooks.beforeEach(() => {
    if (test) tracker.endTest(test);
    test = tracker.beginTest({}, 'an earlier test', undefined, false);
  });
  hooks.afterEach(() => {
    const error = test && tracker.endPassedTest(test);
    if (error) throw error;
  });
  return tracker;
}
