import { supplyPlatform } from '../core/model/platform.js';
import { state, warnOnce } from '../core/model/state.js';
import { inspector } from '../core/values/platform-state.js';
import { withDefaults } from '../features/defaults/backing.js';
import { typingAt } from '../features/defaults/typing.js';
import { moduleBehind } from '../features/modules/traps.js';
import { runnerMockApi } from '../features/runner-mocks/imitation.js';
import { whyUnreached } from '../features/spies/messages.js';
import { pathOf, textOf } from '../host/files.js';
import { canInspect, privateFields, settlementOf } from '../host/inspector.js';
import { builtin, heapLimit, hookPromises, memoryInUse, printNotice } from '../host/node.js';
import { realTimers } from '../host/timers.js';
import { nameAt } from '../source/names.js';

function onUncheckedStub(): void {
  if (state.runner) return;
  const problem = 'Stubs are neither checked nor cleared after each test, because no adapter is installed.';
  if ('__vitest_worker__' in globalThis || '__vitest_browser__' in globalThis) {
    warnOnce(`${problem}\nAdd this to the Vitest config: test: { setupFiles: ['mockwright/vitest'] }`);
  } else if (Symbol.for('$$jest-matchers-object') in globalThis) {
    warnOnce(`${problem}\nAdd this to the Jest config: setupFilesAfterEnv: ['mockwright/jest']`);
  }
}

function sourceLine(file: string, line: number): string | undefined {
  return builtin('fs') && textOf(pathOf(file))?.split('\n', line)[line - 1];
}

inspector.privateFieldsOf = privateFields;
supplyPlatform({
  settlementOf,
  canInspect,
  timers: realTimers,
  heapLimit,
  memoryInUse,
  hookPromises,
  onUncheckedStub,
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
