import { isObject } from '../../core/base/values.js';
import { state } from '../../core/model/state.js';

export function messageOf(failure: unknown): string {
  try {
    return String(isObject(failure) ? (failure as Partial<Error>).message : failure);
  } catch {
    return '';
  }
}

/** A copy of a failure with a note after its message. The error itself may be one that other tests throw too. */
export function withNote(failure: unknown, note: string): object {
  const { message, stack } = (isObject(failure) ? failure : {}) as Partial<Error>;
  if (typeof message !== 'string' || typeof stack !== 'string') {
    const text = `${messageOf(failure)}\n\n${note}`;
    return Object.assign(new Error(text), { stack: text });
  }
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
    ...Object.getOwnPropertyDescriptors(failure),
    message: { ...writable, value: noted },
    stack: { ...writable, value: `${stack.slice(0, head)}\n\n${note}${stack.slice(head)}` },
  }) as object;
}

/** An error in place of a mock that was thrown, which would break the runner's reporting. */
export function reportable(thrown: unknown): unknown {
  return state.checks?.errorForThrownMock(thrown) ?? thrown;
}
