import './platform.js';
import './setup/connect.js';

export { MisuseError, UnexpectedCallError, VerificationError } from './core/base/errors.js';
export { clearInvocations, includeSetupInvocations, invocationsOf, reset } from './core/api/history.js';
export { explain } from './core/api/explain.js';
export { atLeast, atMost, never, once, times } from './core/api/counts.js';
export { isMock, mock, mockFn } from './core/api/mock.js';
export { partial } from './core/api/mock.js';
export { mockModule, type ModuleOptions } from './features/modules/mock-module.js';
export { checkMocks } from './core/api/verify.js';
export { record } from './features/scripts/record.js';
export { configure } from './core/api/configure.js';
export { spy } from './features/spies/spy.js';
export { replace } from './features/spies/replace.js';
export { field } from './core/api/field.js';
export { withMocks, type WithMocksOptions } from './features/with-mocks/with-mocks.js';
export { when } from './core/api/when.js';
export { verifyEventually } from './core/api/eventually.js';
export { inOrder } from './core/api/in-order.js';
export { verify, verifyNoInteractions, verifyNoMoreInteractions } from './core/api/verify.js';
export {
  allOf,
  any,
  anyArgs,
  anyOf,
  argThat,
  between,
  containing,
  endsWith,
  eq,
  matching,
  not,
  same,
  startsWith,
} from './matchers/argument.js';
export { captor } from './matchers/captor.js';

export type { InvocationInfo } from './core/model/options.js';
export type { Count } from './core/base/count.js';
export type { MockOptions } from './core/model/options.js';
export type { ActionStubbing } from './features/scripts/action-builder.js';
export type { ActionRecorder, Script } from './features/scripts/record.js';
export type { Settings } from './core/model/settings.js';
export type { Field } from './core/model/scope-local.js';
export type { Stubbing } from './core/api/stubbing.js';
export type { EventuallyOptions } from './core/api/eventually.js';
export type { InOrder } from './core/api/in-order.js';
export type { Captor, CaptorOptions } from './matchers/captor.js';
