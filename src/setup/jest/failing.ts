import { type AnyFunction, isObject } from '../../surfaces/helpers.js';

/**
 * Jest drops the error of a `test.failing`, so nothing shows whether that error was a timeout.
 * This wraps the body to tell whether it is still running.
 */
export function watchBody(body: AnyFunction, setRunning: (isRunning: boolean) => void): AnyFunction {
  return new Proxy(body, {
    apply(target, receiver, args: AnyFunction[]): unknown {
      const finish = (): void => setRunning(false);
      const [done] = args;
      const takesDone = body.length > 0 && typeof done === 'function';
      const finishingDone = (reason?: unknown): unknown => (finish(), done!(reason));
      let isRunning = false;
      setRunning(true);
      try {
        const result: unknown = Reflect.apply(target, receiver, takesDone ? [finishingDone] : args);
        const isPromise =
          isObject(result) && typeof (result as Partial<Promise<unknown>>).then === 'function';
        if (isPromise) (result as Promise<unknown>).then(finish, finish);
        isRunning = isPromise || takesDone;
        return result;
      } finally {
        if (!isRunning) finish();
      }
    },
  });
}
