import {
  DEFAULT_SETTINGS,
  type FunctionMock,
  installedRunner,
  installRunner,
  RunnerMockProbe,
  startAudit,
  useSettings,
} from '../../surfaces/adapter/index.js';
import { warnOnce } from '../../surfaces/helpers.js';
import { connectExpect } from '../common/expect.js';
import { usePlainHooks } from '../common/plain-hooks.js';
import type { VitestEntry } from './handover.js';
import { currentFile } from './internals.js';
import { VitestLifeCycle } from './life-cycle.js';

const NOT_COVERED =
  "Stubs in this file are neither checked nor cleared.\nWithout isolation, importing 'mockwright/vitest' covers only the first file.\n" +
  "List it in test.setupFiles, or in your setup file write:\n  import { install } from 'mockwright/vitest'; install();";

export function connectVitest(entry: VitestEntry): void {
  const { expect, internals, file, vi } = entry;
  installedRunner()?.leaveFinishedFile?.();
  const lifeCycle = internals && file && new VitestLifeCycle(internals, file);
  const tracker = lifeCycle ? lifeCycle.tracker : usePlainHooks('Vitest', entry.hooks);
  const isOver = (): boolean => (currentFile(internals) ?? file) !== file;
  entry.listener = lifeCycle;

  function coversRunningFile(): boolean {
    // A worker fixture may be torn down after the last file has ended.
    const covers = !tracker.file.ended || tracker.isOverridden() || currentFile(internals) === file;
    if (!covers) warnOnce(NOT_COVERED);
    return covers;
  }

  let hasLeft = false;
  installRunner(tracker.finder(coversRunningFile), {
    ...connectExpect(expect),
    file: file ?? tracker,
    mocks: new RunnerMockProbe(() => vi.fn() as FunctionMock, true),
    assertions() {
      const context = lifeCycle?.contextOf(tracker.currentScope());
      return (context?._local ? context.expect : expect).getState();
    },
    isReportingFailure: () => lifeCycle?.isReportingFailure() === true,
    watchesPromises: true,
    passesOriginalToFactories: true,
    clearsGlobalMocks: false,
    leaveFinishedFile(): void {
      if (hasLeft || !isOver()) return;
      hasLeft = true;
      tracker.abandon();
      useSettings(DEFAULT_SETTINGS);
    },
  });
  startAudit('Vitest', vi);
  // Without isolation, the entry may be that of an earlier file.
  if (isOver()) tracker.abandon();
  else if (entry.hasStarted) lifeCycle?.startLate(entry.lastFixture);
}
