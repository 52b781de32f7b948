import type { RunnerMocks } from '../../surfaces/adapter/index.js';

/** The part of `jest.fn` and `vi.fn` that they have in common. */
export interface FunctionMock {
  (): unknown;
  readonly mock: { calls: unknown[]; invocationCallOrder: number[] };
  mockClear(): unknown;
  mockImplementation(implementation: () => void): unknown;
  getMockImplementation(): unknown;
  getMockName(): string;
}

const CALLS_KEPT = 64;

function doNothing(): void {}

/**
 * Notices `clearAllMocks` and `resetAllMocks` through one `jest.fn` or `vi.fn` of our own. That mock always has a
 * call and an implementation, so whatever clears or resets all mocks shows on it, in any version and from any
 * setting.
 */
export class RunnerMockProbe implements RunnerMocks {
  private created: FunctionMock | undefined = undefined;

  constructor(private readonly create: () => FunctionMock) {}

  /** Made on first need, since most files that load the adapter may use no mock. */
  private get fn(): FunctionMock {
    return (this.created ??= armed(this.create()));
  }

  pollClearAll(): 'clear' | 'reset' | undefined {
    const { fn } = this;
    if (fn.mock.calls.length > 0) return undefined;
    const wasReset = fn.getMockImplementation() !== doNothing;
    armed(fn);
    return wasReset ? 'reset' : 'clear';
  }

  nextCallOrder(): number {
    const { fn } = this;
    if (fn.mock.calls.length > CALLS_KEPT) fn.mockClear();
    fn();
    return fn.mock.invocationCallOrder.at(-1)!;
  }

  defaultName(): string {
    return this.fn.getMockName();
  }
}

function armed(fn: FunctionMock): FunctionMock {
  fn.mockImplementation(doNothing);
  fn();
  return fn;
}
