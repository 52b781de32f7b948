import { afterAll, afterEach, beforeAll, expect, jest as jestObject } from '@jest/globals';
import { auditFolder, type MockMatchers, type MockModule, noteSyntheticModules } from '../common/entry.js';
import {
  addMatchers,
  mayLoadEngineLater,
  PREPARATION_TIMEOUT,
  supplyMockModule,
  unsupported,
} from '../common/handover.js';
import { type Circus, findCircus, moveLast, testsWithin, watchCalls } from './circus.js';
import { fromJest, type JestEntry } from './handover.js';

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

/** With `automock: true`, Jest would replace our own functions with mocks that do nothing. */
function keepOurselvesReal(): void {
  try {
    for (const name of ['index', 'engine', 'ts-mockito', 'mock-extended'])
      jestObject.unmock(`../cjs/${name}.js`);
  } catch {
    // A `moduleNameMapper` has sent the path elsewhere.
  }
}

function addFileHooks(entry: JestEntry, { rootDescribeBlock: root }: Circus): void {
  const finish = (): void => entry.lifeCycle?.finish();
  afterAll(finish);
  // Only now have all the file's hooks and tests been declared.
  beforeAll(() => {
    if (entry.hasStarted) return;
    moveLast(root, finish);
    const isConcurrent = !entry.lifeCycle && testsWithin(root).some((test) => test.concurrent);
    if (isConcurrent && mayLoadEngineLater(expect.getState().testPath ?? '')) loadEngine();
    entry.hasStarted = true;
    if (entry.lifeCycle) entry.lifeCycle.start();
    else watchCalls(root, (called) => (entry.lastRun = called));
  }, PREPARATION_TIMEOUT);
}

/**
 * Adds the matchers and the per-test check to the current test file. Importing this entry calls it,
 * and calling it again changes nothing.
 */
export function install(): void {
  if (fromJest.entry) return;
  if (typeof afterEach !== 'function') {
    throw new Error(
      "'mockwright/jest' was loaded before Jest had set up its hooks.\nList it in setupFilesAfterEnv, not in setupFiles.",
    );
  }
  if (typeof expect.addEqualityTesters !== 'function')
    throw new Error("'mockwright/jest' needs Jest 29.7 or later.");
  keepOurselvesReal();
  noteSyntheticModules();
  addMatchers(expect, loadEngine);
  supplyMockModule(loadEngine);
  const circus = findCircus();
  if (!circus) throw unsupported('Jest', '29.7 to 30.5, with its default jest-circus');
  const entry: JestEntry = {
    expect,
    jest: jestObject,
    circus,
    hasStarted: false,
    lastRun: undefined,
    lifeCycle: undefined,
  };
  addFileHooks(entry, circus);
  fromJest.offer(entry);
  // The audit has to see the runner's own mocks from the start.
  if (auditFolder()) loadEngine();
}

install();
