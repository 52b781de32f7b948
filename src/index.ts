import './host/platform.js';
import './setup/connect.js';

export { MisuseError, UnexpectedCallError, VerificationError } from './core/base/errors.js';
export { clearInvocations, includeSetupInvocations, invocationsOf, reset } from './core/api/history.js';
export { atLeast, atMost, never, once, times } from './core/api/counts.js';
export { isMock, mock, mockFn } from './core/api/mock.js';
export { partial } from './core/api/partial.js';
export { mockModule, type ModuleOptions } from './core/api/mock-module.js';
export { checkMocks } from './core/api/check-mocks.js';
export { record } from './core/api/record.js';
export { configure } from './core/api/configure.js';
export { spy } from './core/api/spy.js';
export { field } from './core/api/field.js';
export { withMocks, type WithMocksOptions } from './core/api/with-mocks.js';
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
export type { ActionStubbing } from './core/api/action-builder.js';
export type { ActionRecorder, Script } from './core/api/record.js';
export type { Settings } from './core/model/settings.js';
export type { Field } from './core/model/field.js';
export type { Stubbing } from './core/api/stubbing.js';
export type { EventuallyOptions } from './core/api/eventually.js';
export type { InOrder } from './core/api/in-order.js';
export type { Captor, CaptorOptions } from './matchers/captor.js';
