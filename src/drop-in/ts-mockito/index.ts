import { instance, mock, reset, resetCalls, spy, verify, when } from './api.js';
import { capture } from './capture.js';
import {
  anyFunction,
  anyNumber,
  anyOfClass,
  anyString,
  anything,
  between,
  deepEqual,
  match,
  notNull,
  objectContaining,
  strictEqual,
} from './matchers.js';

export { instance, mock, reset, resetCalls, spy, verify, when, capture };
export {
  anyFunction,
  anyNumber,
  anyOfClass,
  anyString,
  anything,
  between,
  deepEqual,
  match,
  notNull,
  objectContaining,
  strictEqual,
};
export type { ArgCaptor } from './capture.js';
export type { MethodStubSetter } from './stubbing.js';
export type { MethodStubVerificator } from './verification.js';

/** All the functions of this entry, as one object. */
export default {
  ...{ instance, mock, reset, resetCalls, spy, verify, when, capture },
  ...{ anyFunction, anyNumber, anyOfClass, anyString, anything, between },
  ...{ deepEqual, match, notNull, objectContaining, strictEqual },
};
