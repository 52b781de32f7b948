import { captureStack } from '../base/location.js';
import { type AnyFunction, isObject, type Uninferred } from '../base/values.js';
import { MOCK_BACKING, PARAMETER_BACKING } from '../doubles/mock-backing.js';
import { presentObject } from '../doubles/present.js';
import { createRoot, type Origin, typesAt } from '../doubles/root.js';
import { defaultOfRead } from '../engine/answer/defaults.js';
import { isTypedAsMock } from '../model/deep-type.js';
import type { MockOptions, Options } from '../model/options.js';
import { bind, valueOf } from '../model/registry.js';
import { currentScope } from '../model/state.js';
import { OPTION_RULES, resolveOptions } from './options.js';
import { parameterNamesOf } from './parameters.js';
import { checkArgument, checkOptions, type Rule } from './validation.js';

/** The options of `withMocks`. All but `given` go to each mock. */
export interface WithMocksOptions<Args extends unknown[] = unknown[]> extends Omit<MockOptions, 'name'> {
  /** Leading arguments to use as they are. `undefined` leaves a mock in that place. */
  given?: Readonly<{ [K in keyof Args]?: Args[K] | undefined }>;
}

const RULES: Record<string, Rule> = {
  given: { wanted: 'an array', accepts: Array.isArray },
  ...OPTION_RULES,
};
delete RULES.name;

function argumentFor(name: string, options: Options, origin: Origin): unknown {
  const type = typeof origin.type === 'object' ? origin.type : undefined;
  const root = createRoot(withMocks, options, {
    name,
    origin,
    backing: type ? MOCK_BACKING : PARAMETER_BACKING,
  });
  // With its type known, a parameter such as a number gets its own default value, or else that of its type.
  if (type?.graph ? !isTypedAsMock(root) : type?.flat.read)
    return type!.isOptional ? undefined : defaultOfRead(currentScope(), root);
  return !type || type.graph || type.flat.isFunction ? valueOf(root) : bind(root, presentObject(root));
}

/**
 * Builds a real instance with a mock for each parameter of its constructor, and gives it and them.
 * @example const [checkout, gateway, mailer] = withMocks(Checkout);
 */
export function withMocks<Args extends unknown[], T>(
  type: new (...args: Args) => T,
  options?: WithMocksOptions<Uninferred<Args>>,
): [T, ...Required<Args>];
export function withMocks(type: new (...args: unknown[]) => unknown, options?: WithMocksOptions): unknown[] {
  checkArgument('withMocks()', type, {
    wanted: 'a class',
    accepts: (value) => typeof value === 'function' && isObject(value.prototype),
  });
  checkOptions('withMocks()', options, RULES);
  const { given = [], ...mockOptions } = options ?? {};
  const resolved = resolveOptions('withMocks()', mockOptions);
  const site = captureStack(withMocks);
  const names = parameterNamesOf(type as unknown as AnyFunction);
  const nameAt = (index: number): string => names[index] ?? `parameter${index + 1}`;
  const needed = (index: number): string | undefined =>
    given[index] === undefined ? `the parameter ${nameAt(index)}` : undefined;
  const types = resolved.defaults ? typesAt(site, resolved, needed) : [];
  const args = Array.from({ length: Math.max(names.length, given.length) }, (_, index) => {
    if (given[index] !== undefined) return given[index];
    return argumentFor(nameAt(index), resolved, {
      site,
      type: typeof types === 'string' ? types : types[index],
    });
  });
  return [new type(...args), ...args];
}
