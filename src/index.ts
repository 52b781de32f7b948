import './host/checks.js';
import './host/platform.js';

export { MisuseError, UnexpectedCallError, VerificationError } from './core/errors.js';
export { clearInvocations, invocationsOf, reset } from './core/invocation/history.js';
export { atLeast, atMost, never, once, times } from './core/matching/count.js';
export { isMock, mock, mockFn } from './core/mock/create.js';
export { checkMocks } from './core/scope/check.js';
export { record } from './core/script/record.js';
export { configure } from './core/settings.js';
export { spy } from './core/spy/spy.js';
export { field } from './core/stubbing/field.js';
export { when } from './core/stubbing/when.js';
export { verifyEventually } from './core/verification/eventually.js';
export { inOrder } from './core/verification/in-order.js';
export { verify, verifyNoInteractions, verifyNoMoreInteractions } from './core/verification/verify.js';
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

export type { InvocationInfo } from './core/invocation/info.js';
export type { Count } from './core/matching/count.js';
export type { MockOptions } from './core/mock/options.js';
export type { ActionStubbing } from './core/script/builder.js';
export type { ActionRecorder, Script } from './core/script/record.js';
export type { Settings } from './core/settings.js';
export type { Field } from './core/stubbing/field.js';
export type { Stubbing } from './core/stubbing/stubbing.js';
export type { EventuallyOptions } from './core/verification/eventually.js';
export type { InOrder } from './core/verification/in-order.js';
export type { Captor, CaptorOptions } from './matchers/captor.js';
