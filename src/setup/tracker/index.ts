// All that an adapter may use of the engine, besides core/api/helpers.ts. The lint refuses any other import.
export { messageOf, reportable, withNote } from './failure.js';
export { noteComplete, Tracker, type ScopeOverride } from './tracker.js';
export { applyClearAllMocks, applyClearSettings } from '../../core/engine/scope/reset.js';
export type { Scope } from '../../core/model/scope.js';
export { state } from '../../core/model/state.js';
export { WorkerScope } from './worker-scope.js';
export { aroundMatcher, CALL_MATCHER } from '../../features/runner-mocks/matchers.js';
export { mockModule } from '../../features/modules/mock-module.js';
export { mockTester } from '../../core/matching/identity.js';
export { markAsMatcherMakers } from '../../core/model/matcher.js';
export { memberOf } from '../../core/model/registry.js';
export type { Runner, Tester } from '../../core/model/runner.js';
export { DEFAULT_SETTINGS, type CurrentSettings } from '../../core/model/settings.js';
export { startAudit } from '../../node/engine.js';
export { prepareTypes } from '../../features/defaults/prepare.js';
export { expectMatchers } from '../../matchers/expect.js';
export { printNotice } from '../../node/node.js';
export { RunnerMockProbe, type FunctionMock } from '../../features/runner-mocks/probe.js';
