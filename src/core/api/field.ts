import { isObject } from '../base/values.js';
import { INITIAL, readField, type Field } from '../model/field.js';
import { currentScope } from '../model/state.js';
import type { Rule } from './validation.js';

export const FIELD: Rule = {
  wanted: 'a field made by field()',
  accepts: (value) => isObject(value) && INITIAL in value,
};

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
