// The three kinds of module: all mocks, some mocks, and spies.

import { misuse } from '../../core/base/errors.js';
import { formatPosition, type Site } from '../../core/base/location.js';
import { shared } from '../../core/base/shared.js';
import { type AnyFunction, isObject, type Key, orNothing } from '../../core/base/values.js';
import { MOCK_BACKING } from '../../core/doubles/mock-backing.js';
import { constructible } from '../../core/doubles/present.js';
import { createProxy } from '../../core/doubles/proxy.js';
import { createRoot } from '../../core/doubles/root.js';
import { plainValue } from '../../core/engine/answer/plain-values.js';
import { activeRecorder } from '../../core/engine/describe/recorder.js';
import { NOTHING } from '../../core/model/answer.js';
import { type Backing, ownerOf } from '../../core/model/backing.js';
import { childOf, type Member, type Mock, UNTYPED } from '../../core/model/member.js';
import type { Options } from '../../core/model/options.js';
import { bind, registry, valueOf } from '../../core/model/registry.js';
import { state } from '../../core/model/state.js';
import { nameOf } from '../../core/report/names.js';
import { cut } from '../../core/report/print.js';
import { isNativeCode, ownClassOf } from '../../core/values/classes.js';
import { sourcePositionOf } from '../../node/files.js';
import { esExportsAt, exportsOfModuleAt, ownCallAt, specifierAt } from '../../syntax/export-names.js';
import { graphs } from '../defaults/member-types.js';
import { typingAt } from '../defaults/typing.js';
import { SPY_BACKING } from '../spies/backing.js';
import { replaceAdvice } from '../spies/messages.js';
import { wrapConstructor } from '../spies/own-work.js';
import { promisifiedMock, PROMISIFY } from '../spies/promisify.js';
import { originalsIn, STAND_IN_BACKING } from '../spies/stand-in.js';
import { nameFor, watchMethods } from '../spies/watch.js';
import { presentSpied } from '../spies/wrapper.js';
import { acrossDefault, builtInMockedAt } from './origin.js';
import { onlyAdvice, SpiedModuleTraps } from './original-traps.js';
import { OriginalModule } from './original.js';
import { PartialModuleTraps } from './partial-traps.js';
import { type ModuleFacts, ModuleTraps } from './traps.js';

const UNKNOWN_EXPORTS =
  'The exports of a mocked module are being listed, as by export *, but their names cannot be found out.\n' +
  "Give them: mockModule({ exports: ['name', 'default'] }).";

function lazily<T>(compute: () => T): () => T {
  let known: [T] | undefined;
  return () => (known ??= [compute()])[0];
}

/** What all modules have in common: code imports their members by name. */
const AS_MODULE: Partial<Backing> = {
  isImported: ({ depth }) => depth === 1,
  nameAt(site) {
    const specifier = site && orNothing(() => specifierAt(sourcePositionOf(site)));
    return specifier ? `the module '${specifier}'` : 'the module';
  },
};

export function createMockedModule(
  options: Options,
  site: Site,
  exports: readonly string[] | undefined,
): object {
  const declared = options.defaults ? typingAt(site, options) : UNTYPED;
  const typing = graphs.has(declared) ? declared : { ...declared, aliasesOf: acrossDefault };
  const builtIn = lazily(() => builtInMockedAt(site));
  const builtInOf = (member: Member, key: Key): unknown =>
    key === PROMISIFY && member.depth === 1
      ? promisifiedMock(member, Reflect.get(builtIn() ?? {}, member.key))
      : undefined;
  const backing = { ...MOCK_BACKING, ...AS_MODULE, builtInOf };
  const root = createRoot(createMockedModule, options, { origin: { site, typing }, backing });
  const isFunction = typing.isObject(root) === false;

  const facts: ModuleFacts = {
    names() {
      const names = exports ?? (typing.isDeep ? [] : exportsOfModuleAt(sourcePositionOf(site)));
      if (!names) throw misuse(UNKNOWN_EXPORTS);
      return [...names, ...(typing.isDeep && facts.ownDefault() ? ['default'] : [])];
    },
    // A module whose type has no default export can be imported by default only if it is CommonJS.
    ownDefault: lazily(() => {
      if (options.values && 'default' in options.values) return undefined;
      if (!isFunction && typing.hasMember(root, 'default') !== false && !builtIn()) return undefined;
      if (isFunction || typing.isDeep || typeof builtIn() !== 'function') return root.value;
      return registry.addMockValue(proxyOn(constructible.bind(undefined)), root);
    }),
  };
  const proxyOn = (target: object): object => createProxy(root, target, new ModuleTraps(root, facts));
  const module = bind(root, proxyOn(isFunction ? constructible.bind(undefined) : {}));
  // Vitest wants an object from a factory. Any other loader gives a CommonJS function as it is.
  return isFunction && state.runner?.passesOriginalToFactories ? proxyOn({}) : module;
}

