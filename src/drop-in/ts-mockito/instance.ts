import {
  bind,
  childOf,
  createRoot,
  currentMode,
  currentScope,
  isReserved,
  memberOf,
  nameFor,
  noteUsedAsMember,
  perform,
  read,
  valueOf,
  type AnyFunction,
  type Key,
  type Member,
} from '../../surfaces/drop-in.js';
import { dropInOptions } from '../common/lifetime.js';
import { DropInTraps, presentWith, proxyFor } from '../common/traps.js';
import { isMisleading, MOCKITO_HABITS, type Double } from './double.js';
import { kindsOf, type Kind } from './kinds.js';

class MethodTraps extends DropInTraps {
  protected lookUp(store: object, key: Key, receiver: unknown, entry: AnyFunction): unknown {
    return this.isStubbed(key) ? read(childOf(this.member, key), receiver, entry) : Reflect.get(store, key);
  }
}

function presentMethod(member: Member): object {
  return proxyFor(member, function () {}, new MethodTraps(member));
}

/** The object that the code under test gets. */
class InstanceTraps extends DropInTraps {
  constructor(
    root: Member,
    private readonly kinds: Map<Key, Kind>,
    /** What a name that is not among `kinds` is taken for. */
    private readonly usualKind: Kind,
  ) {
    super(root);
  }

  protected lookUp(store: object, key: Key, receiver: unknown, entry: AnyFunction): unknown {
    const own = Object.getOwnPropertyDescriptor(store, key);
    if (own && (!('value' in own) || typeof own.value === 'function'))
      return Reflect.get(store, key, receiver);
    const kind = this.kinds.get(key);
    if (!kind && !own && !this.isStubbed(key)) {
      if (key in store || typeof key === 'symbol') return Reflect.get(store, key, receiver);
      if (this.usualKind === 'method' && isMisleading(key)) return undefined;
    }
    const child = childOf(this.member, key);
    if ((kind ?? this.usualKind) === 'property') return perform(child, 'read', [], receiver, entry);
    const isPlainLookup = currentMode() === 'quiet' || isReserved(this.member, key);
    return isPlainLookup && !own && !this.isStubbed(key) ? valueOf(child) : read(child, receiver, entry);
  }

  has(store: object, key: Key): boolean {
    return this.kinds.has(key) || key in store;
  }

  ownKeys(store: object): Key[] {
    return Reflect.ownKeys(this.withMethods(store));
  }

  getOwnPropertyDescriptor(store: object, key: Key): PropertyDescriptor | undefined {
    return Reflect.getOwnPropertyDescriptor(this.kinds.has(key) ? this.withMethods(store) : store, key);
  }

  preventExtensions(store: object): boolean {
    return Reflect.preventExtensions(this.withMethods(store));
  }

  /** The methods are own properties, which a spread copies. They are made only once somebody looks. */
  private withMethods(store: object): object {
    for (const [key, kind] of this.kinds) {
      if (kind === 'method' && !Object.hasOwn(store, key))
        Reflect.set(store, key, valueOf(childOf(this.member, key)));
    }
    return store;
  }
}

export function createMockDouble(entry: AnyFunction, type: unknown): Double {
  const name = typeof type === 'function' && !memberOf(type) ? nameFor(type) : undefined;
  const root = createRoot(entry, dropInOptions(), {
    name,
    habits: MOCKITO_HABITS,
    present: presentWith(presentMethod),
  });
  const kinds = kindsOf(type);
  const usualKind = type ? 'property' : 'method';
  const store = {};
  bind(root, proxyFor(root, store, new InstanceTraps(root, kinds, usualKind)));
  return {
    root,
    kindOf(key): Kind | undefined {
      if (kinds.has(key)) return kinds.get(key);
      if (key in Object.prototype) return undefined;
      if (typeof key === 'symbol') return 'method';
      if (usualKind === 'method' && !isReserved(root, key)) kinds.set(key, usualKind);
      return usualKind;
    },
    makeProperty(key): void {
      // Until now it was a method, whose lookups are no reads.
      noteUsedAsMember(currentScope(), childOf(root, key));
      kinds.set(key, 'property');
      Reflect.deleteProperty(store, key);
    },
    reset: (): void => undefined,
    checkAlive: (): void => undefined,
  };
}
