import { misuse } from '../base/errors.js';
import { quietly } from '../base/mode.js';
import { classNameOf, isObject, isPlainObject, tagOf, type Uninferred } from '../base/values.js';
import { createRoot, ownerFor } from '../doubles/root.js';
import { isFoundation } from '../doubles/spy/foundations.js';
import { patchProperty } from '../doubles/spy/patch.js';
import { isPatchable, propertiesOf } from '../doubles/spy/properties.js';
import { presentSpied } from '../doubles/spy/wrapper.js';
import { isPatchedObject, type Member } from '../model/member.js';
import type { MockOptions, Options } from '../model/options.js';
import { memberOf, registry, valueOf } from '../model/registry.js';
import { fileScopeOf, setOptionsIn } from '../model/scope.js';
import { currentScope } from '../model/state.js';
import { FOUNDATION_MISUSE, unpatchableMessage } from '../report/misuse.js';
import { resolveOptions } from './options.js';
import { checkArgument } from './validation.js';

function isPlainFunction(target: object): boolean {
  if (typeof target !== 'function') return false;
  const prototype = Object.getOwnPropertyDescriptor(target, 'prototype');
  if (!prototype || !isObject(prototype.value)) return true;
  // A class that was compiled to a function still has methods on its prototype.
  return (
    prototype.writable === true && Reflect.ownKeys(prototype.value).every((key) => key === 'constructor')
  );
}

function nameFor(target: object): string | undefined {
  if (typeof target === 'function')
    return typeof target.name === 'string' && target.name ? target.name : undefined;
  const type: unknown = Object.getOwnPropertyDescriptor(target, 'constructor')?.value;
  if (typeof type === 'function') return `${type.name}.prototype`;
  if (target === console) return 'console';
  if (!isPlainObject(target)) return classNameOf(target);
  return tagOf(target) === 'Object' ? undefined : tagOf(target);
}

function patch(target: object, options: Options): Member {
  const properties = propertiesOf(target);
  const patchable = properties.filter((property) => isPatchable(target, property));
  const isLocked =
    patchable.length < properties.length && (patchable.length === 0 || !Object.isExtensible(target));
  // An instance of `Storage` would keep each wrapper as an item.
  const isStorage = tagOf(target) === 'Storage' && !Object.hasOwn(target, 'constructor');
  if (tagOf(target) === 'Module' || isStorage || Object.isFrozen(target) || isLocked)
    throw misuse(unpatchableMessage(target));

  // Any test may spy on the object in its turn, so it belongs to none of them.
  const owner = fileScopeOf(currentScope());
  const root = createRoot(spy, options, {
    name: nameFor(target),
    isSpy: true,
    options: undefined,
    owner,
    present: presentSpied,
  });
  const restorers: (() => void)[] = [];
  const restoreAll = (): void => restorers.forEach((restore) => restore());
  try {
    for (const property of patchable) restorers.push(patchProperty(root, target, property));
  } catch {
    // An exotic object, such as `process.env`, refuses only when it is tried.
    restoreAll();
    throw misuse(unpatchableMessage(target));
  }
  root.value = target;
  registry.patched.set(target, root);
  root.mock.patch = {
    holders: 0,
    undo(): void {
      restoreAll();
      registry.patched.delete(target);
    },
  };
  return root;
}

/** Keeps the object patched until the owning scope ends, and for as long as any other holds it. */
function hold({ mock }: Member, options: Options): void {
  const scope = ownerFor(options);
  const held = mock.patch!;
  held.holders++;
  mock.name = options.name ?? mock.name;
  setOptionsIn(scope, mock, options);
  (scope.restorers ??= []).push(() => {
    if (--held.holders === 0) quietly(() => held.undo());
  });
}

/**
 * Watches a real object, class, prototype or module object. It is patched in place, and put back
 * when the test or block ends. For a plain function, gives a wrapper.
 * @example const clock = spy(Date); when(() => clock.now()).thenReturn(0);
 */
export function spy<T extends object>(target: T, options?: MockOptions<Uninferred<T>>): T {
  checkArgument('spy()', target, { wanted: 'an object, a class or a function', accepts: isObject });
  const resolved = resolveOptions('spy()', options);
  const known = memberOf(target);
  if (known && !known.mock.isSpy)
    throw misuse('spy() got a mock, which is watched already. Use it as it is.');
  if (isFoundation(target)) throw misuse(FOUNDATION_MISUSE);
  return quietly(() => {
    if (known ? !isPatchedObject(known) : isPlainFunction(target)) {
      const root = createRoot(spy, resolved, { name: nameFor(target), isSpy: true, present: presentSpied });
      root.original = { value: target };
      return valueOf(root) as T;
    }
    // Work left over from a finished test must not patch anything, since nothing would put it back.
    if (!ownerFor(resolved).ended) hold(known ?? patch(target, resolved), resolved);
    return target;
  });
}
