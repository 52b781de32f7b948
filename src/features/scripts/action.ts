import type { Site } from '../../core/base/location.js';
import type { Action, Expectation } from '../../core/model/expectation.js';
import type { Invocation } from '../../core/model/invocation.js';
import { expectationEntry } from '../../core/report/phrases.js';
import { closedEarlyMessage } from './messages.js';

export class Label {
  readonly actions: Expectation[] = [];
  /** The labels that its actions depend on. */
  readonly prerequisites: Label[][] = [];
  closedBy: Expectation | undefined = undefined;
  /** How many of the first actions are satisfied. An action's uses only grow, so these need no second look. */
  private satisfied = 0;

  constructor(readonly name: string) {}

  firstUnsatisfied(): Expectation | undefined {
    for (; this.satisfied < this.actions.length; this.satisfied++) {
      const owner = this.actions[this.satisfied]!;
      if (!owner.isSatisfied() && !owner.isWithdrawn()) return owner;
    }
    return undefined;
  }
}

function firstUnsatisfiedIn(labels: Label[]): [label: string, action: Expectation] | undefined {
  const label = labels.find((each) => each.firstUnsatisfied());
  const action = label?.firstUnsatisfied();
  return label && action && [label.name, action];
}

/** An action's place among the others of its script. */
export class ScriptAction implements Action {
  readonly labels: Label[] = [];
  readonly dependsOn: Label[] = [];
  readonly closes: Label[] = [];

  constructor(private readonly owner: Expectation) {}

  isClosed(): boolean {
    return this.labels.some((label) => label.closedBy);
  }

  isBlocked(): boolean {
    return this.dependsOn.some((label) => label.firstUnsatisfied());
  }

  hasLabel(): boolean {
    return this.labels.length > 0;
  }

  whyClosed(): string | undefined {
    const { name, closedBy } = this.labels.find((label) => label.closedBy) ?? {};
    return closedBy && `"${name}" was closed by ${expectationEntry(closedBy)}`;
  }

  whyBlocked(withCause: boolean): string | undefined {
    const [name, action] = firstUnsatisfiedIn(this.dependsOn) ?? [];
    return (
      action && `blocked by "${name}"${withCause ? `, which waits for ${expectationEntry(action)}` : ''}`
    );
  }

  /** Closes the labels that the action closes. That is a violation if one of them still has an unsatisfied action. */
  replay(invocation: Invocation): ((site: Site | undefined) => string) | undefined {
    const closing = this.closes.filter((label) => !label.closedBy);
    for (const label of closing) label.closedBy = this.owner;
    const early = firstUnsatisfiedIn(closing);
    return early && ((site): string => closedEarlyMessage(invocation, ...early, site));
  }
}
