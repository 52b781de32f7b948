// All that an adapter may use of the engine, besides ../helpers.ts. The lint refuses any other import.
export { messageOf, reportable, withNote } from './failure.js';
export { currentSettings, installRunner, installedRunner, noteComplete, useSettings } from './runner.js';
export { Tracker, type ScopeOverride, type TrackedScope } from './tracker.js';
export { WorkerScope } from './worker-scope.js';
export { aroundMatcher, CALL_MATCHER } from '../../features/runner-mocks/matchers.js';
export { mockModule } from '../../features/modules/mock-module.js';
export { mockTester } from '../../core/matching/identity.js';
export { markAsMatcherMakers } from '../../core/model/matcher.js';
export { memberOf } from '../../core/model/registry.js';
export type { Runner, RunnerMocks, Tester } from '../../core/model/runner.js';
export { DEFAULT_SETTINGS, type CurrentSettings } from '../../core/model/settings.js';
export { startAudit } from '../../node/engine.js';
export { prepareTypes } from '../../features/defaults/prepare.js';
export { expectMatchers } from '../../matchers/expect.js';
export { printNotice } from '../../node/node.js';
export { RunnerMockProbe, type FunctionMock } from '../../features/runner-mocks/probe.js';
