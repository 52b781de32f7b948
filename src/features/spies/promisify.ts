import { shared } from '../../core/base/shared.js';
import { type AnyFunction, isObject, isPlainObject } from '../../core/base/values.js';
import { useMember } from '../../core/doubles/dispatch.js';
import type { Member } from '../../core/model/member.js';

/**
 * Under this key, a function such as `exec` gives `util.promisify` a ready promise version of itself, which would
 * bypass a spy.
 */
export const PROMISIFY = Symbol.for('nodejs.util.promisify.custom');

/**
 * For a call that comes through `promisify`: what to run in place of the real function. The key is the callback
 * that ends the call's arguments.
 */
export const promisifiedCalls = shared('promisifiedCalls', () => new WeakMap<object, () => unknown>());

function isExec({ name }: AnyFunction): boolean {
  return /^exec(?:File)?$/.test(name);
}

/** The promise versions of `exec` and `execFile` resolve to `{ stdout, stderr }`. */
function promisedValue(real: AnyFunction, values: unknown[]): unknown {
  return isExec(real) && !isPlainResult(values) ? { stdout: values[0], stderr: values[1] ?? '' } : values[0];
}

function isPlainResult([first]: unknown[]): boolean {
  return isObject(first) && isPlainObject(first);
}

/**
 * A promise version that calls the spy with a callback. If no stub answers, the real function's own promise
 * version runs.
 */
export function promisifiedSpy(member: Member, real: AnyFunction): AnyFunction {
  return function promisified(this: unknown, ...args: unknown[]): unknown {
    let fromReal: { result: unknown } | undefined;
    const answered = new Promise((resolve, reject) => {
      const callback = (error: Error | null, ...values: unknown[]): void =>
        error
          ? reject(
              isExec(real) && values.length > 0 ? Object.assign(error, promisedValue(real, values)) : error,
            )
          : resolve(promisedValue(real, values));
      promisifiedCalls.set(callback, () => {
        fromReal = { result: Reflect.apply(Reflect.get(real, PROMISIFY) as AnyFunction, this, args) };
      });
      useMember(member, 'call', [...args, callback], this, promisified);
    });
    return fromReal ? fromReal.result : answered;
  };
}

/** For a mock of `exec` or `execFile`, which `promisify` has to turn into what it would make of the real one. */
export function promisifiedMock(member: Member, real: unknown): AnyFunction | undefined {
  const fn = real as AnyFunction;
  return typeof real === 'function' && PROMISIFY in real && isExec(fn)
    ? promisifiedSpy(member, fn)
    : undefined;
}
