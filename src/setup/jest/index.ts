import { afterAll, afterEach, beforeAll, beforeEach, expect, jest as jestObject } from '@jest/globals';
import {
  installedRunner,
  installRunner,
  type MockMatchers,
  type MockModule,
  startAudit,
  supplyMockModule,
  type Tracker,
} from '../../surfaces/adapter/index.js';
import { misuse } from '../../surfaces/helpers.js';
import { connectExpect } from '../common/expect.js';
import { usePlainHooks } from '../common/plain-hooks.js';
import { RunnerMockProbe } from '../common/runner-mocks.js';
import { type Block, findCircus, onTeardown } from './circus.js';
import { JestLifeCycle } from './life-cycle.js';

/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-namespace -- these merge with Jest's own declarations */
declare global {
  /** Makes a module whose exports are mocks, for the factory of `jest.mock`. */
  var mockModule: MockModule;
  namespace jest {
    interface Matchers<R, T = {}> extends MockMatchers<R, T> {}
  }
}

// Not `expect`, of which a project may hold several versions. This leads to the one that Jest uses.
declare module '@jest/expect' {
  interface Matchers<R extends void | Promise<void>, T = unknown> extends MockMatchers<R, T> {}
}
/* eslint-enable */

/** By way of Jest, so that the test file's own import finds it loaded. */
function loadEngine(): void {
  jestObject.requireActual('../cjs/index.js');
}

function startTracking(): Tracker<Block> {
  const circus = findCircus();
  if (!circus) return usePlainHooks('Jest', { beforeEach, afterEach });
  const lifeCycle = new JestLifeCycle(circus, () => expect.getState().suppressedErrors);
  lifeCycle.register({ beforeAll, afterEach, afterAll }, expect.getState().testPath);
  onTeardown(jestObject, lifeCycle.tracker.file, () => lifeCycle.tracker.abandon());
  return lifeCycle.tracker;
}

/**
 * Adds the matchers and the per-test check to the current test file. Importing this entry calls it,
 * and calling it again changes nothing.
 */
export function install(): void {
  if (installedRunner()) return;
  if (typeof afterEach !== 'function') {
    throw misuse(
      "'mockwright/jest' was loaded before Jest had set up its hooks.\nList it in setupFilesAfterEnv, not in setupFiles.",
    );
  }
  const tracker = startTracking();
  const expectState = expect.getState();
  supplyMockModule(loadEngine);
  installRunner(tracker.finder(), {
    ...connectExpect(expect, loadEngine),
    file: tracker,
    mocks: new RunnerMockProbe(() => jestObject.fn(), false),
    assertions: () => expectState,
    require: (path) => jestObject.requireActual(path),
    watchesPromises: false,
    clearsGlobalMocks: true,
  });
  startAudit('Jest', () => jestObject.fn());
}

install();
