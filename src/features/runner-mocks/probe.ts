import type { RunnerMocks } from '../../core/model/runner.js';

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
  /** A clearing that has been noticed, and not yet reported. */
  private pending: 'clear' | 'reset' | undefined = undefined;

  constructor(
    private readonly create: () => FunctionMock,
    readonly notesInstancesLate: boolean,
  ) {}

  /** Made on first need, since most files that load the adapter may use no mock. */
  private get fn(): FunctionMock {
    return this.created ?? armed((this.created = this.create()));
  }

  pollClearAll(): 'clear' | 'reset' | undefined {
    this.noticeClearing();
    const { pending } = this;
    this.pending = undefined;
    return pending;
  }

  private noticeClearing(): void {
    const { fn } = this;
    if (fn.mock.calls.length > 0) return;
    this.pending = fn.getMockImplementation() === doNothing ? (this.pending ?? 'clear') : 'reset';
    armed(fn);
  }

  nextCallOrder(): number {
    const { fn } = this;
    // The call below would hide that the mock has been cleared.
    this.noticeClearing();
    if (fn.mock.calls.length > CALLS_KEPT) fn.mockClear();
    fn();
    return fn.mock.invocationCallOrder.at(-1)!;
  }

  isProbe(mock: object): boolean {
    return mock === this.created;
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
