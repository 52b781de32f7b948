import { type AnyFunction, isObject, type Key } from '../base/values.js';
import { isConfigured } from '../engine/answer/read.js';
import { activeRecorder } from '../engine/describe/recorder.js';
import { instanceMocks } from '../model/invocation.js';
import { isPrototype, type Member, prototypeOf } from '../model/member.js';
import { valueOf } from '../model/registry.js';
import { isReserved } from '../model/reserved-names.js';
import { classInfoOf } from '../values/classes.js';
import { createProxy, INSPECT, Traps } from './proxy.js';

/** The prototype of a mocked class. Objects that are not mocks inherit from it, and get their mocked members through it. */
class PrototypeTraps extends Traps {
  override get(target: object, key: Key, receiver: unknown): unknown {
    // React asks a component's prototype whether it is that of a class, and then warns if it has a `render` all the same.
    const type = this.member.parent!;
    type.isComponent ||= key === 'isReactComponent';
    const isBuiltIn = isReserved(this.member, key);
    if (type.isComponent && !activeRecorder() && !isBuiltIn && !isConfigured(this.member, key))
      return undefined;
    if (receiver === this.member.value || !isObject(receiver)) return super.get(target, key, receiver);
    // Such an object prints and compares as any other does.
    if (isBuiltIn && !isConfigured(this.member, key))
      return key === INSPECT ? undefined : Reflect.get(target, key, receiver);
    return Reflect.get(valueOf(instanceMocks.get(receiver) ?? this.member), key);
  }

  override set(target: object, key: Key, value: unknown, receiver: unknown): boolean {
    return receiver === this.member.value
      ? super.set(target, key, value, receiver)
      : Reflect.set({}, key, value, receiver);
  }

  override has(target: object, key: Key): boolean {
    return (
      key in target || isConfigured(this.member, key) || this.member.mock.typing.isListed(this.member, key)
    );
  }

  /** Methods are not enumerable, or `for…in` over an instance would list them. */
  override ownKeys(target: object): Key[] {
    return Object.isExtensible(target) ? [] : Reflect.ownKeys(target);
  }
}

/** A mock of an error is one, so that `instanceof` and the runners' `toThrow` know it. */
function baseFor(member: Member): object {
  const real = member.instanceOf?.original?.value as AnyFunction | undefined;
  const isError =
    member.mock.typing.isError(member) ||
    (isObject(real?.prototype) && classInfoOf(real.prototype).names.includes('Error'));
  return isError ? (Object.create(Error.prototype) as object) : {};
}

export function constructible(): void {}

/** A mock that can be called and constructed. */
function presentFunction(member: Member): object {
  // A bound function can be constructed, yet has no fixed `prototype` that the traps would have to report.
  return createProxy(member, constructible.bind(undefined));
}

/** A mock that cannot be called. */
export function presentObject(member: Member, target: object = baseFor(member)): object {
  return member.mock.typing.proxyFor(member, target) ?? createProxy(member, target);
}

/** React takes a `memo` component, which is an object, as a function too. */
function standsForObject({ original }: Member): boolean {
  const real: unknown = original?.value;
  return typeof real === 'object' && real !== null && !('$$typeof' in real);
}

/** Makes the value that users hold for a member of a mock. */
export function presentMember(member: Member): object {
  if (isPrototype(member)) return createProxy(member, baseFor(member), new PrototypeTraps(member));
  if (member.instanceOf)
    return presentObject(member, Object.create(valueOf(prototypeOf(member.instanceOf))) as object);
  return (member.mock.typing.isObject(member) ?? standsForObject(member))
    ? presentObject(member)
    : presentFunction(member);
}
