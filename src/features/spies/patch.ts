import { shared } from '../../core/base/shared.js';
import { inheritsFrom, type Key } from '../../core/base/values.js';
import { getMember, useMember } from '../../core/doubles/dispatch.js';
import { activeRecorder } from '../../core/engine/describe/recorder.js';
import { childOf, type Member, type Mock } from '../../core/model/member.js';
import { memberOf, valueOf } from '../../core/model/registry.js';
import { Scope } from '../../core/model/scope.js';
import { methodGetters, type Property } from './properties.js';
import { undoWhenOurs } from './undo.js';

/** The state of an object that spies have patched. */
export interface Patch {
  readonly root: Member;
  readonly target: object;
  /** How many scopes spy on it. */
  holders: number;
  /** What puts it back after the last. */
  restorers: ((scope: Scope) => void)[];
  hasFields: boolean;
  /** What code holds in the object's place, if patching the object is not enough. */
  view?: object;
}

export const patches = shared('patches', () => new WeakMap<Mock, Patch>());

/** The attributes of a property that an assignment has made. */
const AS_ASSIGNED = { writable: true, enumerable: true, configurable: true };

/** What a property holds while accessors stand in its place. */
interface Slot {
  value: unknown;
  wasAssigned: boolean;
}

function setterOf(target: object, key: Key, slot: Slot): (this: object, assigned: unknown) => void {
  return function (assigned) {
    // An object that inherits the property gets one of its own, as it would with no spy.
    if (inheritsFrom(this, target)) {
      Object.defineProperty(this, key, { value: assigned, ...AS_ASSIGNED });
    } else Object.assign(slot, { value: assigned, wasAssigned: true });
  };
}

function accessorsFor(member: Member, isMethod: boolean, slot: Slot): PropertyDescriptor {
  function get(this: unknown): unknown {
    if (!isMethod) return getMember(member, this, get);
    // A callback of `when` or `verify` must not run the function that has been assigned.
    const isHidden = activeRecorder() && typeof slot.value === 'function' && !memberOf(slot.value);
    return slot.wasAssigned && !isHidden ? slot.value : valueOf(member);
  }
  function set(this: unknown, value: unknown): void {
    useMember(member, 'assignment', [value], this, set);
  }
  if (isMethod) methodGetters.add(get);
  return { get, set: member.original?.set && set };
}

/** Notes how a property is now. The result puts that back, its absence too, and gives whether it could. */
export function rememberProperty(target: object, key: Key): () => boolean {
  const descriptor = Object.getOwnPropertyDescriptor(target, key);
  // What lies behind a fixed accessor, such as `process.exitCode`, can be put back only through its setter.
  const isFixed = descriptor?.set !== undefined && !descriptor.configurable;
  const value: unknown = isFixed ? Reflect.get(target, key) : undefined;
  return () => {
    if (isFixed) return Object.is(Reflect.get(target, key), value) || Reflect.set(target, key, value);
    if (!descriptor) return Reflect.deleteProperty(target, key);
    // Jest takes a global that is defined again for the test's own, and empties it when the file ends.
    const now: object = Object.getOwnPropertyDescriptor(target, key) ?? {};
    const isUnchanged = Object.entries(descriptor).every(
      ([name, part]) => name in now && Object.is(Reflect.get(now, name), part),
    );
    return isUnchanged || Reflect.defineProperty(target, key, descriptor);
  };
}

/** Replaces one property of a spied object, and gives the function that puts it back. */
export function patchProperty(
  root: Member,
  target: object,
  { key, descriptor, isOwn, method }: Property,
): (scope: Scope) => void {
  const member = childOf(root, key);
  const isData = 'value' in descriptor;
  const slot: Slot = { value: descriptor.value, wasAssigned: false };
  const set = descriptor.writable || (method && !isData) ? setterOf(target, key, slot) : undefined;
  const current = (): PropertyDescriptor | undefined => Object.getOwnPropertyDescriptor(target, key);
  const wasReplaced = (): boolean => slot.wasAssigned && slot.value !== member.value;

  if (method) {
    const inherited = (): unknown => Reflect.get(Reflect.getPrototypeOf(target) ?? {}, key, target);
    const isReplaced = (): boolean => wasReplaced() || (patches.has(root.mock) && !isOurs());
    member.original = { value: method, set, isReplaced, inherited: isOwn ? undefined : inherited };
  } else member.original = isData ? { isField: true, get: (): unknown => slot.value, set } : descriptor;

  const putBack = rememberProperty(target, key);
  const configurable = !isOwn || descriptor.configurable;
  // Only accessors can see assignments. A method that is read-only, or cannot be redefined as accessors, stays a
  // plain value.
  const contents =
    method && !(set && configurable)
      ? { value: valueOf(member), writable: descriptor.writable }
      : accessorsFor(member, Boolean(method), slot);
  Object.defineProperty(target, key, {
    ...contents,
    enumerable: isOwn && descriptor.enumerable,
    configurable,
  });

  function isOurs(): boolean {
    const { get, value } = (current() ?? {}) as { get?: unknown; value?: unknown };
    return (get !== undefined && get === contents.get) || (value !== undefined && value === member.value);
  }

  // Nothing here throws if the object has been frozen since. Its wrappers then just pass calls on.
  return (scope): void => {
    if (wasReplaced() && isOurs() && current()?.get) {
      const enumerable = !isOwn || descriptor.enumerable;
      Reflect.defineProperty(target, key, { ...AS_ASSIGNED, value: slot.value, enumerable });
      if (!method) return;
    }
    if (isOurs()) putBack();
    else undoWhenOurs(scope, target, { isOurs, undo: putBack });
  };
}
