import * as functions from './functions.js';

export * from './functions.js';
export type { ArgCaptor } from './capture.js';
export type { MethodStubSetter } from './stubbing.js';
export type { MethodStubVerificator } from './verification.js';

/** All the functions of this entry, as one object. */
const everything: typeof functions = { ...functions };
export default everything;
