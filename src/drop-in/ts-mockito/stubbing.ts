import { type Answer, AnswerQueue, type Pattern } from '../shared/index.js';
import type { AnyFunction, Site, Untyped } from '../../core/api/helpers.js';
import { checkedPattern, describedRead, methodIn } from './description.js';
import { doubles } from './double.js';

/** Gives a stub its answers. Each is used once, and the last repeats. */
export interface MethodStubSetter<T, ResolveType = void, RejectType = Error> {
  /** Returns these values. */
  thenReturn(...values: T[]): this;
  /** Throws these errors. */
  thenThrow(...errors: Error[]): this;
  /** Computes the answer from the arguments. */
  thenCall(compute: (...args: Untyped[]) => Untyped): this;
  /** Returns promises of these values, or of `undefined`. */
  thenResolve(...values: ResolveType[]): this;
  /** Returns promises that are rejected with these errors, or with a new one. */
  thenReject(...errors: (RejectType | Error)[]): this;
}

export class StubSetter implements MethodStubSetter<unknown, unknown> {
  private readonly answers: AnswerQueue;

  constructor(
    private described: unknown,
    site: Site | undefined,
  ) {
    this.answers = new AnswerQueue(site);
  }

  thenReturn(...values: unknown[]): this {
    return this.answerEach('return', values);
  }

  thenThrow(...errors: Error[]): this {
    return this.answerEach('throw', errors);
  }

  thenCall(compute: AnyFunction): this {
    return this.add([{ type: 'call', compute }]);
  }

  thenResolve(...values: unknown[]): this {
    return this.answerEach('resolve', values.length > 0 ? values : [undefined]);
  }

  thenReject(...errors: Error[]): this {
    if (errors.length > 0) return this.answerEach('reject', errors);
    // Code that passes the error on may have its message in an assertion or a snapshot.
    return this.answerEach('reject', [new Error(`mocked '${String(this.pattern().member.key)}' rejected`)]);
  }

  /** Untyped in ts-mockito, where it adds no answer either. */
  thenDoNothing(): this {
    return this.add([]);
  }

  private answerEach(type: 'return' | 'throw' | 'resolve' | 'reject', values: unknown[]): this {
    return this.add(values.map((value) => ({ type, value })));
  }

  /** A method that is stubbed without being called turns out to be a property. */
  private pattern(): Pattern {
    const method = methodIn(this.described);
    if (method) {
      doubles.get(method.mock)?.makeProperty(method.key);
      this.described = describedRead(method);
    }
    return checkedPattern('when()', this.described);
  }

  private add(answers: Answer[]): this {
    const pattern = this.pattern();
    if (answers.length > 0) this.answers.add(pattern, answers);
    return this;
  }
}
