import { isObject } from '../base/values.js';
import { type Field, FIELD_ACCESS, type FieldAccess, type Locals, ScopeLocal } from '../model/scope-local.js';
import { currentScope } from '../model/state.js';
import type { Rule } from './validation.js';

export const FIELD: Rule = {
  wanted: 'a field made by field()',
  accepts: (value) => isObject(value) && FIELD_ACCESS in value,
};

/**
 * Makes a field whose `value` is `initial` again in each test.
 * @example const name = field(''); when(() => user.getName()).thenGetField(name);
 */
export function field<T>(initial: T): Field<T> {
  const written = new ScopeLocal<{ value: unknown }>();
  const access: FieldAccess = {
    read: (scope: Locals) => (written.get(scope) ?? { value: initial }).value,
    write: (scope: Locals, value) => void written.set(scope, { value }),
  };
  const created = {
    [FIELD_ACCESS]: access,
    get value(): T {
      return access.read(currentScope()) as T;
    },
    set value(value: T) {
      access.write(currentScope(), value);
    },
  };
  return created;
}
