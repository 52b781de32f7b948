import { Builder } from '../../core/api/stub-builder.js';
import type { Stubbing } from '../../core/api/stubbing.js';
import { checkArgument, STRING } from '../../core/api/validation.js';
import { misuse } from '../../core/base/errors.js';
import type { Expectation } from '../../core/model/expectation.js';
import { currentScope } from '../../core/model/state.js';
import type { Label, ScriptAction } from './action.js';
import type { Labels } from './labels.js';

/** Gives an action the answers and counts of a stub, and its place among the script's other actions. */
export interface ActionStubbing<R, A extends unknown[] = []> extends Stubbing<R, A> {
  /** Names the action. Several actions may share a label. */
  label(label: string, ...more: string[]): this;
  /** Allows this action only after the actions with these labels have happened as often as they must. */
  dependsOn(label: string, ...more: string[]): this;
  /** Once this action has happened, the actions with these labels may no longer happen. */
  closes(label: string, ...more: string[]): this;
}

export interface Recording {
  readonly labels: Labels;
  isOver: boolean;
}

export class ActionBuilder extends Builder implements ActionStubbing<unknown> {
  constructor(
    expectation: Expectation,
    private readonly action: ScriptAction,
    private readonly recording: Recording,
  ) {
    super(expectation, currentScope());
  }

  label(...names: string[]): this {
    for (const label of this.resolve('label()', names)) {
      label.actions.push(this.expectation);
      label.prerequisites.push(this.action.dependsOn);
      this.action.labels.push(label);
    }
    return this;
  }

  dependsOn(...names: string[]): this {
    this.action.dependsOn.push(...this.resolve('dependsOn()', names));
    return this;
  }

  closes(...names: string[]): this {
    this.action.closes.push(...this.resolve('closes()', names));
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
