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

/** A value that stubs read and write through `thenGetField` and `thenSetField`. */
export interface Field<T> {
  value: T;
}

export const FIELD_ACCESS = Symbol.for('mockwright.field');

/** A stub may answer for another scope than the current one, so it cannot use a field's `value`. */
export interface FieldAccess {
  read(scope: Locals): unknown;
  write(scope: Locals, value: unknown): void;
}

export function accessOf(field: Field<unknown>): FieldAccess {
  return Reflect.get(field, FIELD_ACCESS) as FieldAccess;
}
