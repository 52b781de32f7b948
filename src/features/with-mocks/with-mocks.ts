import {
  checkArgument,
  checkOptions,
  OPTION_RULES,
  resolveOptions,
  type Rule,
} from '../../core/api/validation.js';
import { captureStack } from '../../core/base/location.js';
import { type AnyFunction, isObject, type Uninferred } from '../../core/base/values.js';
import { MOCK_BACKING } from '../../core/doubles/mock-backing.js';
import { createRoot } from '../../core/doubles/root.js';
import type { Backing } from '../../core/model/backing.js';
import type { Mock } from '../../core/model/member.js';
import type { MockOptions, Options } from '../../core/model/options.js';
import { valueOf } from '../../core/model/registry.js';
import { currentScope } from '../../core/model/state.js';
import { defaultOfRead } from '../defaults/answers.js';
import type { ReadType } from '../../type-reader/store/graph.js';
import { readTypesAt, typingOf } from '../defaults/typing.js';
import { parameterNamesOf } from './parameters.js';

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

/** For a constructor parameter of `withMocks` whose type is not known. It can be called, but may be an object or a number. */
const PARAMETER_BACKING: Backing = { ...MOCK_BACKING, isSurelyFunction: false };

function argumentFor(
  name: string,
  options: Options,
  declaration: Mock['declaration'],
  type: ReadType | string | undefined,
): unknown {
  const isTyped = typeof type === 'object';
  const typing = typingOf(type);
  const root = createRoot(withMocks, options, {
    name,
    origin: { ...declaration, typing },
    backing: isTyped ? MOCK_BACKING : PARAMETER_BACKING,
  });
  // With its type known, a parameter such as a number gets its own default value, or else that of its type.
  if (isTyped && typing.roleOf(root) === 'data')
    return type.isOptional ? undefined : defaultOfRead(currentScope(), root);
  return valueOf(root);
}

/**
 * Builds a real instance with a mock for each parameter of its constructor. Returns the instance, then the mocks.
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
  const types = resolved.defaults ? readTypesAt(site, resolved, needed) : [];
  const args = Array.from({ length: Math.max(names.length, given.length) }, (_, index) => {
    if (given[index] !== undefined) return given[index];
    return argumentFor(
      nameAt(index),
      resolved,
      { site, index },
      typeof types === 'string' ? types : types[index],
    );
  });
  return [new type(...args), ...args];
}
