import type { MockOptions, Options } from '../model/options.js';
import { state } from '../model/state.js';
import { BOOLEAN, checkOptions, FUNCTION, LENIENCY, OBJECT, STRING, type Rule } from './validation.js';

const RULES: Record<keyof MockOptions, Rule> = {
  name: STRING,
  strict: BOOLEAN,
  lenient: LENIENCY,
  values: OBJECT,
  fields: BOOLEAN,
  fallback: FUNCTION,
  defaults: BOOLEAN,
  shared: BOOLEAN,
};

export function resolveOptions(caller: string, given: unknown): Options {
  checkOptions(caller, given, RULES);
  const { name, strict, lenient, values, fields, fallback, defaults, shared } = (given ?? {}) as MockOptions;
  const { settings } = state;
  return {
    name,
    strict: strict ?? settings.strict,
    lenient: lenient ?? settings.lenient ?? false,
    values,
    fields,
    fallback,
    defaults,
    shared,
    given: given as object | undefined,
  };
}
