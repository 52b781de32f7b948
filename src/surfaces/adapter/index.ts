// All that an adapter may use of the engine, besides ../helpers.ts. The lint refuses any other import.
// Nothing here may pull the engine into an adapter's bundle, which every test file loads, also one with no mocks.
export { messageOf, reportable, withNote } from './failure.js';
export {
  currentSettings,
  installRunner,
  installedRunner,
  isEngineLoaded,
  judgeByEngine,
  noteComplete,
  PREPARATION_TIMEOUT,
  prepareTypes,
  supplyMockModule,
  type EngineLoader,
  type MockModule,
  useSettings,
} from './runner.js';
export { Tracker, type ScopeOverride, type TrackedScope } from './tracker.js';
export { WorkerScope } from './worker-scope.js';
export { mockTester } from '../../core/matching/identity.js';
export { markAsMatcherMakers } from '../../core/model/matcher.js';
export { memberOf } from '../../core/model/registry.js';
export type { Runner, RunnerMocks, Tester } from '../../core/model/runner.js';
export { DEFAULT_SETTINGS, type CurrentSettings } from '../../core/model/settings.js';
export { runEngineHere, startAudit } from '../../host/engine.js';
export { urlOf } from '../../host/node.js';
export type { MockMatchers } from '../../matchers/expect-types.js';
