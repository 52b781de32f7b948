// A mock that stands in the place of something real, for `replace` and for the exports that `only` names.

import { type AnyFunction, findDescriptor, isObject } from '../../core/base/values.js';
import { MOCK_BACKING } from '../../core/doubles/mock-backing.js';
import type { Backing } from '../../core/model/backing.js';
import { type Member, type Original, RESULT } from '../../core/model/member.js';
import { promisifiedMock, PROMISIFY } from './promisify.js';

/** The real value that a member stands for, if that is known without running a getter. */
function realOf(member: Member, root: unknown): unknown {
  if (!member.parent) return root;
  return member.instanceOf
    ? (realOf(member.instanceOf, root) as AnyFunction | undefined)?.prototype
    : member.original?.value;
}

/** Finds the real members behind those of a mock of `root`, so that `thenCallOriginal()` works at any depth. */
export function originalsIn(root: unknown): (member: Member) => Original | undefined {
  return ({ parent, key }) => {
    const holder = key === RESULT ? undefined : realOf(parent!, root);
    const isOfAllFunctions = typeof holder === 'function' && key in Function.prototype;
    const descriptor = isObject(holder) && !isOfAllFunctions ? findDescriptor(holder, key) : undefined;
    // An instance is a mock, on which the class's own code runs. Any other member runs on its real holder.
    if (!descriptor || parent!.instanceOf) return descriptor;
    if ('value' in descriptor) return { value: descriptor.value as unknown, receiver: holder as object };
    return { get: (): unknown => Reflect.get(holder as object, key) };
  };
}

export const STAND_IN_BACKING: Backing = {
  ...MOCK_BACKING,
  builtInOf: (member, key) =>
    key === PROMISIFY ? promisifiedMock(member, member.original?.value) : undefined,
};
