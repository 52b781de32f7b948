import { ANY_TIMES, type Count } from '../base/count.js';
import { misuse } from '../base/errors.js';
import type { AnyFunction } from '../base/values.js';
import { listIfLimit } from '../engine/answer/limits.js';
import { type Answer, NO_ANSWER } from '../model/answer.js';
import { type Expectation, isTerminal } from '../model/expectation.js';
import type { Scope } from '../model/scope.js';
import { noOriginalMessage, STEP_MISUSES } from '../report/misuse.js';
import { atLeast, atMost, never, once, times } from './counts.js';
import { cellsOf, type Field } from './field.js';
import type { Stubbing } from './stubbing.js';
import { checkArgument, FUNCTION, STRING } from './validation.js';

/** Adds steps to an expectation, and keeps to the rules of which may follow which. */
export class Builder implements Stubbing<unknown> {
  constructor(
    protected readonly expectation: Expectation,
    private readonly scope: Scope,
  ) {}

  thenReturn(...values: unknown[]): this {
    return this.answerEach('return', values);
  }

  thenResolve(...values: unknown[]): this {
    return this.answerEach('resolve', values);
  }

  thenThrow(error: unknown): this {
    return this.answer({ type: 'throw', value: error });
  }

  thenReject(error: unknown): this {
    return this.answer({ type: 'reject', value: error });
  }

  thenCall(compute: AnyFunction): this {
    this.attempt(() => checkArgument('thenCall()', compute, FUNCTION));
    return this.answer({ type: 'call', compute });
  }

  thenCallOriginal(): this {
    const { member } = this.expectation.pattern;
    if (!member.original) this.refuse(noOriginalMessage(member));
    return this.answer({ type: 'original' });
  }

  thenPass(): this {
    return this.thenReturn(true);
  }

  thenDoNothing(): this {
    return this.thenReturn(undefined);
  }

  thenFail(message?: string): this {
    if (message !== undefined) this.attempt(() => checkArgument('thenFail()', message, STRING));
    return this.answer({ type: 'fail', message });
  }

  thenGetField(field: Field<unknown>): this {
    const cellIn = this.attempt(() => cellsOf('thenGetField()', field));
    return this.answer({ type: 'run', run: (_, scope) => cellIn(scope).value, isStored: true });
  }

  thenSetField(field: Field<unknown>): this {
    const cellIn = this.attempt(() => cellsOf('thenSetField()', field));
    return this.answer({ type: 'run', run: ({ args }, scope) => void (cellIn(scope).value = args[0]) });
  }

  thenFallThrough(): this {
    return this.answer({ type: 'fallThrough' });
  }

  once(): this {
    return this.count(once());
  }

  times(n: number, max?: number): this {
    return this.count(this.attempt(() => times(n, max)));
  }

  atLeast(n: number): this {
    return this.count(this.attempt(() => atLeast(n)));
  }

  atMost(n: number): this {
    return this.count(this.attempt(() => atMost(n)));
  }

  anyTimes(): this {
    return this.count(ANY_TIMES);
  }

  never(): this {
    return this.count(never());
  }

  /** A stub that was written wrongly is withdrawn, so that its one error is the only one. */
  protected attempt<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      this.expectation.withdraw();
      throw error;
    }
  }

  private refuse(message: string): never {
    this.expectation.withdraw();
    throw misuse(message);
  }

  private answerEach(type: 'return' | 'resolve', [first, ...more]: unknown[]): this {
    for (const value of [first, ...more]) this.addStep({ type, value });
    return this.updated();
  }

  private updated(): this {
    this.expectation.updateBounds();
    // An action is put in force only when its recording ends.
    if (!this.expectation.action) listIfLimit(this.scope, this.expectation);
    return this;
  }

  private answer(answer: Answer): this {
    this.addStep(answer);
    return this.updated();
  }

  private addStep(answer: Answer): void {
    const { steps } = this.expectation;
    const step = { answer, count: undefined };
    const last = steps.at(-1);
    if (last) {
      if (isTerminal(last)) this.refuse(STEP_MISUSES.afterTerminal);
      if (last.answer === NO_ANSWER && !isTerminal(step)) this.refuse(STEP_MISUSES.countFirst);
      if (this.scope.kind === 'block') this.refuse(STEP_MISUSES.sharedSequence);
      if (last.count && last.count.min !== last.count.max) this.refuse(STEP_MISUSES.inexactCount);
    }
    steps.push(step);
  }

  private count(count: Count): this {
    const { steps } = this.expectation;
    const last = steps.at(-1);
    if (this.scope.kind === 'block' && count !== ANY_TIMES) this.refuse(STEP_MISUSES.sharedCount);
    if (last && isTerminal(last)) this.refuse(STEP_MISUSES.afterTerminal);
    if (last?.count) this.refuse(STEP_MISUSES.secondCount);
    if (last) last.count = count;
    else steps.push({ answer: NO_ANSWER, count });
    return this.updated();
  }
}
