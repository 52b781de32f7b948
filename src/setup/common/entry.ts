// All that the setup entries of Jest and Vitest may use. Every test file loads one of those, also a file with no mocks,
// so nothing here may pull the engine into their bundles.
import type { mockModule } from '../../features/modules/mock-module.js';

export type MockModule = typeof mockModule;

export { shared } from '../../core/base/shared.js';
export { isObject, type AnyFunction } from '../../core/base/values.js';
export type { Tester } from '../../core/model/runner.js';
export { auditFolder, runEngineHere } from '../../node/engine.js';
export { textOf } from '../../node/files.js';
export { noteSyntheticModules } from '../../node/named-imports.js';
export { isBenchmarkRun, urlOf } from '../../node/node.js';
export type { MockMatchers } from '../../matchers/expect-types.js';
