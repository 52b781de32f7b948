import { quietly } from '../../base/mode.js';
import type { Key } from '../../base/values.js';
import { plainValue } from '../../engine/answer/plain-values.js';
import { isConfigured } from '../../engine/answer/read.js';
import { isMockValue } from '../../matching/identity.js';
import { NOTHING } from '../../model/answer.js';
import { isKeyOfType, objectTypeOf } from '../../model/deep-type.js';
import { hasReadStub } from '../../model/member-states.js';
import { childOf, type Member } from '../../model/member.js';
import { memberOf, valueOf } from '../../model/registry.js';
import { isReserved } from '../../model/reserved-names.js';
import { currentScope } from '../../model/state.js';
import { nameOf } from '../../report/names.js';
import { getMember } from '../dispatch.js';
import { Traps } from '../proxy.js';
import type { OriginalModule } from './original.js';

/** Under this key a mocked module gives itself. It also gets through the proxy that Vitest puts around a module. */
export const MODULE = Symbol.for('mockwright.module');

/** A module whose exports are mocks. */
export class ModuleTraps extends Traps {
  private names: Set<Key> | undefined = undefined;

  /** `findNames` is asked only when the exports have to be listed, as for `export *`. */
  constructor(
    root: Member,
    private readonly findNames: () => readonly string[],
  ) {
    super(root);
  }

  override get(target: object, key: Key, receiver: unknown): unknown {
    if (key === '__esModule') return true;
    return key === MODULE || this.isOwnDefault(key) ? this.member.value : super.get(target, key, receiver);
  }

  override has(target: object, key: Key): boolean {
    return key === MODULE || key === '__esModule' || this.isOwnDefault(key) || super.has(target, key);
  }

  override ownKeys(target: object): Key[] {
    this.names ??= new Set(quietly(this.findNames));
    return [...new Set([...this.names, ...super.ownKeys(target)])];
  }

  override getOwnPropertyDescriptor(target: object, key: Key): PropertyDescriptor | undefined {
    const own = super.getOwnPropertyDescriptor(target, key);
    if (own || !this.names?.has(key)) return own;
    return { enumerable: true, configurable: true, get: (): unknown => Reflect.get(this.member.value!, key) };
  }

  /** A module whose type has no default export can be imported by default only if it is CommonJS. */
  protected isOwnDefault(key: Key): boolean {
    return key === 'default' && objectTypeOf(this.member) !== undefined && !isKeyOfType(this.member, key);
  }
}

/** A module whose exports are spies on the real ones. Each is wrapped when it is first imported or used. */
export class SpiedModuleTraps extends ModuleTraps {
  constructor(
    root: Member,
    private readonly original: OriginalModule,
    private readonly watchExport: (value: unknown, name: string) => void,
  ) {
    super(root, () => original.names());
  }

  override get(target: object, key: Key, receiver: unknown): unknown {
    const { member: root, original } = this;
    if (key === '__esModule' || this.isOwnDefault(key) || typeof key === 'symbol' || key in Object.prototype)
      return super.get(target, key, receiver);
    if (!original.has(key))
      return isConfigured(root, key) || isReserved(root, key) ? super.get(target, key, receiver) : undefined;
    const member = childOf(root, key);
    const value = quietly(() => this.connect(member));
    const scope = currentScope();
    const isReplaced = hasReadStub(scope, member) || plainValue(scope, member) !== NOTHING;
    if (isReplaced || (typeof value !== 'function' && !memberOf(value)))
      return getMember(member, receiver, getMember);
    return member.original!.isField ? value : valueOf(member);
  }

  override has(target: object, key: Key): boolean {
    return key === MODULE || key === '__esModule' || this.original.has(key) || isConfigured(this.member, key);
  }

  protected override isOwnDefault(key: Key): boolean {
    return key === 'default' && typeof this.original.commonJs === 'object';
  }

  /** Ties the member to the real export, and gives that. */
  private connect(member: Member): unknown {
    const { original } = this;
    const { key } = member;
    // The named exports of a CommonJS function are its properties, which are watched in place.
    if (typeof original.commonJs === 'function' && key !== 'default')
      this.connect(childOf(this.member, 'default'));
    const value = original.get(key);
    if (!member.original) {
      const isOwnFunction = typeof value === 'function' && !isMockValue(value);
      member.original = isOwnFunction ? { value } : { isField: true, get: (): unknown => original.get(key) };
      this.watchExport(value, nameOf(member));
    }
    return value;
  }
}
