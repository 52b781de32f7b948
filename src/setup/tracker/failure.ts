import { isOwnFrame } from '../../core/base/location.js';
import { isObject, type Key, orNothing } from '../../core/base/values.js';
import { errorForThrownMock } from '../../core/engine/judge/check.js';
import { forwardMembers } from '../../core/values/copy.js';

export function messageOf(failure: unknown): string {
  return orNothing(() => String(isObject(failure) ? (failure as Partial<Error>).message : failure)) ?? '';
}

function plainWithNote(failure: unknown, note: string): Error {
  const text = `${messageOf(failure)}\n\n${note}`;
  return Object.assign(new Error(text), { stack: text });
}

const LONG_MESSAGE = 30;

/** How much of a message lies after the note. Below a dump of the DOM, or any long text, nobody would read it. */
function tailOf(message: string): string {
  const isLong = message.includes('Ignored nodes: ') || message.split('\n').length > LONG_MESSAGE;
  return isLong && message.includes('\n\n') ? message.slice(message.indexOf('\n\n')) : '';
}

/** A copy of a failure with a note in its message. The error itself may be one that other tests throw too. */
export function withNote(failure: unknown, note: string): object {
  // One of its getters or traps may throw.
  return orNothing(() => copyWithNote(failure, note)) ?? plainWithNote(failure, note);
}

function copyWithNote(failure: unknown, note: string): object {
  const { message, stack } = (isObject(failure) ? failure : {}) as Partial<Error>;
  if (typeof message !== 'string' || typeof stack !== 'string') return plainWithNote(failure, note);
  const tail = tailOf(message);
  const noted = `${message.slice(0, message.length - tail.length)}\n\n${note}${tail}`;
  const frames = stack.search(/\n\s+at .*:\d+:\d+/);
  const beforeFrames = frames < 0 ? stack.length : frames;
  const head =
    message !== '' && stack.includes(message)
      ? stack.indexOf(message) + message.length - tail.length
      : beforeFrames;
  const writable = { writable: true, configurable: true, enumerable: true };
  const original = failure as object;
  const copy = Object.create(Reflect.getPrototypeOf(original)) as object;
  forwardMembers(copy, original, []);
  const own = Reflect.ownKeys(original).map((key): [Key, PropertyDescriptor] => {
    const { enumerable } = Object.getOwnPropertyDescriptor(original, key)!;
    return [key, { ...writable, enumerable, value: Reflect.get(original, key) as unknown }];
  });
  return Object.defineProperties(copy, {
    ...Object.fromEntries(own),
    message: { ...writable, value: noted },
    stack: { ...writable, value: `${stack.slice(0, head)}\n\n${note}${stack.slice(head)}` },
  });
}

/** An error in place of a mock that was thrown, which would break the runner's reporting. */
export function reportable(thrown: unknown): unknown {
  return errorForThrownMock(thrown) ?? thrown;
}

/** The adapters wrap a test's body and some matchers. Those frames tell the reader of a failure nothing. */
export function dropOwnFrames(failure: unknown): void {
  // The failure need not be an error, and its getters may throw.
  orNothing(() => {
    const lines = (failure as Error).stack?.split('\n') ?? [];
    if (lines.some(isOwnFrame))
      Reflect.set(failure as Error, 'stack', lines.filter((line) => !isOwnFrame(line)).join('\n'));
  });
}
