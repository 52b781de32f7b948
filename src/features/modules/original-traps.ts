import { quietly } from '../../core/base/mode.js';
import { isObject, type Key } from '../../core/base/values.js';
import { getMember } from '../../core/doubles/dispatch.js';
import { createProxy, INSPECT } from '../../core/doubles/proxy.js';
import { plainValue } from '../../core/engine/answer/plain-values.js';
import { isConfigured } from '../../core/engine/answer/read.js';
import { isMockValue } from '../../core/matching/identity.js';
import { NOTHING } from '../../core/model/answer.js';
import { ownerOf } from '../../core/model/backing.js';
import { hasReadStub } from '../../core/model/member-states.js';
import { childOf, type Member } from '../../core/model/member.js';
import { bind, memberOf, valueOf } from '../../core/model/registry.js';
import { isReserved } from '../../core/model/reserved-names.js';
import { currentScope } from '../../core/model/state.js';
import { nameOf } from '../../core/report/names.js';
import { replaceAdvice } from '../spies/messages.js';
import { isEsModule, OriginalModule } from './original.js';
import { type ModuleFacts, ModuleTraps } from './traps.js';

/** A module that has its real exports behind it. */
export abstract class OriginalTraps extends ModuleTraps {
  constructor(
    root: Member,
    protected readonly original: OriginalModule,
    ownDefault: ModuleFacts['ownDefault'],
  ) {
    super(root, { names: () => original.names(), ownDefault });
  }

  /** What an export of the real module gives. */
  protected abstract exportOf(member: Member, receiver: unknown): unknown;

  override get(target: object, key: Key, receiver: unknown): unknown {
    const { member: root, original } = this;
    if (key !== INSPECT && Object.hasOwn(target, key)) return Reflect.get(target, key, receiver);
    if (this.markOf(key) !== undefined || key in Object.prototype) return super.get(target, key, receiver);
    if (typeof key === 'symbol')
      return original.hasOwnSymbol(key) && !isConfigured(root, key)
        ? original.get(key)
        : super.get(target, key, receiver);
    if (original.has(key)) return this.exportOf(childOf(root, key), receiver);
    return isConfigured(root, key) || isReserved(root, key) ? super.get(target, key, receiver) : undefined;
  }

  override has(target: object, key: Key): boolean {
    return (
      this.markOf(key) !== undefined ||
      this.original.has(key) ||
      isConfigured(this.member, key) ||
      Object.hasOwn(target, key)
    );
  }

  /** Real code may add to the real module, as graceful-fs does. That stays on this one. */
  override defineProperty(target: object, key: Key, descriptor: PropertyDescriptor): boolean {
    const isAssignment =
      'value' in descriptor && descriptor.configurable !== false && typeof key === 'string';
    return isAssignment
      ? super.defineProperty(target, key, descriptor)
      : Reflect.defineProperty(target, key, descriptor);
  }

  override ownKeys(target: object): Key[] {
    return [
      ...new Set([...super.ownKeys(target), ...Reflect.ownKeys(target).filter((key) => key !== INSPECT)]),
    ];
  }

  override getOwnPropertyDescriptor(target: object, key: Key): PropertyDescriptor | undefined {
    return (
      (key !== INSPECT && Reflect.getOwnPropertyDescriptor(target, key)) ||
      super.getOwnPropertyDescriptor(target, key)
    );
  }

  protected isReplaced(member: Member): boolean {
    const scope = currentScope();
    return hasReadStub(scope, member) || plainValue(scope, member) !== NOTHING;
  }
}

/** Lets an error explain a callback that has used this export, and so has reached no mock. */
export function noteUnwatched(member: Member, value: unknown, why: string): void {
  const explain = (): string =>
    `${nameOf(member)} ${why}.\n${(member.depth > 1 ? replaceAdvice : onlyAdvice)(member)}`;
  const method = typeof value === 'function' ? value : undefined;
  (ownerOf(member.mock).values.unwatched ??= []).push({ member, method, explain });
}

export function onlyAdvice({ key }: Member): string {
  return `To mock that export, write mockModule({ original, only: ['${String(key)}'] }).`;
}

/** A module whose exports are spies on the real ones. A function is wrapped when it is first imported or used. */
export class SpiedModuleTraps extends OriginalTraps {
  constructor(
    root: Member,
    original: OriginalModule,
    private readonly watchExport: (member: Member, value: unknown) => void,
  ) {
    super(root, original, () => (typeof original.commonJs === 'object' ? root.value : undefined));
  }

  protected exportOf(member: Member, receiver: unknown): unknown {
    const value = quietly(() => this.connect(member));
    if (this.isReplaced(member) || (typeof value !== 'function' && !memberOf(value)))
      return getMember(member, receiver, getMember);
    return member.original?.isField ? value : valueOf(member);
  }

  /** The code may get an instance or an object from another export, so classes and objects are watched from the start. */
  connectHolders(): void {
    for (const key of this.original.names()) {
      const value = this.original.peek(key);
      const holder: unknown = typeof value === 'function' ? value.prototype : value;
      // A global that the module repeats, such as `Buffer`, is in use all over the runner.
      const isGlobal =
        typeof value === 'function' && key in globalThis && Reflect.get(globalThis, key) === value;
      const hasMembers = isObject(holder) && Reflect.ownKeys(holder).some((each) => each !== 'constructor');
      if (hasMembers && !isGlobal && value !== this.original.commonJs)
        this.connect(childOf(this.member, key));
    }
  }

  /** Ties the member to the real export, and gives that. */
  private connect(member: Member): unknown {
    const { original } = this;
    const { key } = member;
    // The named exports of a CommonJS function are its properties, which are watched in place.
    if (typeof original.commonJs === 'function' && key !== 'default')
      this.connect(childOf(this.member, 'default'));
    const value = original.get(key);
    const isNamespace = typeof value === 'object' && value !== null && !memberOf(value) && isEsModule(value);
    if (!member.original) {
      const isOwnFunction = typeof value === 'function' && !isMockValue(value);
      member.original = isOwnFunction
        ? { value }
        : { isField: true, get: (): unknown => (isNamespace ? member.value : original.get(key)) };
      const traps = isNamespace && new SpiedModuleTraps(member, new OriginalModule(value), this.watchExport);
      if (traps) bind(member, createProxy(member, {}, traps));
      else this.watchExport(member, value);
      if (typeof value === 'object' && !memberOf(value) && !isNamespace)
        noteUnwatched(member, value, 'is a real object, which the spy on its module does not watch');
    }
    return isNamespace ? member.value : value;
  }
}
