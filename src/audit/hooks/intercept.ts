import type { AnyFunction } from '../../core/base/values.js';

type Around = (proceed: (...args: unknown[]) => unknown, args: unknown[], receiver: unknown) => unknown;

/** Puts `around` in the place of a method, if the object has that. The result puts the method back. */
export function intercept(holder: object, key: string, around: Around): () => void {
  const original = Reflect.get(holder, key) as AnyFunction | undefined;
  if (typeof original !== 'function') return () => undefined;
  Reflect.set(holder, key, function (this: unknown, ...args: unknown[]): unknown {
    return around((...given) => Reflect.apply(original, this, given), args, this);
  });
  return () => void Reflect.set(holder, key, original);
}

/** Lets `see` look at each call of a method before it runs. */
export function observe(
  holder: object,
  key: string,
  see: (args: unknown[], receiver: unknown) => void,
): () => void {
  return intercept(holder, key, (proceed, args, receiver) => {
    see(args, receiver);
    return proceed(...args);
  });
}
