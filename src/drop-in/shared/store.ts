import { shared } from '../../core/base/shared.js';
import type { Key } from '../../core/base/values.js';
import { MOCK_BACKING } from '../../core/doubles/mock-backing.js';
import { NOTHING } from '../../core/model/answer.js';
import type { Backing } from '../../core/model/backing.js';
import type { Invocation } from '../../core/model/invocation.js';
import type { Interaction, Member } from '../../core/model/member.js';
import type { Scope } from '../../core/model/scope.js';

/** The object behind each proxy, whose own properties are the data that was given or assigned. */
export const stores = shared('stores', () => new WeakMap<Member, object>());

function storedValue(_scope: Scope, member: Member): unknown {
  const store = member.parent && stores.get(member.parent);
  const descriptor = store && Object.getOwnPropertyDescriptor(store, member.key);
  return descriptor && 'value' in descriptor && !isOwnFunction(member, descriptor.value)
    ? descriptor.value
    : NOTHING;
}

function isOwnFunction(member: Member, value: unknown): boolean {
  return typeof value === 'function' && value === member.value;
}

/** An assignment is neither a stub nor a call, so it outlasts the test, as in the other libraries. */
export function assign({ member, args: [value] }: Interaction): undefined {
  const store = stores.get(member.parent!);
  // A function's `name` and `length` cannot be assigned, but may be data of the mocked type.
  if (store && !Reflect.set(store, member.key, value)) Reflect.defineProperty(store, member.key, { value });
  return undefined;
}

/**
 * Whether the store's own property is used with no engine in between: a getter, an inherited member or a symbol.
 */
export function isBeyondEngine(store: object, key: Key): boolean {
  const own = Object.getOwnPropertyDescriptor(store, key);
  return own ? !('value' in own) || typeof key === 'symbol' : key in store;
}

/** The backing of a mock whose data lies in a store. `answerCall` answers a call that no stub does, or gives `NOTHING`. */
export function storeBacking(answerCall: (call: Invocation) => unknown = (): unknown => NOTHING): Backing {
  return {
    ...MOCK_BACKING,
    storedValue,
    storedKeys: (member) => Object.keys(stores.get(member) ?? {}).filter((key) => key !== '_isMockObject'),
    answer(_scope, invocation) {
      if (invocation.kind === 'read') return NOTHING;
      return invocation.kind === 'assignment' ? assign(invocation) : answerCall(invocation);
    },
  };
}
