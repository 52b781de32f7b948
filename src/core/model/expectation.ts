import type { Count } from '../base/count.js';
import type { Site } from '../base/location.js';
import { type Answer, NO_ANSWER } from './answer.js';
import type { Reason } from './doubt.js';
import { type Invocation, tick } from './invocation.js';
import type { Pattern } from './pattern.js';

export interface Step {
  answer: Answer;
  /** The count that was written out, if any. */
  count: Count | undefined;
}

/** What an expectation has in addition when it is part of a script. `features/scripts` implements it. */
export interface Action {
  /** Whether it will never answer again, whatever its count. */
  isClosed(): boolean;
  /** Whether it has to wait for other actions. */
  isBlocked(): boolean;
  hasLabel(): boolean;
  whyClosed(): string | undefined;
  whyBlocked(withCause: boolean): string | undefined;
  /** To be called when it answers. If that is a violation, gives the function that words it. */
  replay(invocation: Invocation): ((site: Site | undefined) => string) | undefined;
}

/** A call that another stub has answered, or that matches only for some `reason`. */
export interface Meant {
  call: Invocation;
  reason: Reason | 'match';
}

const UNFINISHED: Step = { answer: NO_ANSWER, count: undefined };

/** Whether the step is `thenFail()` or `thenFallThrough()`. Such a step needs no use, and no step can follow it. */
export function isTerminal({ answer }: Step): boolean {
  return answer.type === 'fail' || answer.type === 'fallThrough';
}

/**
 * A pattern with steps and counts: a stub, or an action of a script. A stub of a chain, `when(() =>
 * db.table().first())`, has one expectation for its end, `first()`, and one for each start, `table()`.
 */
export class Expectation {
  readonly steps: Step[] = [];
  readonly order = tick();
  uses = 0;
  /** How many uses the expectation needs, and how many it allows, over all its steps. */
  min = 0;
  max = Infinity;
  action: Action | undefined = undefined;
  /** On the start of a chain: the expectation at its end. */
  end: Expectation | undefined = undefined;
  /** Replaces the usual rank. Drop-in entries set it where their library has another order. */
  fixedRank: number | undefined = undefined;
  isFromBeforeEach = false;
  /** The scope's `stage` when it was declared. */
  stage = 0;
  /** On a stub from `beforeEach`: whether a stub from a later hook or from the test has answered a call that it matches. */
  wasOverridden = false;
  /** Whether a comparison or `JSON.stringify` has looked at the value of this stubbed read. That takes no step. */
  wasShown = false;
  /** On the end of a chain: the expectations for the calls that lead up to it. */
  starts: Expectation[] | undefined = undefined;
  /** The calls that count against its upper bound although it did not answer them. */
  meant: Meant[] | undefined = undefined;
  private withdrawn = false;
  private stepIndex = 0;
  private usesBeforeStep = 0;

  constructor(
    readonly pattern: Pattern,
    readonly site: Site | undefined,
    /** Whether steps with no written count may go unused. */
    private readonly isOptional: boolean,
  ) {}

  /** Lower answers first: stubs from the newest, then actions in recording order. */
  get rank(): number {
    return this.fixedRank ?? ((this.end ?? this).action ? this.order : -this.order);
  }

  /** To be called after the steps have changed. */
  updateBounds(): void {
    let before = 0;
    this.min = 0;
    for (const step of this.steps) {
      const needed = step.count?.min ?? (this.isOptional || isTerminal(step) ? 0 : 1);
      if (needed > 0) this.min = before + needed;
      this.max = before + (step.count?.max ?? (this.action && !isTerminal(step) ? 1 : Infinity));
      before += step.count?.max ?? 1;
    }
  }

  /** The step that would answer now; none once the maximum is reached. */
  currentStep(): Step | undefined {
    if (this.uses >= this.max) return undefined;
    const { steps } = this;
    while (this.stepIndex < steps.length - 1) {
      const stepEnd = this.usesBeforeStep + (steps[this.stepIndex]!.count?.max ?? 1);
      if (this.uses < stepEnd) break;
      this.usesBeforeStep = stepEnd;
      this.stepIndex++;
    }
    return steps[this.stepIndex] ?? UNFINISHED;
  }

  /** The step that would answer now, and those after it. */
  remainingSteps(): Step[] {
    return this.currentStep() ? this.steps.slice(this.stepIndex) : [];
  }

  takeStep(): Step | undefined {
    const step = this.currentStep();
    this.uses++;
    return step;
  }

  isSatisfied(): boolean {
    if (this.wasOverridden && this.steps.every((step) => !step.count)) return true;
    return this.uses >= this.min || (this.wasShown && this.steps.length === 1 && !this.steps[0]!.count);
  }

  /**
   * Whether the stub is unused and has no written count, so that only leniency, or being shared, can excuse that.
   */
  isIdle(): boolean {
    return (
      this.uses === 0 &&
      !this.wasShown &&
      !this.wasOverridden &&
      this.steps.some((step) => !step.count && !isTerminal(step))
    );
  }

  /** How many uses there may be before one is a violation. */
  allowedUses(): number {
    const { steps } = this;
    if (steps.at(-1)?.answer.type !== 'fail') return this.max;
    return steps.slice(0, -1).reduce((sum, { count }) => sum + (count?.max ?? 1), 0);
  }

  /** How many more calls its upper bound allows. Below 0 once it has had too many. */
  spareUses(): number {
    return this.allowedUses() - this.uses - (this.meant?.length ?? 0);
  }

  isRequired(): boolean {
    return this.min > 0;
  }

  /** Whether the expectation only says that something must not happen, by `never()` or `thenFail()`. */
  forbids(): boolean {
    return this.steps.length === 1 && (this.max === 0 || this.steps[0]!.answer.type === 'fail');
  }

  withdraw(): void {
    this.withdrawn = true;
  }

  isWithdrawn(): boolean {
    return (this.end ?? this).withdrawn;
  }

  /**
   * Whether the expectation will never answer again, and lets others do so. A stub that is used up is not retired:
   * it refuses the call.
   */
  isRetired(): boolean {
    if (this.end) return this.end.isRetired();
    if (this.withdrawn) return true;
    const step = this.currentStep();
    if (this.action && ((!step && !this.forbids()) || this.action.isClosed())) return true;
    return step?.answer.type === 'fallThrough';
  }

  /**
   * Whether the expectation takes a matching invocation now. The start of an action's chain may happen as often as
   * the action.
   */
  canAnswer(): boolean {
    const { end } = this;
    if (end) return end.canAnswer() && (!end.action || end.forbids() || this.uses < end.max);
    return !this.isRetired() && !this.action?.isBlocked();
  }
}
