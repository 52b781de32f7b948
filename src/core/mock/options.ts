import type { InvocationInfo } from '../invocation/info.js';
import { state } from '../state.js';
import { BOOLEAN, checkOptions, FUNCTION, OBJECT, STRING, type Rule } from '../validation.js';

/** The options of `mock`, `mockFn` and `spy`. */
export interface MockOptions<T = unknown> {
  /** Its name in messages. */
  name?: string;
  /** An interaction that nothing answers throws `UnexpectedCallError`. */
  strict?: boolean;
  /** Its stubs need not be used. Counts that were written out still hold. */
  lenient?: boolean;
  /** Plain members, functions included, that come back untouched. A stub overrides one. */
  values?: Partial<T>;
  /** Assignments are remembered until the test ends. Default: on, except on a strict mock or a spy. */
  fields?: boolean;
  /** Answers the calls that no stub does. */
  fallback?: (invocation: InvocationInfo<T>) => unknown;
  /** Unstubbed members answer by their declared type. Needs the `typescript` package. */
  defaults?: boolean;
  /** It lives for the whole file although it is made inside a test. */
  shared?: boolean;
}

export interface Options extends MockOptions {
  strict: boolean;
  lenient: boolean;
}

const RULES: Record<keyof MockOptions, Rule> = {
  name: STRING,
  strict: BOOLEAN,
  lenient: BOOLEAN,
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
    lenient: lenient ?? settings.lenient,
    values,
    fields,
    fallback,
    defaults,
    shared,
  };
}
