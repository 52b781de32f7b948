import { currentScope, type Scope } from '../scope/scope.js';
import type { Rule } from '../validation.js';
import { isObject } from '../values.js';

const INITIAL = Symbol.for('mockwright.field');

/** A value that stubs read and write through `thenGetField` and `thenSetField`. */
export interface Field<T> {
  value: T;
}

export const FIELD: Rule = {
  wanted: 'a field made by field()',
  accepts: (value) => isObject(value) && INITIAL in value,
};

export function readField(scope: Scope, holder: Field<unknown>): unknown {
  return scope.cells?.has(holder) ? scope.cells.get(holder) : Reflect.get(holder, INITIAL);
}

/**
 * Makes a field whose `value` is `initial` again in each test.
 * @example const name = field(''); when(() => user.getName()).thenGetField(name);
 */
export function field<T>(initial: T): Field<T> {
  const created = {
    [INITIAL]: initial,
    get value(): T {
      return readField(currentScope(), created) as T;
    },
    set value(value: T) {
      currentScope().setCell(created, value);
    },
  };
  return created;
}
