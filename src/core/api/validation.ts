import { misuse } from '../base/errors.js';
import { isObject, isPlainObject } from '../base/values.js';
import type { MockOptions, Options } from '../model/options.js';
import { registry } from '../model/registry.js';
import { state } from '../model/state.js';
import { lines } from '../report/phrases.js';
import { print } from '../report/print.js';

export interface Rule {
  wanted: string;
  accepts(value: unknown): boolean;
}

export const BOOLEAN: Rule = { wanted: 'true or false', accepts: (value) => typeof value === 'boolean' };
export const LENIENCY: Rule = {
  wanted: "true, false, 'beforeEach' or 'warn'",
  accepts: (value) => typeof value === 'boolean' || value === 'beforeEach' || value === 'warn',
};
export const DEFAULTS: Rule = {
  wanted: "true, false or 'deep'",
  accepts: (value) => typeof value === 'boolean' || value === 'deep',
};
export const STRING: Rule = { wanted: 'a string', accepts: (value) => typeof value === 'string' };
export const FUNCTION: Rule = { wanted: 'a function', accepts: (value) => typeof value === 'function' };
export const OBJECT: Rule = { wanted: 'an object', accepts: isObject };

export function checkArgument(caller: string, value: unknown, rule: Rule): void {
  if (!rule.accepts(value)) throw misuse(`${caller} takes ${rule.wanted}, but got ${print(value)}.`);
}

/** Rejects unknown options and wrong values. An option set to `undefined` counts as left out. */
export function checkOptions(caller: string, options: unknown, rules: Record<string, Rule>): void {
  if (options === undefined) return;
  if (!isObject(options) || !isPlainObject(options) || registry.get(options)) {
    throw misuse(`${caller} takes its options as a plain object, but got ${print(options)}.`);
  }
  for (const [name, value] of Object.entries(options)) {
    const rule = Object.hasOwn(rules, name) && rules[name];
    if (!rule) {
      const advice = 'values' in rules && `To give the mock a member, write { values: { ${name}: … } }.`;
      const known = Object.keys(rules).join(', ');
      throw misuse(lines(`${caller} has no option "${name}". Its options: ${known}.`, advice));
    }
    if (value !== undefined) checkArgument(`The option "${name}" of ${caller}`, value, rule);
  }
}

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
  const { settings } = state;
  const own = (given ?? {}) as MockOptions;
  const { strict = settings.strict, lenient = settings.lenient ?? false, defaults = settings.defaults } = own;
  return { ...own, strict, lenient, defaults, given: own };
}
