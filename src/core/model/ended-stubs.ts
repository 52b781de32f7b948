import type { Expectation } from './expectation.js';
import { type Invocation, isCall, tick } from './invocation.js';
import type { Mock } from './member.js';

const KEPT = 100;

/** A stub, with the test that declared it. */
interface Remembered {
  expectation: Expectation;
  test: { readonly name: string; readonly ended: boolean };
  /** The time at which a later test reset its mock. */
  droppedAt?: number;
}

/**
 * The latest stubs that tests declared on drop-in mocks. The other libraries would still have them in force, so a
 * report can say that a test leant on one.
 */
export class EndedStubs {
  /**
   * The stubs that `resetAllMocks` would drop are kept apart from the others, so that dropping them is one step.
   */
  private resetByRunner = new WeakMap<Mock, Remembered[]>();
  /** Those that the last `resetAllMocks` has dropped, and the time at which it did. */
  private dropped: { stubs: WeakMap<Mock, Remembered[]>; at: number } | undefined = undefined;
  private readonly others = new WeakMap<Mock, Remembered[]>();

  /** The latest calls that earlier tests made on drop-in mocks. The other libraries would still count them. */
  calls: { call: Invocation; test: string }[] = [];

  addCalls(test: string, log: readonly Invocation[]): void {
    const calls = log
      .slice(-KEPT)
      .filter((call) => isCall(call) && call.member.mock.dialect.keepsCallsOutsideTests);
    if (calls.length > 0) this.calls = [...this.calls, ...calls.map((call) => ({ call, test }))].slice(-KEPT);
  }

  of(mock: Mock): Remembered[] {
    const byMock = mock.dialect.isResetByRunner ? this.resetByRunner : this.others;
    if (!byMock.has(mock)) byMock.set(mock, []);
    return byMock.get(mock)!;
  }

  add(stub: Remembered): void {
    const stubs = this.of(stub.expectation.pattern.member.mock);
    if (stubs.push(stub) > KEPT) stubs.shift();
  }

  /** The stubs of earlier tests that the other library would still have had at this invocation. */
  inForceAt({ member: { mock }, order }: Invocation): Remembered[] {
    const dropped = this.dropped && this.dropped.at > order ? this.dropped.stubs.get(mock) : undefined;
    return [...(dropped ?? []), ...this.of(mock)].filter(
      ({ test, expectation, droppedAt = Infinity }) =>
        test.ended && !expectation.isRetired() && droppedAt > order,
    );
  }

  dropResetByRunner(): void {
    this.dropped = { stubs: this.resetByRunner, at: tick() };
    this.resetByRunner = new WeakMap();
  }
}
