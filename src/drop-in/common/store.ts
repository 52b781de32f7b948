import { NOTHING, shared, type Interaction, type Key, type Member } from '../../surfaces/drop-in.js';

/** The object behind each proxy, whose own properties are the data that was given or assigned. */
export const stores = shared('stores', () => new WeakMap<Member, object>());

export function storedValue(member: Member): unknown {
  const store = member.parent && stores.get(member.parent);
  const descriptor = store && Object.getOwnPropertyDescriptor(store, member.key);
  return descriptor && 'value' in descriptor && !isOwnFunction(member, descriptor.value)
    ? descriptor.value
    : NOTHING;
}

function isOwnFunction(member: Member, value: unknown): boolean {
  return typeof value === 'function' && value === member.value;
}

/** An assignment is no stub and no call, so it outlasts the test, as in the other libraries. */
export function assign({ member, args: [value] }: Interaction): undefined {
  const store = stores.get(member.parent!);
  // A function's `name` and `length` cannot be assigned, but may be data of the mocked type.
  if (store && !Reflect.set(store, member.key, value)) Reflect.defineProperty(store, member.key, { value });
  return undefined;
}

/** Whether the store answers by itself: with a getter, an inherited member or a symbol. */
export function isBeyondEngine(store: object, key: Key): boolean {
  const own = Object.getOwnPropertyDescriptor(store, key);
  return own ? !('value' in own) || typeof key === 'symbol' : key in store;
}
