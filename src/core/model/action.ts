import type { Count } from '../base/count.js';
import type { Site } from '../base/location.js';
import type { Pattern } from './pattern.js';

/** What a label needs to know of an action that has the label, or that closes it. */
export interface LabelledAction extends Count {
  readonly pattern: Pattern;
  readonly site: Site | undefined;
  readonly uses: number;
  readonly action: Action | undefined;
  isSatisfied(): boolean;
  isWithdrawn(): boolean;
}

export class Label {
  readonly actions: LabelledAction[] = [];
  closedBy: LabelledAction | undefined = undefined;
  /** How many of the first actions are satisfied. An action's uses only grow, so these need no second look. */
  private satisfied = 0;

  constructor(readonly name: string) {}

  firstUnsatisfied(): LabelledAction | undefined {
    for (; this.satisfied < this.actions.length; this.satisfied++) {
      const owner = this.actions[this.satisfied]!;
      if (!owner.isSatisfied() && !owner.isWithdrawn()) return owner;
    }
    return undefined;
  }
}

/** What an expectation has in addition when it is part of a script. */
export class Action {
  readonly labels: Label[] = [];
  readonly dependsOn: Label[] = [];
  readonly closes: Label[] = [];

  constructor(private readonly owner: LabelledAction) {}

  closedLabel(): Label | undefined {
    return this.labels.find((label) => label.closedBy);
  }

  blockingLabel(): Label | undefined {
    return this.dependsOn.find((label) => label.firstUnsatisfied());
  }

  /**
   * To be called when the action answers. It closes the labels that the action closes, and gives one of them that
   * still has an unsatisfied action.
   */
  replayed(): Label | undefined {
    if (this.closes.length === 0) return undefined;
    const closing = this.closes.filter((label) => !label.closedBy);
    for (const label of closing) label.closedBy = this.owner;
    return closing.find((label) => label.firstUnsatisfied());
  }
}
