import { findSubject } from '../../core/api/subject.js';
import {
  checkArgument,
  checkOptions,
  OPTION_RULES,
  resolveOptions,
  type Rule,
} from '../../core/api/validation.js';
import { misuse } from '../../core/base/errors.js';
import { captureStack } from '../../core/base/location.js';
import { quietly } from '../../core/base/mode.js';
import { isObject, tagOf, type Uninferred, type Untyped } from '../../core/base/values.js';
import { rootOf } from '../../core/model/member.js';
import type { MockOptions } from '../../core/model/options.js';
import { state } from '../../core/model/state.js';
import { createMockedModule, createPartialModule, createSpiedModule } from './create.js';
import { onceInFile, withFactoryPosition } from './origin.js';

/** TypeScript infers `{}` for `jest.requireActual(path)`, which says as little as `unknown`. So `original` takes that type too. */
type ExportName<T> = [keyof T] extends [never] ? string : (keyof T & string) | 'default';

/** The options of `mockModule`. */
export interface ModuleOptions<T = Untyped> extends Omit<MockOptions<Uninferred<T>>, 'shared'> {
  /** The real module. Its exports run for real until they are stubbed. */
  original?: T | Record<string, never>;
  /** With `original`: the exports that are mocks. All others are the real ones, untouched. */
  only?: readonly ExportName<Uninferred<T>>[];
  /** The names of its exports, for `export *` and Jest's native ES modules, where they cannot be found out. */
  exports?: readonly string[];
}

/** Takes `original` as Vitest passes it to a factory, or as the promise that it returns. */
type LazyModuleOptions<T> = Omit<ModuleOptions<T>, 'original'> & {
  original: PromiseLike<unknown> | (() => PromiseLike<unknown>);
};

const NAMES: Rule = {
  wanted: 'an array of names',
  accepts: (value) => Array.isArray(value) && value.every((name) => typeof name === 'string'),
};

const REAL_MODULE: Rule = { wanted: 'the real module', accepts: isObject };
const RULES: Record<string, Rule> = {
  ...OPTION_RULES,
  original: REAL_MODULE,
  only: NAMES,
  exports: NAMES,
};

/**
 * Makes a module whose exports are mocks, for the factory of `jest.mock` or `vi.mock`. The setup entries also supply it
 * as a global, which works whatever the order of imports.
 * @example const mail = mockModule<{ deliver(to: string): boolean }>();
 */
export function mockModule<T = Untyped>(options?: ModuleOptions<T>): Uninferred<T>;
/** Makes the module once Vitest has loaded the original. */
export function mockModule<T = Untyped>(options: LazyModuleOptions<T>): Promise<Uninferred<T>>;
export function mockModule(given?: unknown): unknown {
  checkOptions('mockModule()', given, RULES);
  const { original, only, exports, ...rest } = (given ?? {}) as ModuleOptions<unknown>;
  if (isObject(given) && 'original' in given && !original)
    checkArgument('The option "original" of mockModule()', original, REAL_MODULE);
  // A factory is hoisted above the file's `configure`, so `lenient` is left open for that to reach it.
  const options = { ...resolveOptions('mockModule()', rest), lenient: rest.lenient, shared: true };
  const site = withFactoryPosition(captureStack(mockModule));
  if (only && !original)
    throw misuse('The option "only" of mockModule() needs "original", from which the other exports come.');
  const create = (real?: object): object =>
    quietly(onceInFile, site, (earlier): object => {
      if (!real) return earlier ?? createMockedModule(options, site, exports);
      const known = findSubject(earlier);
      const root = known && rootOf(known);
      return only
        ? createPartialModule(options, site, real, only, root)
        : createSpiedModule(options, site, real, root);
    });
  if (!original) return create();
  const isLoader = typeof original === 'function' && state.runner?.passesOriginalToFactories;
  const real = isLoader ? (original as () => object)() : original;
  return tagOf(real) === 'Promise' ? (real as Promise<object>).then(create) : create(real);
}
