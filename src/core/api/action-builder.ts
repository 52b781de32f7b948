import { misuse } from '../base/errors.js';
import type { Labels } from '../engine/describe/labels.js';
import type { Label } from '../model/action.js';
import type { Expectation } from '../model/expectation.js';
import { currentScope } from '../model/state.js';
import { Builder } from './stub-builder.js';
import type { Stubbing } from './stubbing.js';
import { checkArgument, STRING } from './validation.js';

/** Gives an action the answers and counts of a stub, and its place among the script's other actions. */
export interface ActionStubbing<R, A extends unknown[] = []> extends Stubbing<R, A> {
  /** Names the action. Several actions may share a label. */
  label(label: string, ...more: string[]): this;
  /** Blocks the action while any action with one of these labels is below its minimum. */
  dependsOn(label: string, ...more: string[]): this;
  /** From this action's first replay, actions with these labels no longer answer. */
  closes(label: string, ...more: string[]): this;
}

export interface Recording {
  readonly labels: Labels;
  isOver: boolean;
}

export class ActionBuilder extends Builder implements ActionStubbing<unknown> {
  constructor(
    expectation: Expectation,
    private readonly recording: Recording,
  ) {
    super(expectation, currentScope());
  }

  label(...names: string[]): this {
    for (const label of this.resolve('label()', names)) {
      label.actions.push(this.expectation);
      this.expectation.action!.labels.push(label);
    }
    return this;
  }

  dependsOn(...names: string[]): this {
    this.expectation.action!.dependsOn.push(...this.resolve('dependsOn()', names));
    return this;
  }

  closes(...names: string[]): this {
    this.expectation.action!.closes.push(...this.resolve('closes()', names));
    return this;
  }

  private resolve(caller: string, names: string[]): Label[] {
    return this.attempt(() => {
      if (this.recording.isOver)
        throw misuse(`${caller} was called after recording ended. Move it into record().`);
      if (names.length === 0) throw misuse(`${caller} needs at least one label.`);
      for (const name of names) checkArgument(caller, name, STRING);
      return names.map((name) => this.recording.labels.named(name));
    });
  }
}
