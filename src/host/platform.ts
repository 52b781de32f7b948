import { dataOf } from '../core/engine/answer/data.js';
import { state, warnOnce } from '../core/model/state.js';
import { inspector } from '../core/values/platform-state.js';
import { runnerMockApi } from '../interop/runner-view.js';
import { pathOf, textOf } from './files.js';
import { canInspect, privateFields, settlementOf } from './inspector.js';
import { heapLimit, memoryInUse } from './memory.js';
import { builtin, hookPromises } from './node.js';
import { emptyObservable, exportsOfMockedModule, reflect } from './reflection.js';
import { realTimers } from './timers.js';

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

export function printNotice(text: string): void {
  const stderr = builtin('process')?.stderr;
  if (stderr) stderr.write(`${text}\n`);
  else console.warn(text);
}

inspector.privateFieldsOf = privateFields;
state.platform ??= {
  settlementOf,
  canInspect,
  timers: realTimers,
  dataOf,
  heapLimit,
  memoryInUse,
  hookPromises,
  onUncheckedStub,
  sourceLine,
  printNotice,
  pathOf: (file) => (builtin('fs') ? pathOf(file) : file),
  reflect,
  emptyObservable,
  runnerMockApi,
  exportsOfMockedModule,
};
