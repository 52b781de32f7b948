import { afterEach, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import type { Scope } from '../../core/model/scope.js';
import { DEFAULT_SETTINGS } from '../../core/model/settings.js';
import { state, warnOnce } from '../../core/model/state.js';
import { keepRealTimers } from '../../host/timers.js';
import type { MockMatchers } from '../../matchers/expect-types.js';
import { connectExpect } from '../common/expect.js';
import { usePlainHooks } from '../common/plain-hooks.js';
import { Sentinel } from '../common/runner-mocks.js';
import { PREPARATION_TIMEOUT } from '../common/tracker.js';
import { followFixtures } from './fixtures.js';
import { currentFile, findInternals } from './internals.js';
import { VitestLifeCycle } from './life-cycle.js';

declare module 'vitest' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-explicit-any -- it merges with Vitest's own declaration
  interface Matchers<T = any> extends MockMatchers<void, T> {}
}

const NOT_COVERED =
  "Stubs in this file are neither checked nor cleared: without isolation, importing 'mockwright/vitest' covers only the first file.\n" +
  "List it in test.setupFiles, or in your setup file write: import { install } from 'mockwright/vitest'; install();";

const internals = await findInternals();

/**
 * Adds the matchers and the per-test check to the current test file. Importing this entry calls it.
 * With `isolate: false` a module is imported only once, so a setup file of your own must call it.
 */
export function install(): void {
  const file = currentFile(internals);
  if (file && state.runner?.file === file) return;
  state.runner?.leaveFinishedFile?.();
  keepRealTimers();

  const lifeCycle = internals && file && new VitestLifeCycle(internals, file);
  const tracker = lifeCycle ? lifeCycle.tracker : usePlainHooks('Vitest', { beforeEach, afterEach });
  if (lifeCycle) {
    followFixtures(test, lifeCycle.tracker);
    beforeAll(() => lifeCycle.start(), PREPARATION_TIMEOUT);
  }

  function currentScope(): Scope | undefined {
    // A worker fixture may be torn down after the last file has ended.
    if (!tracker.file.ended || tracker.isOverridden() || currentFile(internals) === file)
      return tracker.currentScope();
    warnOnce(NOT_COVERED);
    return undefined;
  }

  let hasLeft = false;
  state.runner = {
    ...connectExpect(expect),
    file: file ?? tracker,
    mocks: new Sentinel(() => vi.fn<() => void>()),
    ...tracker.asRunner(),
    currentScope,
    countAssertion(): void {
      const context = lifeCycle?.contextOf(tracker.currentScope());
      (context?._local ? context.expect : expect).getState().assertionCalls++;
    },
    isReportingFailure: () => lifeCycle?.isReportingFailure() === true,
    watchesPromises: true,
    clearsGlobalMocks: false,
    leaveFinishedFile(): void {
      if (hasLeft || (currentFile(internals) ?? file) === file) return;
      hasLeft = true;
      tracker.abandon();
      state.settings = DEFAULT_SETTINGS;
    },
  };
}

install();
