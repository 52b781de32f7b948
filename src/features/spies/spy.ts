import { checkArgument, resolveOptions } from '../../core/api/validation.js';
import { misuse } from '../../core/base/errors.js';
import { quietly } from '../../core/base/mode.js';
import { isObject, type Uninferred } from '../../core/base/values.js';
import { createRoot, ownerFor } from '../../core/doubles/root.js';
import { requireAdapter } from '../../core/engine/scope/ownership.js';
import { isMockValue } from '../../core/matching/identity.js';
import type { MockOptions } from '../../core/model/options.js';
import { memberOf, valueOf } from '../../core/model/registry.js';
import { SPY_BACKING } from './backing.js';
import { UNSPYABLE_MISUSE } from './messages.js';
import { moduleToPatch } from './other-names.js';
import { patches } from './patch.js';
import { isUnspyable } from './properties.js';
import { nameFor, watch, watchMethods } from './watch.js';
import { presentSpied } from './wrapper.js';

function isPlainFunction(target: object): boolean {
  if (typeof target !== 'function') return false;
  const prototype = Object.getOwnPropertyDescriptor(target, 'prototype');
  if (!prototype || !isObject(prototype.value)) return true;
  // A class that was compiled to a function still has methods on its prototype.
  return (
    prototype.writable === true && Reflect.ownKeys(prototype.value).every((key) => key === 'constructor')
  );
}

/**
 * Watches a real object, class, prototype or module object. It is patched in place, and put back
 * when the test or block ends. For a plain function, gives a wrapper.
 * @example const clock = spy(Date); when(() => clock.now()).thenReturn(0);
 */
export function spy<T extends object>(target: T, options?: MockOptions<Uninferred<T>>): T {
  checkArgument('spy()', target, { wanted: 'an object, a class or a function', accepts: isObject });
  // A spy has its real members to answer with, so the setting `defaults` does not reach it.
  const resolved = { ...resolveOptions('spy()', options), defaults: options?.defaults };
  const known = memberOf(target);
  if (known?.mock.noun === 'mock')
    throw misuse('spy() got a mock, which is watched already. Use it as it is.');
  if (isUnspyable(target)) throw misuse(UNSPYABLE_MISUSE);
  requireAdapter();
  return quietly(() => {
    if (isMockValue(target) || isPlainFunction(target)) {
      const root = createRoot(spy, resolved, {
        name: nameFor(target),
        backing: SPY_BACKING,
        present: presentSpied,
      });
      root.original = { value: target };
      // Code that holds the real function still reaches its members, such as `axios.get`.
      if (!ownerFor(resolved).ended) watchMethods(spy, root, target, resolved);
      return valueOf(root) as T;
    }
    // Work left over from a finished test must not patch anything, since nothing would put it back.
    if (ownerFor(resolved).ended) return target;
    const real = known?.value ?? moduleToPatch('spy()', target);
    return (patches.get(watch(spy, real, resolved).mock)?.view ?? real) as T;
  });
}
