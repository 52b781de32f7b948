import { DEFAULT_SETTINGS, type FunctionMock, RunnerMockProbe, startAudit, state } from '../tracker/index.js';
import { connectExpect, watchChaiMatchers } from '../common/expect.js';
import type { VitestEntry } from './handover.js';
import { currentFile } from './internals.js';
import { VitestLifeCycle } from './life-cycle.js';

export function connectVitest(entry: VitestEntry): void {
  const { expect, internals, file, vi } = entry;
  state.runner?.leaveFinishedFile?.();
  const lifeCycle = new VitestLifeCycle(internals, file);
  const { tracker } = lifeCycle;
  const isOver = (): boolean => (currentFile(internals) ?? file) !== file;
  entry.listener = lifeCycle;

  function coversRunningFile(): boolean {
    // A worker fixture may be torn down after the last file has ended.
    return !tracker.file.ended || tracker.isOverridden() || currentFile(internals) === file;
  }

  let hasLeft = false;
  state.runner = {
    ...tracker.finder(coversRunningFile),
    ...connectExpect(expect),
    file,
    mocks: new RunnerMockProbe(() => vi.fn() as FunctionMock, true),
    assertions() {
      const context = lifeCycle.contextOf(tracker.currentScope());
      return (context?._local ? context.expect : expect).getState();
    },
    isReportingFailure: () => lifeCycle.isReportingFailure(),
    watchesPromises: true,
    passesOriginalToFactories: true,
    clearsGlobalMocks: false,
    leaveFinishedFile(): void {
      if (hasLeft || !isOver()) return;
      hasLeft = true;
      tracker.abandon();
      state.settings = DEFAULT_SETTINGS;
    },
  };
  watchChaiMatchers(entry.assertions);
  startAudit('Vitest', vi);
  // Without isolation, the entry may be that of an earlier file.
  if (isOver()) tracker.abandon();
  else if (entry.hasStarted) lifeCycle.startLate(entry);
}
