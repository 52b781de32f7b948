import { type AnyFunction, isObject, tagOf } from '../../core/api/helpers.js';

/** The end of one run of a concurrent test. */
export interface Attempt {
  run<T>(work: () => T): T;
  /** Gives the error that the test must fail with after all, if any. */
  pass(): Error | undefined;
  /** Ends the test as failed, and gives the error to report in place of `failure`. */
  fail(failure: unknown): unknown;
}

type Done = (reason?: unknown) => void;

function passOrThrow(attempt: Attempt): void {
  const error = attempt.pass();
  if (error) throw error;
}

function runOrFail(attempt: Attempt, body: () => unknown): unknown {
  try {
    return attempt.run(body);
  } catch (failure) {
    throw attempt.fail(failure);
  }
}

function runToEnd(attempt: Attempt, body: () => unknown): unknown {
  const result = runOrFail(attempt, body);
  if (!isObject(result) || typeof (result as Partial<Promise<unknown>>).then !== 'function') {
    passOrThrow(attempt);
    return result;
  }
  return (result as Promise<unknown>).then(
    () => passOrThrow(attempt),
    (failure: unknown) => {
      throw attempt.fail(failure);
    },
  );
}

/** The check waits until the code that called `done` has finished, since that may still use a mock, throw, or call it again. */
function checkingDone(attempt: Attempt, done: Done): Done {
  let calls = 0;
  let isPending = false;
  function flush(): void {
    if (!isPending) return;
    isPending = false;
    done(attempt.pass());
  }
  return (reason) => {
    flush();
    if (calls++ > 0) return done(reason);
    if (reason) return done(attempt.fail(reason));
    isPending = true;
    void Promise.resolve().then(flush);
  };
}

/** Older versions give a concurrent test no `done`. In a file that uses mocks, it gets one from us. */
function withOwnDone(body: (done: Done) => unknown): () => Promise<void> {
  return () =>
    new Promise((resolve, reject) => {
      // What is thrown or passed right after the first call still counts.
      const done = (reason?: unknown): void => {
        const error = reason as Error | undefined;
        if (error) reject(error);
        else void Promise.resolve().then(resolve);
      };
      Promise.resolve(body(done)).catch(reject);
    });
}

function* runGenerator(attempt: Attempt, generator: Generator): Generator {
  const step = (method: 'next' | 'throw') => (value: unknown) =>
    runOrFail(attempt, () => generator[method](value)) as IteratorResult<unknown>;
  yield* { [Symbol.iterator]: () => ({ next: step('next'), throw: step('throw') }) };
  passOrThrow(attempt);
}

/**
 * Jest runs no hooks around a concurrent test, so its check becomes part of its body. The wrapper
 * is the same kind of function, so that Jest judges all else about the body as it would have.
 */
export function wrapConcurrent(body: AnyFunction, begin: () => Attempt): AnyFunction {
  if (body.length > 0) {
    return function (this: unknown, done: Done | undefined): unknown {
      const attempt = begin();
      if (done) return runOrFail(attempt, body.bind(this, checkingDone(attempt, done)));
      return runToEnd(attempt, withOwnDone(body.bind(this)));
    };
  }
  if (tagOf(body) === 'GeneratorFunction') {
    return function* (this: unknown): Generator {
      yield* runGenerator(begin(), body.call(this) as Generator);
    };
  }
  return function (this: unknown): unknown {
    return runToEnd(begin(), body.bind(this));
  };
}
