import { misuse } from '../../core/base/errors.js';
import { quietly } from '../../core/base/mode.js';
import {
  type AnyFunction,
  classNameOf,
  findDescriptor,
  isObject,
  isPlainObject,
  tagOf,
} from '../../core/base/values.js';
import { createRoot, ownerFor } from '../../core/doubles/root.js';
import { isMockValue } from '../../core/matching/identity.js';
import { childOf, type Member } from '../../core/model/member.js';
import type { Options } from '../../core/model/options.js';
import { memberOf, registry, valueOf } from '../../core/model/registry.js';
import { isRunnerMock } from '../../core/model/runner-mock.js';
import { outermostScope, type Scope, setOptionsIn } from '../../core/model/scope.js';
import { currentScope } from '../../core/model/state.js';
import { classInfoOf } from '../../core/values/classes.js';
import { syncNamedImports } from '../../node/named-imports.js';
import { SPY_BACKING } from './backing.js';
import { acceptsAccessors, isEnvironment, watchEnvironment } from './environment.js';
import { lockedMessage, unpatchableMessage, UNSPYABLE_MISUSE } from './messages.js';
import { unbindStorages } from './other-names.js';
import { stopWatchingPromises } from './own-work.js';
import { patches, patchProperty, rememberProperty } from './patch.js';
import {
  isLazyGlobal,
  isPatchable,
  isStorage,
  isUnspyable,
  propertiesOf,
  type Property,
  propertyOf,
  readSafely,
  valueOfProperty,
} from './properties.js';
import { undoWhenOurs } from './undo.js';
import { presentSpied } from './wrapper.js';

export function nameFor(target: object): string | undefined {
  if (typeof target === 'function')
    return typeof target.name === 'string' && target.name ? target.name : undefined;
  const type: unknown = Object.getOwnPropertyDescriptor(target, 'constructor')?.value;
  if (typeof type === 'function') return `${type.name}.prototype`;
  if (target === console) return 'console';
  if (target === globalThis) return 'globalThis';
  if (isEnvironment(target)) return 'process.env';
  if (!isPlainObject(target)) return classNameOf(target);
  return tagOf(target) === 'Object' ? undefined : tagOf(target);
}

function checkPatchable(target: object, properties: Property[]): void {
  const patchable = properties.filter((property) => isPatchable(target, property));
  const isLocked =
    patchable.length < properties.length && (patchable.length === 0 || !Object.isExtensible(target));
  const keys = properties.map(({ key }) => key);
  if (tagOf(target) === 'Module' || isStorage(target) || Object.isFrozen(target) || isLocked)
    throw misuse(unpatchableMessage(target, keys));
}

/** The root of a spy on a real object: the one that it has, or a new one that watches nothing yet. */
function rootFor(entry: AnyFunction, target: object, options: Options): Member {
  const known = memberOf(target);
  if (known) return known;
  // Any test may spy on the object in its turn, so it belongs to none of them.
  const owner = outermostScope(currentScope());
  const root = createRoot(entry, options, {
    name: nameFor(target),
    backing: SPY_BACKING,
    options: undefined,
    owner,
    present: presentSpied,
  });
  root.value = target;
  patches.set(root.mock, { root, target, holders: 0, restorers: [unbindStorages(target)], hasFields: false });
  registry.patched.set(target, root);
  return root;
}

/** Puts the object back as it was. */
export function unpatch({ mock }: Member, scope: Scope = currentScope()): void {
  const patch = patches.get(mock);
  if (!patch) return;
  patches.delete(mock);
  if (patch.hasFields) stopWatchingPromises();
  quietly(() => {
    patch.restorers.forEach((restore) => restore(scope));
    syncNamedImports(patch.target);
  });
  registry.patched.delete(patch.target);
}

/** Leaves a global's getter alone until something uses that global. Gives the function that ends the waiting. */
function patchAtFirstUse(
  root: Member,
  target: object,
  { key, descriptor }: Property,
): (scope: Scope) => void {
  const putBack = rememberProperty(target, key);
  const isOurs = (): boolean => findDescriptor(target, key)?.get === get;
  function watchNow(): void {
    putBack();
    const contents = readSafely(target, key);
    // The getter may have replaced itself with its value.
    const property = propertyOf(target, key, findDescriptor(target, key) ?? descriptor, true, contents);
    if (property) patches.get(root.mock)?.restorers.push(patchProperty(root, target, property));
  }
  const get = (): unknown => (quietly(watchNow), Reflect.get(target, key));
  const set = (value: unknown): unknown => (quietly(watchNow), Reflect.set(target, key, value));
  Object.defineProperty(target, key, { get, set: descriptor.set && set, configurable: true });
  return (scope) => void (isOurs() && undoWhenOurs(scope, target, { isOurs, undo: putBack }));
}

