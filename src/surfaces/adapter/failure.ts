import { prototypesOf } from '../../core/base/classes.js';
import { type AnyFunction, isObject } from '../../core/base/values.js';
import { errorForThrownMock } from '../../core/engine/judge/check.js';

export function messageOf(failure: unknown): string {
  try {
    return String(isObject(failure) ? (failure as Partial<Error>).message : failure);
  } catch {
    return '';
  }
}

/** A copy lacks the private state of its original, so a getter or a method that fails on it runs on the original. */
function forwardedMembers(original: object): PropertyDescriptorMap {
  const forwarding = (member: AnyFunction): AnyFunction =>
    function (this: unknown, ...args: unknown[]): unknown {
      try {
        return member.apply(this, args);
      } catch {
        return member.apply(original, args);
      }
    };
  const members: PropertyDescriptorMap = {};
  for (const holder of [...prototypesOf(original).reverse(), original]) {
    for (const key of Reflect.ownKeys(holder)) {
      const descriptor = Object.getOwnPropertyDescriptor(holder, key)!;
      const { get, value } = descriptor as { get?: AnyFunction; value?: unknown };
      const enumerable = holder === original && descriptor.enumerable;
      const isMethod = holder !== original && typeof value === 'function' && key !== 'constructor';
      if (get)
        members[key] = { get: () => Reflect.get(original, key) as unknown, enumerable, configurable: true };
      else if (isMethod)
        members[key] = { ...descriptor, value: forwarding(value as AnyFunction), enumerable };
      else if (holder === original) members[key] = descriptor;
      else Reflect.deleteProperty(members, key);
    }
  }
  return members;
}

function plainWithNote(failure: unknown, note: string): Error {
  const text = `${messageOf(failure)}\n\n${note}`;
  return Object.assign(new Error(text), { stack: text });
}

/** A copy of a failure with a note after its message. The error itself may be one that other tests throw too. */
export function withNote(failure: unknown, note: string): object {
  try {
    return copyWithNote(failure, note);
  } catch {
    // One of its getters or traps has thrown.
    return plainWithNote(failure, note);
  }
}

function copyWithNote(failure: unknown, note: string): object {
  const { message, stack } = (isObject(failure) ? failure : {}) as Partial<Error>;
  if (typeof message !== 'string' || typeof stack !== 'string') return plainWithNote(failure, note);
  const noted = `${message}\n\n${note}`;
  const frames = stack.search(/\n\s+at .*:\d+:\d+/);
  const head =
    message !== '' && stack.includes(message)
      ? stack.indexOf(message) + message.length
      : frames < 0
        ? stack.length
        : frames;
  const writable = { writable: true, configurable: true, enumerable: true };
  return Object.create(Object.getPrototypeOf(failure) as object | null, {
    ...forwardedMembers(failure as object),
    message: { ...writable, value: noted },
    stack: { ...writable, value: `${stack.slice(0, head)}\n\n${note}${stack.slice(head)}` },
  }) as object;
}

/** An error in place of a mock that was thrown, which would break the runner's reporting. */
export function reportable(thrown: unknown): unknown {
  return errorForThrownMock(thrown) ?? thrown;
}
