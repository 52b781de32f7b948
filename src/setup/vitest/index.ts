import { beforeAll, chai, expect, test, vi } from 'vitest';
import {
  auditFolder,
  isBenchmarkRun,
  type MockMatchers,
  type MockModule,
  noteSyntheticModules,
  runEngineHere,
} from '../common/entry.js';
import {
  addMatchers,
  mayLoadEngineLater,
  PREPARATION_TIMEOUT,
  supplyMockModule,
  unsupported,
} from '../common/handover.js';
import { wrapBodies } from './bodies.js';
import { findInternals } from './find-internals.js';
import { wrapFixtures } from './fixtures.js';
import { fromVitest, type VitestEntry } from './handover.js';
import { currentFile, type Suite, suitesWithin } from './internals.js';

declare module 'vitest' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-explicit-any -- it merges with Vitest's own declaration
  interface Matchers<T = any> extends MockMatchers<void, T> {}
}

declare global {
  /** Makes a module whose exports are mocks, for the factory of `vi.mock`. */
  var mockModule: MockModule;
}

const internals = await findInternals();

function startFile(entry: VitestEntry, file: Suite): () => void {
  const isConcurrent =
    !entry.listener && suitesWithin(file).some(({ tasks }) => tasks.some((task) => task.concurrent));
  if (isConcurrent && mayLoadEngineLater(file.filepath ?? '')) runEngineHere();
  entry.hasStarted = true;
  entry.listener?.start();
  return () => entry.listener?.finish();
}

/**
 * Adds the matchers and the per-test check to the current test file. Importing this entry calls it.
 * With `isolate: false` a module is imported only once, so a setup file of your own must call it.
 */
export function install(): void {
  const file = currentFile(internals);
  if (!file && isBenchmarkRun()) return supplyMockModule(runEngineHere);
  if (!internals || !file) throw unsupported('Vitest', '3.2 to 5.1');
  if (fromVitest.entry?.file === file) return;
  if (typeof expect.addEqualityTesters !== 'function')
    throw new Error("'mockwright/vitest' needs Vitest 3.2 or later.");
  noteSyntheticModules();
  addMatchers(expect, runEngineHere);
  supplyMockModule(runEngineHere);
  const entry: VitestEntry = {
    expect,
    vi,
    assertions: chai.Assertion.prototype,
    internals,
    file,
    hasStarted: false,
    lastFixture: undefined,
    lastBegun: undefined,
    listener: undefined,
  };
  wrapFixtures(test);
  wrapBodies(internals.getCurrentSuite());
  beforeAll(() => startFile(entry, file), PREPARATION_TIMEOUT);
  fromVitest.offer(entry);
  // The audit has to see the runner's own mocks from the start.
  if (!entry.listener && auditFolder()) runEngineHere();
}

install();
