// The part of `mockwright audit` that runs beside the tests. An adapter loads it only under that command.

import { fileScopeOf } from '../../core/model/scope.js';
import { currentScope, state } from '../../core/model/state.js';
import { type JestObject, watchJestModules } from './jest-modules.js';
import { EventLog } from './log.js';
import { ModuleMocks } from './module-mocks.js';
import { watchRunnerMocks } from './runner-mocks.js';
import { Stubs } from './stubs.js';
import { watchVitestModules } from './vitest-modules.js';
import { watchWhen } from './vitest-when.js';

/** `tools` is the object `jest` or `vi`. Mocha has none. */
export function start(folder: string, runner: string, tools?: JestObject & { fn(): unknown }): void {
  const log = new EventLog(folder);
  const file = fileScopeOf(currentScope()).filePath ?? '';
  const stubs = new Stubs(log);
  const modules = new ModuleMocks(log, file);
  state.audit = Object.assign(stubs, {
    noteComplete(completed: string, tests: number): void {
      stubs.settle();
      modules.settle();
      log.write({ type: 'complete', file: completed, tests });
    },
  });
  if (tools && !watchRunnerMocks(runner, tools, stubs)) return log.write({ type: 'unsupported', runner });
  log.write({ type: 'started', file });
  if (tools && runner === 'Jest') watchJestModules(tools, modules);
  else if (tools) {
    watchVitestModules(modules);
    watchWhen(tools, stubs);
  }
}
