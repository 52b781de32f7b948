import { hasCustomTesters } from '../matching/equality.js';
import type { Expectation } from '../model/expectation.js';
import type { Invocation } from '../model/invocation.js';
import type { Answerer, Queue } from '../model/member-state.js';
import { ExpectationList } from './expectation-list.js';
import { FEW, StubIndex, UNDECIDED } from './stub-index.js';

export class ExpectationQueue implements Queue {
  private readonly all = new ExpectationList();
  private index: StubIndex | undefined = undefined;

  add(expectation: Expectation): void {
    this.all.add(expectation);
    if (this.index) this.index.add(expectation);
    else if (this.all.entries.length > FEW) this.index = new StubIndex(this.all.entries);
  }

  find(invocation: Invocation): Answerer | undefined {
    const found = this.index && !hasCustomTesters() ? this.index.find(invocation) : UNDECIDED;
    return found === UNDECIDED ? this.all.find(invocation) : found;
  }
}
