import type { Scope } from './scope.js';

/** A variable that has a value of its own in each scope, as a thread-local has in each thread. A captor is one. */
export class ScopeLocal<T> {
  get(scope: Scope): T | undefined {
    return scope.values.locals?.get(this) as T | undefined;
  }

  set(scope: Scope, value: T): T {
    (scope.values.locals ??= new Map()).set(this, value);
    return value;
  }
}
