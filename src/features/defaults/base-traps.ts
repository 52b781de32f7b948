import { CHAI_INSPECT, IDENTITY_KEY, type Key } from '../../core/base/values.js';
import { Traps } from '../../core/doubles/proxy.js';
import { isConfigured } from '../../core/engine/answer/read.js';
import { activeRecorder } from '../../core/engine/describe/recorder.js';
import { Member } from '../../core/model/member.js';
import { isReserved } from '../../core/model/reserved-names.js';
import type { Base } from '../../type-reader/store/graph.js';
import { baseValueOf } from './answers.js';

/** A deep mock whose type is also an array, a promise or the like. What it does not declare itself, an empty real one has. */
export class BaseTraps extends Traps {
  constructor(
    member: Member,
    private readonly base: Base,
  ) {
    super(member);
  }
  override get(target: object, key: Key, receiver: unknown): unknown {
    if (activeRecorder() || !this.isOfBase(key)) return super.get(target, key, receiver);
    const base = baseValueOf(this.member, this.base);
    const value: unknown = Reflect.get(base, key);
    return typeof value === 'function' && key !== 'constructor' && key in Object.getPrototypeOf(base)
      ? value.bind(base)
      : value;
  }

  override set(target: object, key: Key, value: unknown, receiver: unknown): boolean {
    return this.isOfBase(key) && Array.isArray(target)
      ? Reflect.set(baseValueOf(this.member, this.base), key, value)
      : super.set(target, key, value, receiver);
  }

  override has(target: object, key: Key): boolean {
    return this.isOfBase(key) ? key in baseValueOf(this.member, this.base) : super.has(target, key);
  }

  override ownKeys(target: object): Key[] {
    return Array.isArray(target)
      ? Reflect.ownKeys(baseValueOf(this.member, this.base))
      : super.ownKeys(target);
  }

  override getOwnPropertyDescriptor(target: object, key: Key): PropertyDescriptor | undefined {
    return this.isOfBase(key) && Array.isArray(target)
      ? Reflect.getOwnPropertyDescriptor(baseValueOf(this.member, this.base), key)
      : super.getOwnPropertyDescriptor(target, key);
  }

  override getPrototypeOf(): object | null {
    return Reflect.getPrototypeOf(baseValueOf(this.member, this.base));
  }

  private isOfBase(key: Key): boolean {
    return (
      key !== IDENTITY_KEY &&
      key !== CHAI_INSPECT &&
      isReserved(this.member, key) &&
      !isConfigured(this.member, key)
    );
  }
}
