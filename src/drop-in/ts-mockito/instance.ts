import {
  bind,
  childOf,
  createDropInRoot,
  dropInOptions,
  DropInTraps,
  isReserved,
  markAsMethod,
  type Member,
  memberOf,
  nameFor,
  perform,
  proxyFor,
  read,
  storeBacking,
  valueOf,
} from '../shared/index.js';
import { type AnyFunction, currentMode, type Key } from '../../core/api/helpers.js';
import { DIALECT, type Double, isMisleading } from './double.js';
import { type Kind, kindsOf } from './kinds.js';

const BACKING = storeBacking();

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
    /** The kind of any name that is not in `kinds`. */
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
  const root = createDropInRoot(
    entry,
    dropInOptions(),
    { name, backing: BACKING, dialect: DIALECT },
    presentMethod,
  );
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
      // Until now it was a method, whose lookups are not reads.
      markAsMethod(childOf(root, key));
      kinds.set(key, 'property');
      Reflect.deleteProperty(store, key);
    },
    reset: (): void => undefined,
    checkAlive: (): void => undefined,
  };
}
