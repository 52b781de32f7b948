export * from './api.js';
export { capture } from './capture.js';
export * from './matchers.js';
