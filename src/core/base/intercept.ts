import type { AnyFunction, Untyped } from './values.js';

/** Stands in for a method. `proceed` calls the real one on the same receiver. */
type Around = (proceed: (...args: unknown[]) => unknown, args: unknown[], receiver: Untyped) => unknown;

/** Puts `around` in the place of a method, if the object has that. The result puts the method back. */
export function intercept(holder: object, key: string, around: Around): () => void {
  const original = Reflect.get(holder, key) as AnyFunction | undefined;
  if (typeof original !== 'function') return () => undefined;
  // A proxy keeps the marks that a runner has put on its function.
  const apply = (_target: unknown, receiver: unknown, args: unknown[]): unknown =>
    around((...given) => Reflect.apply(original, receiver, given), args, receiver);
  Reflect.set(holder, key, new Proxy(original, { apply }));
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
