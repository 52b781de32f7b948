import type { Untyped } from '../base/values.js';
import type { Field } from './field.js';

/** What a promise of type `R` resolves to. Nothing fits where `R` is not a promise. */
type Resolved<R> = unknown extends R ? unknown : R extends PromiseLike<infer V> ? V | R : never;

/** Anything where `R` can be a promise, and nothing elsewhere. */
type Rejection<R> = unknown extends R ? unknown : R extends PromiseLike<unknown> ? unknown : never;

/** An `R`, or an ordinary promise where `R` is a special kind of promise, which a test could not make. */
type Answering<R> = R | (R extends PromiseLike<infer V> ? Promise<V> : never);

/** As a `this` type, allows a method only where `V` is a valid answer. */
type IfAnswer<V, R> = [V] extends [R] ? unknown : [R, V] extends [never, undefined] ? unknown : never;

/** The rows that a query can lead on to. Prisma's has a method for each relation that `include` would add to its result. */
type Relations<Query> = {
  [K in Exclude<keyof Query, keyof Promise<unknown> | symbol>]?: Query[K] extends (
    ...args: never
  ) => infer Next
    ? Next extends PromiseLike<infer Row>
      ? Row & Relations<Next>
      : never
    : never;
};

/** A result, or a promise of its row with relations. Which of them a call includes shows only in its arguments. */
export type WithRelations<R> =
  R | (R extends PromiseLike<infer Row> ? (Promise<Row> extends R ? never : Promise<RowsOf<Row, R>>) : never);

type RowsOf<Row, Query> = Row extends (infer One)[]
  ? (IfTheAnswerIsRight_UseTheCallbackFormOfWhen | One)[]
  : Row & Relations<Query>;

/**
 * No value has this type. It puts advice into the compiler's error, where the answer of a generic or overloaded method
 * depends on the arguments: `when(() => repo.find(query))` gives the compiler those.
 */
export interface IfTheAnswerIsRight_UseTheCallbackFormOfWhen {
  readonly 'when(() => mock.method(args))': never;
}

/** A callback such as `() => repo.get(1)` does not reveal the member's parameters; the member itself does. */
type ArgumentsOrAny<A extends unknown[]> = A extends [] ? Untyped[] : A;

/** Gives a stub its steps. `R` is the type of the answer, and `A` that of the arguments where it is known. `Advice` only words errors. */
export interface Stubbing<R, A extends unknown[] = [], Advice = never> {
  /** Returns these values, one for each call. */
  thenReturn(value: Advice | Answering<R>, ...more: Answering<R>[]): this;
  /** Returns promises of these values, one for each call. */
  thenResolve(value: Advice | Resolved<R>, ...more: Resolved<R>[]): this;
  /** Throws this error. */
  thenThrow(error: unknown): this;
  /** Returns a rejected promise, which is made at the call. */
  thenReject(error: Rejection<R>): this;
  /** Computes the answer from the arguments and `this`. */
  thenCall(compute: (this: Untyped, ...args: ArgumentsOrAny<A>) => Advice | Answering<R>): this;
  /** Runs the real member of a spy or of a mocked class. */
  thenCallOriginal(): this;
  /** Returns `true`. */
  thenPass(this: IfAnswer<true, R>): this;
  /** Returns `undefined`, for void methods and setters. */
  thenDoNothing(this: IfAnswer<undefined, R>): this;
  /** Fails the test if this call happens. The stub does not have to be used. */
  thenFail(message?: string): this;
  /** Returns the field's value. */
  thenGetField(field: Readonly<Field<R>>): this;
  /** Stores the assigned value, or the first argument, in the field. */
  thenSetField(field: Field<unknown>): this;
  /** Lets older stubs answer all further calls. It must come last. */
  thenFallThrough(): this;
  /** The answer before this must be used exactly once. */
  once(): this;
  /** The answer before this must be used exactly `n` times, or from `n` to `max` times. */
  times(n: number, max?: number): this;
  /** The answer before this must be used `n` times or more. */
  atLeast(n: number): this;
  /** The answer before this may be used up to `n` times. */
  atMost(n: number): this;
  /** The answer before this may be used any number of times, or not at all. */
  anyTimes(): this;
  /** The call must not happen. */
  never(): this;
}
