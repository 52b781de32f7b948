import type { Expectation } from './expectation.js';
import type { Mock } from './member.js';

const KEPT = 100;

/** A stub, and the test that declared it. */
interface Remembered {
  expectation: Expectation;
  test: { readonly name: string; readonly ended: boolean };
}

/** The latest stubs that tests declared on drop-in mocks. The other libraries would still have them in force. */
export class EndedStubs {
  /** Those that the runner resets are kept apart, so that they can be dropped at once. */
  private following = new WeakMap<Mock, Remembered[]>();
  private readonly others = new WeakMap<Mock, Remembered[]>();

  of(mock: Mock): Remembered[] {
    const byMock = mock.habits?.followsRunner ? this.following : this.others;
    if (!byMock.has(mock)) byMock.set(mock, []);
    return byMock.get(mock)!;
  }

  add(stub: Remembered): void {
    const stubs = this.of(stub.expectation.pattern.member.mock);
    if (stubs.push(stub) > KEPT) stubs.shift();
  }

  followReset(): void {
    this.following = new WeakMap();
  }
}
