import type { Outcome } from './options.js';
import { memberOf } from './registry.js';

/** The public `mock` property of a `jest.fn` or `vi.fn`. */
export interface RunnerMock {
  (...args: unknown[]): unknown;
  readonly mock: {
    calls: unknown[][];
    instances: unknown[];
    contexts?: unknown[];
    results: Outcome[];
    invocationCallOrder: number[];
  };
  getMockName(): string;
}

/** Whether the value was made by `jest.fn`, `vi.fn`, `spyOn` or an automock. */
export function isRunnerMock(value: unknown): value is RunnerMock {
  if (typeof value !== 'function' || memberOf(value)) return false;
  const { _isMockFunction, mock } = value as Partial<RunnerMock> & { _isMockFunction?: unknown };
  return _isMockFunction === true && Array.isArray(mock?.calls);
}
