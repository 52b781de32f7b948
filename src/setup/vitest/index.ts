import { afterEach, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import {
  DEFAULT_SETTINGS,
  installedRunner,
  installRunner,
  type MockMatchers,
  type MockModule,
  PREPARATION_TIMEOUT,
  runEngineHere,
  startAudit,
  supplyMockModule,
  useSettings,
} from '../../surfaces/adapter/index.js';
import { warnOnce } from '../../surfaces/helpers.js';
import { connectExpect } from '../common/expect.js';
import { usePlainHooks } from '../common/plain-hooks.js';
import { RunnerMockProbe } from '../common/runner-mocks.js';
import { wrapFixtures } from './fixtures.js';
import { currentFile, findInternals } from './internals.js';
import { VitestLifeCycle } from './life-cycle.js';

declare module 'vitest' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-explicit-any -- it merges with Vitest's own declaration
  interface Matchers<T = any> extends MockMatchers<void, T> {}
}

declare global {
  /** Makes a module whose exports are mocks, for the factory of `vi.mock`. */
  var mockModule: MockModule;
}

const NOT_COVERED =
  "Stubs in this file are neither checked nor cleared.\nWithout isolation, importing 'mockwright/vitest' covers only the first file.\n" +
  "List it in test.setupFiles, or in your setup file write:\n  import { install } from 'mockwright/vitest'; install();";

const internals = await findInternals();

/**
 * Adds the matchers and the per-test check to the current test file. Importing this entry calls it.
 * With `isolate: false` a module is imported only once, so a setup file of your own must call it.
 */
export function install(): void {
  const file = currentFile(internals);
  if (file && installedRunner()?.file === file) return;
  installedRunner()?.leaveFinishedFile?.();

  const lifeCycle = internals && file && new VitestLifeCycle(internals, file);
  const tracker = lifeCycle ? lifeCycle.tracker : usePlainHooks('Vitest', { beforeEach, afterEach });
  if (lifeCycle) {
    wrapFixtures(test, lifeCycle.tracker);
    beforeAll(() => lifeCycle.start(), PREPARATION_TIMEOUT);
  }

  function coversRunningFile(): boolean {
    // A worker fixture may be torn down after the last file has ended.
    const covers = !tracker.file.ended || tracker.isOverridden() || currentFile(internals) === file;
    if (!covers) warnOnce(NOT_COVERED);
    return covers;
  }

  supplyMockModule(runEngineHere);
  let hasLeft = false;
  installRunner(tracker.finder(coversRunningFile), {
    ...connectExpect(expect, runEngineHere),
    file: file ?? tracker,
    mocks: new RunnerMockProbe(() => vi.fn<() => void>(), true),
    assertions() {
      const context = lifeCycle?.contextOf(tracker.currentScope());
      return (context?._local ? context.expect : expect).getState();
    },
    isReportingFailure: () => lifeCycle?.isReportingFailure() === true,
    watchesPromises: true,
    passesOriginalToFactories: true,
    clearsGlobalMocks: false,
    leaveFinishedFile(): void {
      if (hasLeft || (currentFile(internals) ?? file) === file) return;
      hasLeft = true;
      tracker.abandon();
      useSettings(DEFAULT_SETTINGS);
    },
  });
  startAudit('Vitest', () => vi.fn());
}

install();
