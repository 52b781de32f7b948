import type { MockOptions, Options } from '../model/options.js';
import { state } from '../model/state.js';
import {
  BOOLEAN,
  checkOptions,
  DEFAULTS,
  FUNCTION,
  LENIENCY,
  OBJECT,
  STRING,
  type Rule,
} from './validation.js';

export const OPTION_RULES: Record<keyof MockOptions, Rule> = {
  name: STRING,
  strict: BOOLEAN,
  lenient: LENIENCY,
  values: OBJECT,
  fields: BOOLEAN,
  fallback: FUNCTION,
  defaults: DEFAULTS,
  shared: BOOLEAN,
};

export function resolveOptions(caller: string, given: unknown): Options {
  checkOptions(caller, given, OPTION_RULES);
  const { name, strict, lenient, values, fields, fallback, defaults, shared } = (given ?? {}) as MockOptions;
  const { settings } = state;
  return {
    name,
    strict: strict ?? settings.strict,
    lenient: lenient ?? settings.lenient ?? false,
    values,
    fields,
    fallback,
    // A spy has its real members to answer with.
    defaults: defaults ?? (caller === 'spy()' ? undefined : settings.defaults),
    shared,
    given: given as object | undefined,
  };
}
