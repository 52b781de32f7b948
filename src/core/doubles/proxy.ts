import { misuse } from '../base/errors.js';
import { IDENTITY_KEY, type Key } from '../base/values.js';
import { keysOfValues } from '../engine/answer/plain-values.js';
import { isConfigured, isStubbedMethod } from '../engine/answer/read.js';
import { activeRecorder } from '../engine/describe/recorder.js';
import { scopeOfUse } from '../engine/scope/ownership.js';
import { findMemberState } from '../model/member-states.js';
import { AWAITED, childOf, type Member, RESULT } from '../model/member.js';
import { platform } from '../model/platform.js';
import { registry, valueOf } from '../model/registry.js';
import { isFrameworkMark, isReserved } from '../model/reserved-names.js';
import { assignIn } from '../model/scope.js';
import { currentScope } from '../model/state.js';
import { nameOf, shortName } from '../report/names.js';
import { builtInValue, describingBuiltIn } from './built-ins.js';
import { CallTraps, getMember, useMember } from './dispatch.js';

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/* eslint-disable @typescript-eslint/unbound-method -- a trap passes itself only to mark where stacks start */
export class Traps extends CallTraps {
  private identity: IdentityKey | undefined = undefined;

  /** Whoever has seen the prototype may expect each of its methods on the mock, as the explorers of NestJS do. */
  private hasShownPrototype = false;

  getPrototypeOf(target: object): object | null {
    this.hasShownPrototype = true;
    return Reflect.getPrototypeOf(target);
  }

  get(target: object, key: Key, receiver: unknown): unknown {
    const { member } = this;
    const known = member.children?.get(key);
    if (known && typeof key === 'string' && isStubbedMethod(known)) return valueOf(known);
    if (isReserved(member, key)) {
      if (key === IDENTITY_KEY) return this.identity?.value;
      // Freezing fixes the target's own properties, and a proxy must then report them as they are.
      if (Object.hasOwn(target, key) && (!Object.isExtensible(target) || isFrameworkMark(key)))
        return Reflect.get(target, key);
      if (activeRecorder()) {
        const described = describingBuiltIn(member, key);
        if (described) return described;
      } else if (!isConfigured(member, key))
        return (
          builtInValue(member, key) ??
          (this.hasShownPrototype ? (Reflect.get(Object.prototype, key) as unknown) : undefined)
        );
    }
    return getMember(known ?? childOf(member, key), receiver, this.get);
  }

  set(_target: object, key: Key, value: unknown, receiver: unknown): boolean {
    useMember(childOf(this.member, key), 'assignment', [value], receiver, this.set);
    return true;
  }

  has(target: object, key: Key): boolean {
    const { member } = this;
    if (member.mock.typing.isOptional(member, key)) return isConfigured(member, key);
    if (!isReserved(member, key) || isConfigured(member, key) || Object.hasOwn(target, key)) return true;
    return !platform().runnerMockApi.isHidden(key) && builtInValue(member, key) !== undefined;
  }

  /** Lists what a deep mock's type has and what the test has set up, so that `{ ...mock }` keeps it. */
  ownKeys(target: object): Key[] {
    if (!Object.isExtensible(target)) return Reflect.ownKeys(target);
    const { member } = this;
    const known = new Set([...keysOfValues(member), ...(member.canonical.children?.keys() ?? [])]);
    const configured = [...known].filter(
      (key) => key !== RESULT && key !== AWAITED && isConfigured(member, key),
    );
    const keys = [...new Set([...member.mock.typing.keysOf(member), ...configured])];
    // Functions are compared by identity anyway, and so is a mock that has one of its own among its properties.
    const isDistinct =
      typeof target === 'function' ||
      configured.some((key) => findMemberState(currentScope(), childOf(member, key))?.calls);
    return isDistinct ? keys : (this.identity ??= new IdentityKey()).addTo(keys);
  }

  getOwnPropertyDescriptor(target: object, key: Key): PropertyDescriptor | undefined {
    if (!Object.isExtensible(target)) return Reflect.getOwnPropertyDescriptor(target, key);
    const identity = this.identity?.describe(key);
    if (identity) return identity;
    if (!isConfigured(this.member, key) && !this.member.mock.typing.isListed(this.member, key))
      return undefined;
    // Accessors, because listing the keys must not count as reading them.
    const mock = valueOf(this.member);
    return {
      enumerable: true,
      configurable: true,
      get: (): unknown => Reflect.get(mock, key),
      set: (value: unknown): void => void Reflect.set(mock, key, value),
    };
  }

  defineProperty(target: object, key: Key, descriptor: PropertyDescriptor): boolean {
    // A mark, as from Vue's `markRaw`, is not a use of the mock.
    const isMark = isFrameworkMark(key) && descriptor.configurable === true;
    if (isMark || !Object.isExtensible(target)) return Reflect.defineProperty(target, key, descriptor);
    const child = childOf(this.member, key);
    if (!('value' in descriptor) || descriptor.configurable === false) {
      throw misuse(`Cannot redefine ${nameOf(child)} on a mock. Stub it: when(() => ${nameOf(child)}).`);
    }
    useMember(child, 'assignment', [descriptor.value], this.member.value, this.defineProperty);
    return true;
  }

  deleteProperty(_target: object, key: Key): boolean {
    const child = childOf(this.member, key);
    assignIn(scopeOfUse(currentScope(), child), child, undefined);
    return true;
  }
}
/* eslint-enable @typescript-eslint/unbound-method */

function inspect(this: object): string {
  const member = registry.get(this);
  return member ? shortName(member) : '[mock]';
}

export function createProxy(member: Member, target: object, traps = new Traps(member)): object {
  // Node's `inspect` goes around the traps, so its hook has to be on the target.
  if (INSPECT in target) Object.defineProperty(target, INSPECT, { value: inspect, configurable: true });
  else (target as Record<symbol, unknown>)[INSPECT] = inspect;
  return new Proxy(target, traps);
}

// Node's `assert`, chai and Jest's `whenCalledWith` take no equality tester, and compare objects by their own
// properties. So a mock lists one more, under a symbol, whose value no other mock has.
//
// `{ ...mock }` must not copy that property. A spread asks about a string key and then the symbol, from one list of
// keys. A comparison asks for a list of symbols alone. So the symbol is enumerable only if it is asked about first.

/** Listed, but not enumerable, so that a spread has a string key to ask about. */
export const STRING_KEY = 'toString';

export class IdentityKey {
  readonly value = Symbol('mock');
  private isAskedFirst = false;

  /** Completes the list of a mock's own keys. */
  addTo(keys: Key[]): Key[] {
    this.isAskedFirst = true;
    return [...keys, ...(keys.some((key) => typeof key === 'string') ? [] : [STRING_KEY]), IDENTITY_KEY];
  }

  /** To be told of each key that is asked about. Gives the descriptor of the identity key. */
  describe(key: Key): PropertyDescriptor | undefined {
    if (typeof key === 'string') this.isAskedFirst = false;
    return key === IDENTITY_KEY
      ? { value: this.value, enumerable: this.isAskedFirst, configurable: true }
      : undefined;
  }
}
