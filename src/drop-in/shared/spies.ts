import { quietly } from '../../core/base/mode.js';
import { type AnyFunction, findDescriptor, type Key } from '../../core/base/values.js';
import { getMember } from '../../core/doubles/dispatch.js';
import { childOf, type Dialect, type Member } from '../../core/model/member.js';
import { valueOf } from '../../core/model/registry.js';
import { currentScope } from '../../core/model/state.js';
import { patches } from '../../features/spies/patch.js';
import { methodOf, type Property } from '../../features/spies/properties.js';
import { unpatch, watch, watchProperties } from '../../features/spies/watch.js';
import { dropInOptions } from './doubles.js';

function isMethodOrAccessor({ method, descriptor }: Property): boolean {
  return method !== undefined || !('value' in descriptor);
}

/** Patches the methods and accessors of a real object. Its fields stay as they are until `watchMember` names one. */
export function spyInPlace(entry: AnyFunction, target: object, dialect: Dialect): Member {
  const options = { ...dropInOptions(), shared: currentScope().kind === 'block' };
  const root = quietly(() => watch(entry, target, options, isMethodOrAccessor));
  root.mock.dialect = dialect;
  return root;
}

/** Patches one more member of a spied object. The object need not have it yet. */
export function watchMember(root: Member, key: Key): void {
  quietly(() => {
    const own = Object.getOwnPropertyDescriptor(valueOf(root), key);
    const descriptor = own ?? findDescriptor(valueOf(root), key) ?? { value: undefined, writable: true };
    watchProperties(root, [
      { key, descriptor, isOwn: own !== undefined, method: methodOf(descriptor.value) },
    ]);
  });
}

/** From now on, getting this method of a spied object is a read, which a stub can answer. */
export function watchAsProperty(root: Member, key: Key): void {
  const [target, member] = [valueOf(root), childOf(root, key)];
  const get = (): unknown => getMember(member, target, get);
  const before = Object.getOwnPropertyDescriptor(target, key);
  const patch = patches.get(root.mock);
  if (!patch || !before) return;
  Object.defineProperty(target, key, { get, configurable: true });
  patch.restorers.unshift(() => Reflect.defineProperty(target, key, before));
}

export const stopSpying = unpatch;

export function isSpying({ mock }: Member): boolean {
  return patches.has(mock);
}
