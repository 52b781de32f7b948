import { captureStack, userFrames, type Site } from './location.js';
import { isObject } from './values.js';

/** A verification failed, or a test ended with unmet expectations or violations. */
export class VerificationError extends Error {}

/** A mock was used in a way that the test forbids. The test fails even if this error is caught. */
export class UnexpectedCallError extends Error {}

/** The test uses mockwright wrongly. The message says how to fix it. */
export class MisuseError extends Error {}

type ErrorClass = new (message: string) => Error;

/** Names a class, and makes `instanceof` accept errors from another copy of the library. */
function identify(type: ErrorClass, name: string): void {
  const brand = Symbol.for(`mockwright.${name}`);
  Object.defineProperties(type.prototype, {
    name: { value: name, writable: true, configurable: true },
    [brand]: { value: true },
  });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: ErrorClass, value: unknown): boolean {
      if (this !== type) return Function.prototype[Symbol.hasInstance].call(this, value);
      return isObject(value) && brand in value;
    },
  });
}

identify(VerificationError, 'VerificationError');
identify(UnexpectedCallError, 'UnexpectedCallError');
identify(MisuseError, 'MisuseError');

/** An error whose stack starts at the user's line: at `site`, or else where it is made. */
export function createError(type: ErrorClass, message: string, site: Site = captureStack()): Error {
  const error = new type(message);
  error.stack = [`${error.name}: ${message}`, ...userFrames(site)].join('\n');
  return error;
}

/** The two texts that an editor shows side by side for a failure. */
export interface Sides {
  expected: string;
  actual: string;
}

/** The message has the difference already, so the runner is told not to print it again. */
export function withSides(error: Error, sides: Sides | undefined): Error {
  return Object.assign(error, sides && { ...sides, showDiff: false });
}

export function misuse(message: string): Error {
  return createError(MisuseError, message);
}
