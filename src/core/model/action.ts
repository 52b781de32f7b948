import type { Count } from '../base/count.js';
import type { Site } from '../base/location.js';
import type { Pattern } from './pattern.js';

/** What a label knows of an expectation that bears or closes it. */
export interface Bearer extends Count {
  readonly pattern: Pattern;
  readonly site: Site | undefined;
  readonly uses: number;
  readonly action: Action | undefined;
  isSatisfied(): boolean;
  isWithdrawn(): boolean;
}

export class Label {
  readonly bearers: Bearer[] = [];
  closedBy: Bearer | undefined = undefined;
  /** Uses only grow, so a bearer that is satisfied never has to be looked at again. */
  private satisfied = 0;

  constructor(readonly name: string) {}

  firstUnsatisfied(): Bearer | undefined {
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

  constructor(private readonly bearer: Bearer) {}

  closedLabel(): Label | undefined {
    return this.labels.find((label) => label.closedBy);
  }

  blockingLabel(): Label | undefined {
    return this.dependsOn.find((label) => label.firstUnsatisfied());
  }

  /** Closes its labels, and gives one that was closed before its actions were satisfied. */
  replayed(): Label | undefined {
    if (this.closes.length === 0) return undefined;
    const closing = this.closes.filter((label) => !label.closedBy);
    for (const label of closing) label.closedBy = this.bearer;
    return closing.find((label) => label.firstUnsatisfied());
  }
}
