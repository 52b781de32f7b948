import { quietly } from '../../core/base/mode.js';
import { type Key, tagOf } from '../../core/base/values.js';
import { getMember } from '../../core/doubles/dispatch.js';
import { Traps } from '../../core/doubles/proxy.js';
import { plainValue } from '../../core/engine/answer/plain-values.js';
import { isConfigured } from '../../core/engine/answer/read.js';
import { isMockValue } from '../../core/matching/identity.js';
import { NOTHING } from '../../core/model/answer.js';
import { hasReadStub } from '../../core/model/member-states.js';
import { childOf, type Member } from '../../core/model/member.js';
import { memberOf, valueOf } from '../../core/model/registry.js';
import { isReserved } from '../../core/model/reserved-names.js';
import { currentScope } from '../../core/model/state.js';
import { nameOf } from '../../core/report/names.js';
import type { OriginalModule } from './original.js';

/** Under this key a mocked module gives itself. It also gets through the proxy that Vitest puts around a module. */
const MODULE = Symbol.for('mockwright.module');

/** A runner may hand out a mocked module inside a proxy of its own, or copy its exports into a namespace. */
export function moduleBehind(value: object): Member | undefined {
  const direct = MODULE in value ? memberOf(value[MODULE]) : undefined;
  if (direct || tagOf(value) !== 'Module') return direct;
  const roots = new Set(quietly(() => Object.values(value).map((each) => memberOf(each)?.parent)));
  roots.delete(undefined);
  const [root] = roots;
  return roots.size === 1 && root!.mock.isModule ? root : undefined;
}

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
    return key === 'default' && this.member.mock.typing.hasMember(this.member, key) === false;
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
