import type { AnyFunction, Untyped } from '../../core/api/helpers.js';
import type { MatchersOrLiterals } from './matchers.js';

// Written out, because a project has the types of Jest or those of Vitest but seldom both. They are
// wide enough to be assigned to either runner's type of a function mock.

/** How a call ended. */
type MockResult<R> =
  { type: 'return'; value: R } | { type: 'throw'; value: Untyped } | { type: 'incomplete'; value: undefined };

type Arguments<P extends Untyped[]> = P | [...MatchersOrLiterals<P>];

interface MockState<F extends AnyFunction> {
  calls: Parameters<F>[];
  contexts: Untyped[];
  instances: Untyped[];
  invocationCallOrder: number[];
  lastCall: Parameters<F> | undefined;
  results: MockResult<ReturnType<F>>[];
  settledResults: Untyped[];
}

/** Not `Awaited`, which never ends on a type whose `then` passes that type itself. */
type Unwrapped<R> = R extends PromiseLike<infer V> ? V : R;

type Resolved<F extends AnyFunction> =
  Unwrapped<Unwrapped<ReturnType<F>>> | Unwrapped<ReturnType<F>> | ReturnType<F>;

type Signature<F extends AnyFunction> = (...args: Parameters<F>) => ReturnType<F>;

/** Empty where the project's `lib` has no `Symbol.dispose`. */
type Disposal = SymbolConstructor extends { readonly dispose: infer Key extends symbol }
  ? Record<Key, () => void>
  : object;

/** A function mock, with the methods of `jest.fn` and `vi.fn`. */
export interface MockFunction<F extends AnyFunction = AnyFunction> extends Disposal {
  (...args: Parameters<F>): ReturnType<F>;
  new (...args: Parameters<F>): ReturnType<F>;
  _isMockFunction: true;
  _protoImpl: AnyFunction;
  mock: MockState<F>;
  getMockImplementation(): F | undefined;
  getMockName(): string;
  mockName(name: string): this;
  mockClear(): this;
  mockReset(): this;
  mockRestore(): void;
  mockImplementation(implementation?: Signature<F>): this;
  mockImplementationOnce(implementation?: Signature<F>): this;
  mockReturnThis(): this;
  mockReturnValue(value: ReturnType<F>): this;
  mockReturnValueOnce(value: ReturnType<F>): this;
  mockResolvedValue(value: Resolved<F>): this;
  mockResolvedValueOnce(value: Resolved<F>): this;
  mockRejectedValue(reason: unknown): this;
  mockRejectedValueOnce(reason: unknown): this;
  mockThrow(error: unknown): this;
  mockThrowOnce(error: unknown): this;
  withImplementation(implementation: Signature<F>, callback: () => Promise<unknown>): Promise<Untyped>;
  withImplementation(implementation: Signature<F>, callback: () => unknown): Untyped;
  whenCalledWith(...args: Untyped[]): MockFunction<F>;
}

/** jest-mock-extended names the function; vitest-mock-extended its result and then its arguments. */
type FunctionOf<T, Args extends Untyped[]> = [Args] extends [never]
  ? Extract<T, AnyFunction>
  : (...args: Args) => T;

interface WithCalledWith<F extends AnyFunction> extends MockFunction<F> {
  /** Gives a function mock that answers the calls whose leading arguments match. */
  calledWith(...args: Arguments<Parameters<F>>): MockFunction<F>;
}

/** A function mock that also has `calledWith`: `CalledWithMock<Function>` or `CalledWithMock<Result, Arguments>`. */
export type CalledWithMock<T, Args extends Untyped[] = never> = WithCalledWith<
  0 extends 1 & T ? ([Args] extends [never] ? AnyFunction : (...args: Args) => T) : FunctionOf<T, Args>
>;

// These test for `AnyFunction`, since `infer` would expand a method's constraints, which Prisma's `groupBy` has recursive.
type Members<T> = {
  [K in keyof T]: T[K] extends AnyFunction ? T[K] & WithCalledWith<T[K]> : T[K];
};

/** A `T` whose methods are function mocks. */
export type MockProxy<T> = Members<T> & T;

type DeepMembers<T> = {
  [K in keyof T]: T[K] extends AnyFunction ? T[K] & WithCalledWith<T[K]> : T[K] & DeepMembers<T[K]>;
};

/** A `T` whose methods are function mocks at any depth. */
export type DeepMockProxy<T> = DeepMembers<T> & T;

type DeepMembersOfFunctions<T> = {
  [K in keyof T]: T[K] extends AnyFunction ? WithCalledWith<T[K]> & DeepMockProxy<T[K]> : DeepMockProxy<T[K]>;
};

/** As `DeepMockProxy`, with the members of its functions too. */
export type DeepMockProxyWithFuncPropSupport<T> = DeepMembersOfFunctions<T> & T;

/** A `T` of which any part may be left out. */
export type PartialOf<T> = T extends
  | string
  | number
  | boolean
  | bigint
  | symbol
  | null
  | undefined
  | CallableFunction
  | NewableFunction
  | Date
  | RegExp
  ? T
  : T extends ReadonlyMap<infer K, infer V>
    ? ReadonlyMap<PartialOf<K>, PartialOf<V>>
    : T extends ReadonlySet<infer V>
      ? ReadonlySet<PartialOf<V>>
      : T extends Promise<infer V>
        ? Promise<PartialOf<V>>
        : T extends object
          ? { [K in keyof T]?: PartialOf<T[K]> }
          : unknown;
