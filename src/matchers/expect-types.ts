import type { Count } from '../core/base/count.js';
import type { ArgumentsOf } from '../core/base/overloads.js';
import type { AnyFunction, Untyped } from '../core/base/values.js';

/** Under `.resolves` the runners may still report the promise as the subject's type. */
type Subject<T> = unknown extends T ? Untyped : T extends Promise<infer Mock> ? Mock : NonNullable<T>;

type MethodName<T> = unknown extends T
  ? string | symbol
  : { [K in keyof T]-?: NonNullable<T[K]> extends AnyFunction ? K : never }[keyof T];

/** The `expect` matchers. `R` is what the runner's matchers return, and `T` the type of the mock. */
export interface MockMatchers<R, T> {
  /**
   * Passes if the described interaction has happened: at least once, or as often as `count` says.
   * @example expect(repo).toHaveInvocation((r) => r.save(user), times(2));
   */
  toHaveInvocation(interaction: (mock: Subject<T>) => unknown, count?: Count): R;
  /**
   * Passes if the method has been called, with `args` if they are given.
   * @example expect(repo).toHaveInvocation('save', [user]);
   */
  toHaveInvocation<K extends MethodName<Subject<T>>>(
    method: K,
    args?: Readonly<ArgumentsOf<NonNullable<Subject<T>[K & keyof Subject<T>]>>>,
    count?: Count,
  ): R;
  /**
   * Passes if the method has been called as often as `count` says, with any arguments.
   * @example expect(repo).toHaveInvocation('save', once());
   */
  toHaveInvocation(method: MethodName<Subject<T>>, count: Count): R;
  /** Passes if the method at a path such as `'users.find'` has been called. The path and the arguments are not type-checked. */
  toHaveInvocation(path: `${string}.${string}`, argsOrCount?: readonly unknown[] | Count, count?: Count): R;
  /**
   * Passes if the interactions in the block have happened in this order. Other calls may come between them.
   * @example expect(file).toHaveInvocationsInOrder((f) => { f.open(); f.close(); });
   */
  toHaveInvocationsInOrder(block: (mock: Subject<T>) => unknown): R;
  /** Passes if nothing has been done to the mock. */
  toHaveNoInvocations(): R;
  /** Passes if all that was done to the mock has been verified, or answered by a stub that must be used. */
  toHaveNoMoreInvocations(): R;
  /** Passes if the mock's stubs and actions are satisfied so far, with no violation. */
  toHaveMetExpectations(): R;
}
