// The helpers that know nothing of mocks, for the adapters and the drop-in entries alike.
export { isNativeCode, sourceOf } from '../core/values/classes.js';
export { createError, misuse, VerificationError } from '../core/base/errors.js';
export type { Site } from '../core/base/location.js';
export { currentMode, quietly } from '../core/base/mode.js';
export { shared } from '../core/base/shared.js';
export {
  CHAI_INSPECT,
  classNameOf,
  findDescriptor,
  isObject,
  isRevoked,
  tagOf,
  type AnyFunction,
  type Key,
  type Untyped,
} from '../core/base/values.js';
