import { quietly } from '../../core/base/mode.js';
import { type Key, tagOf } from '../../core/base/values.js';
import { STRING_KEY, Traps } from '../../core/doubles/proxy.js';
import { backingOf } from '../../core/model/backing.js';
import type { Member } from '../../core/model/member.js';
import { memberOf, valueOf } from '../../core/model/registry.js';

/** Under this key a mocked module gives itself. It also gets through the proxy that Vitest puts around a module. */
const MODULE = Symbol.for('mockwright.module');

/** A runner may hand out a mocked module inside a proxy of its own, or copy its exports into a namespace. */
export function moduleBehind(value: object): Member | undefined {
  const direct = MODULE in value ? memberOf(value[MODULE]) : undefined;
  if (direct || tagOf(value) !== 'Module') return direct;
  const roots = new Set(quietly(() => Object.values(value).map((each) => memberOf(each)?.parent)));
  roots.delete(undefined);
  const [root] = roots;
  return roots.size === 1 && root && backingOf(root).isImported ? root : undefined;
}

/** What the traps have to know of the module that they stand for. Each is asked only when it is needed. */
export interface ModuleFacts {
  /** The names of its exports, for `export *`. */
  names(): readonly string[];
  /** What a default import gives, if that is the module itself, as it is for CommonJS. */
  ownDefault(): object | undefined;
}

/** Vitest 5 reads this from a factory's result where it runs modules without Vite (`NativeModuleMocker`). */
const READ_BY_VITEST = '__factoryPromise';

/** A module whose exports are mocks. */
export class ModuleTraps extends Traps {
  private names: Set<Key> | undefined = undefined;

  constructor(
    root: Member,
    private readonly facts: ModuleFacts,
  ) {
    super(root);
  }

  /** What the module has by being one, whatever it exports. */
  protected markOf(key: Key): unknown {
    if (key === '__esModule') return true;
    if (key === MODULE) return this.member.value;
    return key === 'default' ? quietly(() => this.facts.ownDefault()) : undefined;
  }

  override get(target: object, key: Key, receiver: unknown): unknown {
    return key === READ_BY_VITEST ? undefined : (this.markOf(key) ?? super.get(target, key, receiver));
  }

  override has(target: object, key: Key): boolean {
    return key !== READ_BY_VITEST && (this.markOf(key) !== undefined || super.has(target, key));
  }

  override ownKeys(target: object): Key[] {
    this.names ??= new Set(quietly(() => this.facts.names()));
    // Code that copies a module, as graceful-fs does, expects each listed key to have a descriptor.
    const others = super.ownKeys(target).filter((key) => key !== STRING_KEY || this.names?.size === 0);
    return [...new Set([...this.names, ...others])];
  }

  override getOwnPropertyDescriptor(target: object, key: Key): PropertyDescriptor | undefined {
    const own = super.getOwnPropertyDescriptor(target, key);
    if (own ? !own.get : !this.names?.has(key)) return own;
    const module = valueOf(this.member);
    return {
      enumerable: true,
      configurable: true,
      get: (): unknown => Reflect.get(module, key),
      // A copy of the module, as graceful-fs makes, gets a property of its own.
      set(this: object, value: unknown): void {
        if (memberOf(this)) Reflect.set(module, key, value);
        else Object.defineProperty(this, key, { value, writable: true });
      },
    };
  }
}
