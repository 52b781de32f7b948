import { isObject, isPlainObject, type AnyFunction } from '../../base/values.js';
import { detours } from '../../engine/answer/original.js';
import type { Member } from '../../model/member.js';
import { useMember } from '../dispatch.js';

/** Under this key, a function gives `util.promisify` a twin to use in its place, which would go round a spy. */
export const PROMISIFY = Symbol.for('nodejs.util.promisify.custom');

/** The twins of `exec` and `execFile` resolve to both outputs. */
function promisedValue(real: AnyFunction, values: unknown[]): unknown {
  return /^exec(?:File)?$/.test(real.name) && !isPlainResult(values)
    ? { stdout: values[0], stderr: values[1] ?? '' }
    : values[0];
}

function isPlainResult([first]: unknown[]): boolean {
  return isObject(first) && isPlainObject(first);
}

/** A twin that calls the spy, with a callback. Where the real function would answer, the real twin does. */
export function twinFor(member: Member, real: AnyFunction): AnyFunction {
  return function twin(this: unknown, ...args: unknown[]): unknown {
    let fromRealTwin: { result: unknown } | undefined;
    const answered = new Promise((resolve, reject) => {
      const callback = (error: Error | null, ...values: unknown[]): void =>
        error ? reject(error) : resolve(promisedValue(real, values));
      detours.set(callback, () => {
        fromRealTwin = { result: Reflect.apply(Reflect.get(real, PROMISIFY) as AnyFunction, this, args) };
      });
      useMember(member, 'call', [...args, callback], this, twin);
    });
    return fromRealTwin ? fromRealTwin.result : answered;
  };
}
