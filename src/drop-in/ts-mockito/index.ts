import * as api from './api.js';
import { capture } from './capture.js';
import * as matchers from './matchers.js';

export * from './api.js';
export { capture, type ArgCaptor } from './capture.js';
export * from './matchers.js';
export type { MethodStubSetter } from './stubbing.js';
export type { MethodStubVerificator } from './verification.js';

/** All the functions of this entry, as one object. */
const everything: typeof api & typeof matchers & { capture: typeof capture } = {
  ...api,
  ...matchers,
  capture,
};
export default everything;
