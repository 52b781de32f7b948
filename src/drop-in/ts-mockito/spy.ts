import {
  childOf,
  currentScope,
  findDescriptor,
  getMember,
  methodOf,
  misuse,
  quietly,
  unpatch,
  watch,
  watchProperties,
  type AnyFunction,
  type Key,
  type Member,
  type Property,
} from '../../surfaces/drop-in.js';
import { dropInOptions } from '../common/lifetime.js';
import { isMisleading, MOCKITO_HABITS, type Double } from './double.js';
import type { Kind } from './kinds.js';

const ENDED =
  'This spy ended with the test that made it, so nothing is watching.\nMake it in beforeEach, or outside any test.';

function isMethodOrAccessor({ method, descriptor }: Property): boolean {
  return method !== undefined || !('value' in descriptor);
}

/** Fields stay as they are until the test names one. It may not even exist yet. */
function watchField(root: Member, key: Key): void {
  const own = Object.getOwnPropertyDescriptor(root.value!, key);
  const descriptor = own ?? findDescriptor(root.value!, key) ?? { value: undefined, writable: true };
  watchProperties(root, [{ key, descriptor, isOwn: own !== undefined, method: methodOf(descriptor.value) }]);
}

export function createSpyDouble(entry: AnyFunction, target: object): Double {
  const options = { ...dropInOptions(), shared: currentScope().kind === 'block' };
  const root = quietly(() => watch(entry, target, options, isMethodOrAccessor));
  root.mock.habits = MOCKITO_HABITS;
  let wasReset = false;
  return {
    root,
    kindOf(key): Kind | undefined {
      if (!root.children?.get(key)?.original) {
        if (key in Object.prototype || (isMisleading(key) && !(key in target))) return undefined;
        quietly(watchField, root, key);
      }
      return typeof root.children?.get(key)?.original?.value === 'function' ? 'method' : 'property';
    },
    makeProperty(key): void {
      const member = childOf(root, key);
      const get = (): unknown => getMember(member, target, get);
      const before = Object.getOwnPropertyDescriptor(target, key);
      if (!root.mock.patch || !before) return;
      Object.defineProperty(target, key, { get, configurable: true });
      root.mock.patch.restorers.unshift(() => Reflect.defineProperty(target, key, before));
    },
    reset(): void {
      wasReset = true;
      unpatch(root);
    },
    checkAlive(): void {
      if (!root.mock.patch && !wasReset) throw misuse(ENDED);
    },
  };
}
