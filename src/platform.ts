import { supplyPlatform } from './core/model/platform.js';
import { state } from './core/model/state.js';
import { inspector } from './core/values/platform-state.js';
import { withDefaults } from './features/defaults/backing.js';
import { judgeBareReads } from './features/defaults/bare-reads.js';
import { typingAt } from './features/defaults/typing.js';
import { moduleBehind } from './features/modules/traps.js';
import { runnerMockApi } from './features/runner-mocks/imitation.js';
import { whyUnreached } from './features/spies/messages.js';
import { pathOf, textOf } from './node/files.js';
import { canInspect, privateFields, settlementOf } from './node/inspector.js';
import {
  builtin,
  heapLimit,
  hookPromises,
  isBenchmarkRun,
  memoryInUse,
  printNotice,
  realTimers,
} from './node/node.js';
import { nameAt } from './syntax/names.js';

function howToCover(): string | undefined {
  if (state.runner)
    return "Without isolation, importing 'mockwright/vitest' covers only the first file.\nList it in test.setupFiles, or call its install() in your setup file.";
  if ('__vitest_worker__' in globalThis || '__vitest_browser__' in globalThis)
    return "Add this to the Vitest config: test: { setupFiles: ['mockwright/vitest'] }";
  if (Symbol.for('$$jest-matchers-object') in globalThis)
    return "Add this to the Jest config: setupFilesAfterEnv: ['mockwright/jest']";
  // Only Mocha has these globals. In a browser it cannot load the entry.
  const isMocha = builtin('fs') && ('xspecify' in globalThis || 'suiteTeardown' in globalThis);
  return isMocha ? "Add this to the Mocha config: require: ['mockwright/mocha']" : undefined;
}

function whyUnchecked(): string | undefined {
  const advice = isBenchmarkRun() ? undefined : howToCover();
  return (
    advice &&
    `Mocks would be neither checked nor cleared, because no setup entry covers this file.\n${advice}`
  );
}

function sourceLine(file: string, line: number): string | undefined {
  return builtin('fs') && textOf(pathOf(file))?.split('\n', line)[line - 1];
}

Object.assign(inspector, { privateFieldsOf: privateFields, settlementOf, canInspect });
supplyPlatform({
  timers: realTimers,
  heapLimit,
  memoryInUse,
  hookPromises,
  whyUnchecked,
  judgeBareReads,
  sourceLine,
  printNotice,
  pathOf: (file) => (builtin('fs') ? pathOf(file) : file),
  runnerMockApi,
  typingAt,
  withDefaults,
  moduleBehind,
  whyUnreached,
  nameAt,
});