/** A stub of an export does not reach the module's own calls, which is the most common reason why it goes unused. */
function whyUnused({ mock, depth, key }: Member): string | undefined {
  const call = depth === 1 ? ownCallAt(sourcePositionOf(mock.declaration.site), String(key)) : undefined;
  return (
    call &&
    `The module calls ${String(key)} itself, at ${formatPosition(call)}. That call does not go through its exports, so no stub sees it.\nStub what ${String(key)} uses, or move it to a module of its own.`
  );
}

/** The traps of the latest run of each module's factory. */
const partialTraps = shared('traps of partial modules', () => new WeakMap<Mock, PartialModuleTraps>());

/** `earlier` is the module from an earlier run of the same factory. Its mocks stay, while the real exports are the new ones. */
export function createPartialModule(
  options: Options,
  site: Site,
  real: object,
  only: readonly string[],
  earlier: Member | undefined,
): object {
  const original = new OriginalModule(real);
  const unknown = only.find((name) => !original.has(name));
  if (unknown !== undefined)
    throw misuse(
      `The option "only" of mockModule() names ${unknown}, which the module does not export.\nIts exports: ${cut(original.names().join(', '), 300)}.`,
    );
  const inner = originalsIn(undefined);
  const trapsOf = ({ mock }: Member): PartialModuleTraps => partialTraps.get(mock)!;
  const root =
    earlier ??
    createRoot(createPartialModule, options, {
      origin: { site, typing: options.defaults ? typingAt(site, options) : UNTYPED },
      backing: {
        ...STAND_IN_BACKING,
        ...AS_MODULE,
        whyUnused,
        storedValue(scope, member) {
          const stored = plainValue(scope, member);
          return stored === NOTHING && !activeRecorder() ? trapsOf(member).realTwinOf(member) : stored;
        },
        whyUnlogged: (scope, member, kind) =>
          trapsOf(member).isReal(member) ? 'real export' : MOCK_BACKING.whyUnlogged(scope, member, kind),
      },
      findOriginal: (member) =>
        member.depth > 1
          ? inner(member)
          : only.includes(member.key as string)
            ? { value: original.get(member.key) }
            : undefined,
    });
  const namedExports = lazily(() => esExportsAt(sourcePositionOf(site)) ?? original.ownNamedExports());
  const traps = new PartialModuleTraps(root, original, new Set(only), namedExports);
  partialTraps.set(root.mock, traps);
  const module = bind(root, createProxy(root, {}, traps));
  if (typeof real !== 'function') return module;
  if (!only.includes('default')) return Reflect.get(module, 'default') as object;
  return withExports(childOf(root, 'default'), module, new Set(['__esModule', ...original.names()]));
}

/** For `require`, which has to give a function: the mock of that, with the module's exports as its properties. */
function withExports(mock: Member, module: object, names: ReadonlySet<Key>): object {
  const callable = new Proxy(valueOf(mock), {
    get: (target, key): unknown => Reflect.get(names.has(key) ? module : target, key),
  });
  return registry.addMockValue(callable, mock);
}

export function createSpiedModule(
  options: Options,
  site: Site,
  real: object,
  earlier: Member | undefined,
): object {
  const { strict, lenient, fallback, given } = options;
  function watchExport(member: Member, value: unknown): void {
    const watchAs = (target: unknown, name: string): void =>
      watchMethods(createSpiedModule, member, target, {
        strict,
        lenient,
        fallback,
        given,
        shared: true,
        name,
      });
    watchAs(value, nameOf(member));
    if (typeof value !== 'function' || member.original?.value !== value || !isObject(value.prototype)) return;
    watchAs(value.prototype, `${nameOf(member)}.prototype`);
    if (ownClassOf(value.prototype) === value && !isNativeCode(value))
      wrapConstructor(ownerOf(member.mock), valueOf(member) as AnyFunction);
  }
  const isFunction = typeof real === 'function';
  const howToMock = (member: Member): string =>
    (member.depth > 1 || isFunction ? replaceAdvice : onlyAdvice)(member);
  const traits = {
    name: isFunction ? (nameFor(real) ?? 'default') : undefined,
    origin: { site, typing: UNTYPED },
    backing: { ...SPY_BACKING, ...(!isFunction && AS_MODULE), whyUnused, howToMock },
    present: presentSpied,
  };
  const root =
    earlier ?? createRoot(createSpiedModule, { ...options, fields: options.fields ?? true }, traits);
  // The wrappers that the test holds stay those of their members, which now get the new real functions.
  for (const member of earlier ? [root, ...(root.children?.values() ?? [])] : [])
    member.original = member.value = undefined;
  if (!isFunction) {
    const traps = new SpiedModuleTraps(root, new OriginalModule(real), watchExport);
    const module = bind(root, createProxy(root, {}, traps));
    traps.connectHolders();
    return module;
  }
  // `module.exports` is a function, which `require` has to give. Its properties are the named exports.
  root.original = { value: real };
  watchExport(root, real);
  return valueOf(root);
}
