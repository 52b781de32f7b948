import { isObject } from '../base/values.js';
import { type Locals, ScopeLocal } from '../model/scope-local.js';
import { currentScope } from '../model/state.js';
import { checkArgument } from './validation.js';

/** A value that stubs read and write through `thenGetField` and `thenSetField`. */
export interface Field<T> {
  value: T;
}

const CELL = Symbol.for('mockwright.field');

/** Gives what holds a field's value in a scope. A stub may answer for another scope than the current one. */
type CellFinder = (scope: Locals) => Field<unknown>;

export function cellsOf(caller: string, given: Field<unknown>): CellFinder {
  const accepts = (value: unknown): boolean => isObject(value) && CELL in value;
  checkArgument(caller, given, { wanted: 'a field made by field()', accepts });
  return Reflect.get(given, CELL) as CellFinder;
}

/**
 * Makes a value that a stubbed getter and setter can share. It is `initial` again in each test.
 * @example const name = field(''); when(() => user.getName()).thenGetField(name);
 */
export function field<T>(initial: T): Field<T> {
  const cells = new ScopeLocal<Field<T>>();
  const cellIn = (scope: Locals): Field<T> => cells.get(scope) ?? cells.set(scope, { value: initial });
  const created = {
    [CELL]: cellIn,
    get value(): T {
      return cellIn(currentScope()).value;
    },
    set value(value: T) {
      cellIn(currentScope()).value = value;
    },
  };
  return created;
}
