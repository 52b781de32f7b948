// The helpers that know nothing of mocks, for the adapters and the drop-in entries alike.
export { isNativeCode, sourceOf } from '../values/classes.js';
export { createError, misuse, VerificationError } from '../base/errors.js';
export type { Site } from '../base/location.js';
export { currentMode, quietly } from '../base/mode.js';
export { intercept, observe } from '../base/intercept.js';
export { shared } from '../base/shared.js';
export {
  CHAI_INSPECT,
  classNameOf,
  describeProperty,
  findDescriptor,
  getOrCreate,
  isObject,
  isRevoked,
  tagOf,
  type AnyFunction,
  type Key,
  type Untyped,
} from '../base/values.js';
