import type { Owner } from './member.js';

/** A value that stubs read and write through `thenGetField` and `thenSetField`. */
export interface Field<T> {
  value: T;
}

export const FIELD_ACCESS = Symbol.for('mockwright.field');

/** A stub may answer for another scope than the current one, so it cannot use a field's `value`. */
export interface FieldAccess {
  read(scope: Owner): unknown;
  write(scope: Owner, value: unknown): void;
}

export function accessOf(field: Field<unknown>): FieldAccess {
  return Reflect.get(field, FIELD_ACCESS) as FieldAccess;
}
