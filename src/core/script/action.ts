import type { Invocation } from '../invocation/invocation.js';
import { closedEarlyMessage } from '../messages/violations.js';
import type { Scope } from '../scope/scope.js';
import { violation } from '../scope/violation.js';
import type { Expectation } from '../stubbing/expectation.js';

export class Label {
  readonly bearers: Expectation[] = [];
  closedBy: Expectation | undefined = undefined;
  /** Uses only grow, so a bearer that is satisfied never has to be looked at again. */
  private satisfied = 0;

  constructor(readonly name: string) {}

  firstUnsatisfied(): Expectation | undefined {
    for (; this.satisfied < this.bearers.length; this.satisfied++) {
      const bearer = this.bearers[this.satisfied]!;
      if (!bearer.isSatisfied() && !bearer.isWithdrawn()) return bearer;
    }
    return undefined;
  }
}

/** What an expectation has in addition when it is part of a script. */
export class Action {
  readonly labels: Label[] = [];
  readonly dependsOn: Label[] = [];
  readonly closes: Label[] = [];

  constructor(private readonly expectation: Expectation) {}

  closedLabel(): Label | undefined {
    return this.labels.find((label) => label.closedBy);
  }

  blockingLabel(): Label | undefined {
    return this.dependsOn.find((label) => label.firstUnsatisfied());
  }

  replayed(scope: Scope, invocation: Invocation): void {
    if (this.closes.length === 0) return;
    const closing = this.closes.filter((label) => !label.closedBy);
    for (const label of closing) label.closedBy = this.expectation;
    const early = closing.find((label) => label.firstUnsatisfied());
    if (early)
      throw violation(scope, invocation.member, (site) => closedEarlyMessage(invocation, early, site));
  }
}
