import type { AnyFunction } from './entry.js';

/**
 * Wraps a test's body. `onReturn` gets what the body has returned, or nothing when it has called `done` or has thrown.
 * A proxy keeps all that a runner reads from the function.
 */
export function watchBody(body: AnyFunction, onReturn: (result?: unknown) => void): AnyFunction {
  return new Proxy(body, {
    apply(target, receiver, args: AnyFunction[]): unknown {
      const [done] = args;
      const takesDone = body.length > 0 && typeof done === 'function';
      let result: unknown;
      try {
        return (result = Reflect.apply(
          target,
          receiver,
          takesDone ? [(reason: unknown): unknown => (onReturn(), done(reason))] : args,
        ));
      } catch (error) {
        if (takesDone) onReturn();
        throw error;
      } finally {
        if (!takesDone) onReturn(result);
      }
    },
  });
}
