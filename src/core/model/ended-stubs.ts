import type { Expectation } from './expectation.js';
import type { Mock } from './member.js';

const KEPT = 100;

/** A stub, with the test that declared it. */
interface Remembered {
  expectation: Expectation;
  test: { readonly name: string; readonly ended: boolean };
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
  private readonly others = new WeakMap<Mock, Remembered[]>();

  of(mock: Mock): Remembered[] {
    const byMock = mock.dialect.isResetByRunner ? this.resetByRunner : this.others;
    if (!byMock.has(mock)) byMock.set(mock, []);
    return byMock.get(mock)!;
  }

  add(stub: Remembered): void {
    const stubs = this.of(stub.expectation.pattern.member.mock);
    if (stubs.push(stub) > KEPT) stubs.shift();
  }

  dropResetByRunner(): void {
    this.resetByRunner = new WeakMap();
  }
}
