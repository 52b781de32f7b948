/** What a scope offers to the variables that have a value in each. */
export interface Locals {
  readonly values: { locals: Map<object, unknown> | undefined };
}

/** A variable that has a value of its own in each scope, as a thread-local has in each thread. A captor is one. */
export class ScopeLocal<T> {
  get(scope: Locals): T | undefined {
    return scope.values.locals?.get(this) as T | undefined;
  }

  set(scope: Locals, value: T): T {
    (scope.values.locals ??= new Map()).set(this, value);
    return value;
  }
}
