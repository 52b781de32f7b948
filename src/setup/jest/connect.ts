import { type FunctionMock, RunnerMockProbe, startAudit, state, type Tracker } from '../tracker/index.js';
import { connectExpect, watchJestMatchers } from '../common/expect.js';
import { type Block, onTeardown } from './circus.js';
import type { JestEntry } from './handover.js';
import { JestLifeCycle } from './life-cycle.js';

function startTracking(entry: JestEntry): Tracker<Block> {
  const lifeCycle = new JestLifeCycle(entry.circus, entry.expect, entry.hasStarted);
  const { tracker } = lifeCycle;
  entry.lifeCycle = lifeCycle;
  onTeardown(entry.jest, tracker.file, () => tracker.abandon());
  if (entry.hasStarted) lifeCycle.startLate(entry.lastRun);
  return tracker;
}

export function connectJest(entry: JestEntry): void {
  const { expect, jest } = entry;
  const tracker = startTracking(entry);
  const expectState = expect.getState();
  state.runner = {
    ...tracker.finder(),
    ...connectExpect(expect),
    file: tracker,
    mocks: new RunnerMockProbe(() => jest.fn() as FunctionMock, false),
    assertions: () => expectState,
    require: (path) => jest.requireActual(path),
    watchesPromises: false,
    clearsGlobalMocks: true,
  };
  watchJestMatchers();
  startAudit('Jest', jest);
}
