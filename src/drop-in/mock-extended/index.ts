export {
  calledWithFn,
  isMockObject,
  mock,
  mockClear,
  mockDeep,
  mocked,
  mockedFn,
  mockFn,
  mockReset,
  stub,
} from './api.js';
export { JestMockExtended, VitestMockExtended, type GlobalConfig } from './config.js';
export * from './matchers.js';
export type { MockOpts } from './proxies.js';
export type { CalledWithMock, DeepMockProxy, MockProxy } from './types.js';
