import {
  checkArgument,
  checkOptions,
  OPTION_RULES,
  resolveOptions,
  type Rule,
} from '../../core/api/validation.js';
import { captureStack, type Site } from '../../core/base/location.js';
import { quietly } from '../../core/base/mode.js';
import { isObject, tagOf, type Uninferred, type Untyped } from '../../core/base/values.js';
import { createProxy } from '../../core/doubles/proxy.js';
import { createRoot } from '../../core/doubles/root.js';
import { UNTYPED } from '../../core/model/member.js';
import type { MockOptions, Options } from '../../core/model/options.js';
import { bind, valueOf } from '../../core/model/registry.js';
import { state, warnOnce } from '../../core/model/state.js';
import { nameOf } from '../../core/report/names.js';
import { sourcePositionOf } from '../../host/files.js';
import { exportsOfModuleAt } from '../../source/export-names.js';
import { typingAt } from '../defaults/typing.js';
import { SPY_BACKING } from '../spies/backing.js';
import { nameFor } from '../spies/watch.js';
import { presentSpied } from '../spies/wrapper.js';
import { OriginalModule, watchExport } from './original.js';
import { ModuleTraps, SpiedModuleTraps } from './traps.js';

/** The options of `mockModule`. */
export interface ModuleOptions<T = Untyped> extends Omit<MockOptions<Uninferred<T>>, 'shared'> {
  /** The real module. Its exports run for real until they are stubbed. */
  original?: T;
  /** The names of its exports, for `export *` and Jest's native ES modules, where they cannot be found out. */
  exports?: readonly string[];
}

/** With the argument that Vitest gives to a factory, or the promise from it, as the original. */
type LazyModuleOptions<T> = Omit<ModuleOptions<T>, 'original'> & {
  original: PromiseLike<unknown> | (() => PromiseLike<unknown>);
};

const RULES: Record<string, Rule> = {
  ...OPTION_RULES,
  original: { wanted: 'the real module', accepts: isObject },
  exports: {
    wanted: 'an array of names',
    accepts: (value) => Array.isArray(value) && value.every((name) => typeof name === 'string'),
  },
};

const UNKNOWN_EXPORTS =
  'The exports of a mocked module are being listed, as by export *, but their names cannot be found out.\n' +
  "Give them: mockModule({ exports: ['name', 'default'] }).";

function createMockedModule(options: Options, site: Site, exports: readonly string[] | undefined): object {
  const typing = options.defaults ? typingAt(site, options) : UNTYPED;
  const root = createRoot(mockModule, options, { origin: { site, typing } });
  root.mock.isModule = true;
  function findNames(): readonly string[] {
    const position = exports || typing.isDeep ? undefined : sourcePositionOf(site);
    const names = exports ?? (typing.isDeep ? [] : position && exportsOfModuleAt(position));
    if (!names && !options.values) warnOnce(UNKNOWN_EXPORTS);
    return names ?? [];
  }
  return bind(root, createProxy(root, {}, new ModuleTraps(root, findNames)));
}

function createSpiedModule(options: Options, site: Site, real: object): object {
  const { strict, lenient, fallback } = options;
  const watchOne = (value: unknown, name: string): void =>
    watchExport(mockModule, value, name, { strict, lenient, fallback, shared: true });
  const root = createRoot(
    mockModule,
    { ...options, fields: options.fields ?? true },
    {
      name: typeof real === 'function' ? (nameFor(real) ?? 'default') : undefined,
      origin: { site, typing: UNTYPED },
      backing: SPY_BACKING,
      present: presentSpied,
    },
  );
  if (typeof real === 'function') {
    // `module.exports` is a function, which `require` has to give. Its properties are the named exports.
    root.original = { value: real };
    watchOne(real, nameOf(root));
    return valueOf(root);
  }
  root.mock.isModule = true;
  return bind(root, createProxy(root, {}, new SpiedModuleTraps(root, new OriginalModule(real), watchOne)));
}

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
  const { original, exports, ...rest } = (given ?? {}) as ModuleOptions<object>;
  if (isObject(given) && 'original' in given && !original)
    checkArgument('The option "original" of mockModule()', original, RULES.original!);
  const options = { ...resolveOptions('mockModule()', rest), shared: true };
  const site = captureStack(mockModule);
  if (!original) return createMockedModule(options, site, exports);
  const create = (real: object): object => quietly(createSpiedModule, options, site, real);
  const isLoader = typeof original === 'function' && state.runner?.passesOriginalToFactories;
  const real = isLoader ? (original as () => object)() : original;
  return tagOf(real) === 'Promise' ? (real as Promise<object>).then(create) : create(real);
}