/** Patches those of the properties that the spy does not watch yet. */
export function watchProperties(root: Member, properties: Property[]): void {
  const target = valueOf(root);
  const patch = patches.get(root.mock);
  try {
    for (const property of properties) {
      if (patch && !root.children?.get(property.key)?.original && isPatchable(target, property))
        patch.restorers.push(
          (isLazyGlobal(target, property) ? patchAtFirstUse : patchProperty)(root, target, property),
        );
    }
  } catch {
    // An exotic object refuses only when it is tried.
    unpatch(root);
    throw misuse(unpatchableMessage(target));
  }
  syncNamedImports(target);
}

/** No accessor of ours sees an assignment to a key that the object lacks or that is not watched. With `fields`, it is undone afterwards. */
function undoUnseenAssignmentsAtEnd(scope: Scope, root: Member): void {
  const target = valueOf(root);
  const before = new Set(Reflect.ownKeys(target));
  // Runners and frameworks keep their state under symbols and such names.
  const unwatched = isEnvironment(target)
    ? []
    : Object.getOwnPropertyNames(target).filter(
        (key) => !key.startsWith('__') && !root.children?.get(key)?.original,
      );
  const restorers = unwatched.map((key) => {
    const [putBack, value] = [
      rememberProperty(target, key),
      valueOfProperty(target, key, Object.getOwnPropertyDescriptor(target, key) ?? {}),
    ];
    // A host's accessor, such as that of `localStorage` under Vitest, may keep an assigned value itself.
    const isBehindSetter =
      target === globalThis && Object.getOwnPropertyDescriptor(target, key)?.set !== undefined;
    return (): unknown =>
      putBack() &&
      isBehindSetter &&
      value !== undefined &&
      Reflect.get(target, key) !== value &&
      Reflect.set(target, key, value);
  });
  scope.atEnd(() =>
    quietly(() => {
      for (const key of Object.keys(target)) if (!before.has(key)) Reflect.deleteProperty(target, key);
      for (const restore of restorers) restore();
    }),
  );
}

/** Keeps the object patched until the owning scope ends, and for as long as any other holds it. */
export function watch(
  entry: AnyFunction,
  target: object,
  options: Options,
  isWanted?: (property: Property) => boolean,
): Member {
  if (isUnspyable(target)) throw misuse(UNSPYABLE_MISUSE);
  const properties = isEnvironment(target) && !acceptsAccessors(target) ? [] : propertiesOf(target);
  if (!memberOf(target)) checkPatchable(target, properties);
  const root = rootFor(entry, target, options);
  watchProperties(root, isWanted ? properties.filter(isWanted) : properties);

  const { mock } = root;
  const patch = patches.get(mock)!;
  const scope = ownerFor(options);
  patch.holders++;
  mock.name = options.name ?? mock.name;
  setOptionsIn(scope, mock, options);
  if (isEnvironment(target) && patch.holders === 1) patch.restorers.push(watchEnvironment(patch));
  if (options.fields) undoUnseenAssignmentsAtEnd(scope, root);
  for (const property of properties) {
    if (isPatchable(target, property) || root.children?.get(property.key)?.original) continue;
    const [member, { method }] = [childOf(root, property.key), property];
    (scope.values.unwatched ??= []).push({ member, method, explain: () => lockedMessage(member) });
  }
  // What runs inside a global function, such as a timer's callback, is not the global object's own work.
  patch.hasFields ||=
    target !== globalThis && [...(root.children?.values() ?? [])].some(({ original }) => original?.isField);
  scope.atEnd(() => {
    if (--patch.holders === 0) unpatch(root, scope);
  });
  return root;
}

/** Watches the methods of a class, function or object that `holder` stands for, as far as the language allows. */
export function watchMethods(entry: AnyFunction, holder: Member, target: unknown, options: Options): void {
  if (!isObject(target) || isUnspyable(target) || isEnvironment(target) || !Object.isExtensible(target))
    return;
  const isBuiltIn = typeof target === 'object' && classInfoOf(target).builtIn;
  if (isBuiltIn || isMockValue(target) || isRunnerMock(target)) return;
  const isWanted = (property: Property): boolean =>
    (property.method !== undefined ||
      (!('value' in property.descriptor) &&
        (typeof target === 'function' || Object.hasOwn(target, 'constructor')))) &&
    isPatchable(target, property);
  if (!memberOf(target) && !propertiesOf(target).some(isWanted)) return;
  (watch(entry, target, options, isWanted).mock.holders ??= []).push(holder);
}
