import { childOf, type Member, type Original } from '../../model/member.js';
import { valueOf } from '../../model/registry.js';
import { getMember, useMember } from '../dispatch.js';
import type { Property } from './properties.js';

/** Holds a field's value while accessors stand in its place. */
function fieldOriginal(target: object, { key, descriptor }: Property): Original {
  let value: unknown = descriptor.value;
  function set(this: object, assigned: unknown): void {
    // An object that inherits the field gets one of its own, as it would with no spy.
    if (Object.prototype.isPrototypeOf.call(target, this)) {
      Object.defineProperty(this, key, {
        value: assigned,
        writable: true,
        enumerable: true,
        configurable: true,
      });
    } else value = assigned;
  }
  return { isField: true, get: (): unknown => value, set: descriptor.writable ? set : undefined };
}

function accessorsFor(member: Member): PropertyDescriptor {
  function get(this: unknown): unknown {
    return getMember(member, this, get);
  }
  function set(this: unknown, value: unknown): void {
    useMember(member, 'assignment', [value], this, set);
  }
  return { get, set: member.original!.set && set };
}

/** Replaces one property of a spied object, and gives the function that puts it back. */
export function patchProperty(root: Member, target: object, property: Property): () => void {
  const { key, descriptor, isOwn, method } = property;
  const member = childOf(root, key);
  const isField = !method && 'value' in descriptor;
  if (method) member.original = { value: method };
  else member.original = isField ? fieldOriginal(target, property) : descriptor;

  const contents = method
    ? { value: valueOf(member), writable: descriptor.writable ?? true }
    : accessorsFor(member);
  Object.defineProperty(target, key, {
    ...contents,
    enumerable: isOwn && descriptor.enumerable,
    configurable: !isOwn || descriptor.configurable,
  });

  // These do not throw if the object has been frozen since; its wrappers then just pass calls on.
  return (): void => {
    if (!isOwn) Reflect.deleteProperty(target, key);
    else if (!isField) Reflect.defineProperty(target, key, descriptor);
    else if (Object.getOwnPropertyDescriptor(target, key)?.get === contents.get) {
      Reflect.defineProperty(target, key, { ...descriptor, value: member.original!.get!() as unknown });
    }
  };
}
