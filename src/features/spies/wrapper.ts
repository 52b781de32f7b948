import type { AnyFunction, Key } from '../../core/base/values.js';
import { CallTraps } from '../../core/doubles/dispatch.js';
import { presentMember } from '../../core/doubles/present.js';
import type { Member } from '../../core/model/member.js';
import { platform } from '../../core/model/platform.js';
import type { BuiltIn } from '../../core/model/runner.js';
import { wrappedFunctions } from '../../core/values/classes.js';
import { promisifiedSpy, PROMISIFY } from './promisify.js';

class WrapperTraps extends CallTraps {
  /** The real class's accessors may use its private statics, which the wrapper lacks. */
  private unwrapped(receiver: unknown, real: object): unknown {
    return receiver === this.member.value ? real : receiver;
  }

  set(target: object, key: Key, value: unknown, receiver: unknown): boolean {
    return Reflect.set(target, key, value, this.unwrapped(receiver, target));
  }

  get(target: object, key: Key, receiver: unknown): unknown {
    const view =
      receiver === this.member.value ? this.viewOf(key, key in target ? 'view' : 'all') : undefined;
    // A proxy must report a fixed property as it is.
    const isFixed = view && Object.getOwnPropertyDescriptor(target, key)?.configurable === false;
    return view && !isFixed ? view(this.member) : Reflect.get(target, key, this.unwrapped(receiver, target));
  }

  has(target: object, key: Key): boolean {
    return (this.viewOf(key) !== undefined && !platform().runnerMockApi.isHidden(key)) || key in target;
  }

  /**
   * Lets a native spy pass for a mock of the runner, whose `spyOn` then gives it back as it is. `all` includes methods such
   * as `mockReturnValue`, which say what to write instead.
   */
  private viewOf(key: Key, part: 'view' | 'all' = 'view'): BuiltIn | undefined {
    return this.member.mock.dialect.isNative ? platform().runnerMockApi[part].get(key) : undefined;
  }
}

/**
 * For a function that has its own version for `promisify`. That property is often fixed, and a proxy must report a
 * fixed property as it is, so this proxy has another target.
 */
class PromisifiableTraps extends WrapperTraps {
  private readonly promisified: AnyFunction;

  constructor(
    member: Member,
    private readonly real: AnyFunction,
  ) {
    super(member);
    this.promisified = promisifiedSpy(member, real);
  }

  override get(_standIn: object, key: Key, receiver: unknown): unknown {
    return key === PROMISIFY ? this.promisified : super.get(this.real, key, receiver);
  }

  override has(_standIn: object, key: Key): boolean {
    return super.has(this.real, key);
  }

  override set(_standIn: object, key: Key, value: unknown, receiver: unknown): boolean {
    return super.set(this.real, key, value, receiver);
  }

  ownKeys(): Key[] {
    return Reflect.ownKeys(this.real);
  }

  getOwnPropertyDescriptor(_standIn: object, key: Key): PropertyDescriptor | undefined {
    const descriptor = Object.getOwnPropertyDescriptor(this.real, key);
    return (
      descriptor && { ...(key === PROMISIFY ? { value: this.promisified } : descriptor), configurable: true }
    );
  }
}

/** A spy's function keeps the real one's name, length, prototype and other properties. */
export function presentSpied(member: Member): object {
  const real = member.original?.value as AnyFunction | undefined;
  if (typeof real !== 'function') return presentMember(member);
  const wrapper =
    PROMISIFY in real
      ? new Proxy(
          Function.prototype.bind.call(real, undefined) as object,
          new PromisifiableTraps(member, real),
        )
      : new Proxy(real, new WrapperTraps(member));
  wrappedFunctions.set(wrapper, real);
  return wrapper;
}
