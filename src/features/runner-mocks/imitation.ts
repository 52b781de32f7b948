import type { Key } from '../../core/base/values.js';
import type { BuiltIn, RunnerMockApi } from '../../core/model/runner.js';
import { state } from '../../core/model/state.js';
import { shownName } from '../../core/report/names.js';
import { mockPropertyOf, refusalOf } from './call-record.js';
import { naming } from './matchers.js';

/** What the runners' `toHaveBeenCalled…`, `toHaveReturned…` and `toHaveResolved…` read from a function. */
const VIEW = new Map<Key, BuiltIn>([
  ['_isMockFunction', (): boolean => true],
  ['getMockName', (member) => (): string => (naming.isPutOff ? 'mock' : shownName(member))],
  ['mock', (member): object => mockPropertyOf(member)],
]);

/**
 * Jest's matchers only read `_isMockFunction`. Jest asks with `in` before it calls `mockClear` on a global, which
 * would throw on our mocks.
 */
function isHidden(key: Key): boolean {
  return key === '_isMockFunction' && state.runner?.clearsGlobalMocks === true;
}

/** Methods of `jest.fn`, `vi.fn` and mock-extended. As members they would take the call and silently do nothing. */
const METHODS = [
  ...['mockImplementation', 'mockReturnValue', 'mockResolvedValue', 'mockRejectedValue'].flatMap((name) => [
    name,
    `${name}Once`,
  ]),
  ...['mockReturnThis', 'mockClear', 'mockReset', 'mockRestore', 'mockName', 'mockThrow', 'mockThrowOnce'],
  ...['calledWith', 'whenCalledWith', 'withImplementation'],
].map((method): [Key, BuiltIn] => [method, (member) => refusalOf(member, method)]);

export const runnerMockApi: RunnerMockApi = { view: VIEW, all: new Map([...VIEW, ...METHODS]), isHidden };
