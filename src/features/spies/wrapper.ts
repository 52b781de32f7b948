import type { AnyFunction, Key } from '../../core/base/values.js';
import { CallTraps } from '../../core/doubles/dispatch.js';
import { presentMember } from '../../core/doubles/present.js';
import type { Member } from '../../core/model/member.js';
import { platform } from '../../core/model/platform.js';
import type { BuiltIn } from '../../core/model/runner.js';
import { promisifiedSpy, PROMISIFY } from './promisify.js';

class WrapperTraps extends CallTraps {
  get(target: object, key: Key): unknown {
    const view = this.viewOf(key);
    // A proxy must report a fixed property as it is.
    const isFixed = view && Object.getOwnPropertyDescriptor(target, key)?.configurable === false;
    return view && !isFixed ? view(this.member) : Reflect.get(target, key);
  }

  has(target: object, key: Key): boolean {
    return (this.viewOf(key) !== undefined && !platform().runnerMockApi.isHidden(key)) || key in target;
  }

  private viewOf(key: Key): BuiltIn | undefined {
    return this.member.mock.dialect.spiesPassForRunnerMocks
      ? platform().runnerMockApi.view.get(key)
      : undefined;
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

  override get(_standIn: object, key: Key): unknown {
    return key === PROMISIFY ? this.promisified : super.get(this.real, key);
  }

  override has(_standIn: object, key: Key): boolean {
    return super.has(this.real, key);
  }

  set(_standIn: object, key: Key, value: unknown): boolean {
    return Reflect.set(this.real, key, value);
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
  if (!(PROMISIFY in real)) return new Proxy(real, new WrapperTraps(member));
  return new Proxy(
    Function.prototype.bind.call(real, undefined) as object,
    new PromisifiableTraps(member, real),
  );
}
