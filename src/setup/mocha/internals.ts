import type MochaModule from 'mocha';
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type AnyFunction, intercept, observe } from '../../core/api/helpers.js';

// The parts of Mocha that have no public API. No other file knows how to reach them.

export interface Suite {
  parent: Suite | undefined;
  file: string | undefined;
  suites: Suite[];
  tests: Test[];
}

export interface Runnable {
  type: 'test' | 'hook';
  parent: Suite;
  file?: string;
}

export interface Test extends Runnable {
  title: string;
  fn?: AnyFunction;
  state?: string;
  isPending(): boolean;
}

export interface Runner {
  suite: Suite;
  test: Test | undefined;
  emit(event: string, ...args: unknown[]): boolean;
  fail(runnable: object, error: unknown): void;
}

type Done = (...outcome: unknown[]) => void;

/** What the adapter does at each of Mocha's steps. `proceed` does Mocha's own part of the step. */
export interface Listener {
  /** Mocha has made its globals for a file, and is about to load it. */
  beginFile(root: Suite, file: string | undefined): void;
  endFile(): void;
  beginHooks(runner: Runner, type: 'beforeEach' | 'afterEach'): void;
  endTest(runner: Runner): void;
  run(runnable: Runnable, proceed: () => unknown): unknown;
  fail(runnable: Runnable, error: unknown): unknown;
  emit(runner: Runner, event: string, subject: unknown, proceed: () => boolean): boolean;
}

/** Whether it is the error by which Mocha states that a test's or a hook's time is up. */
export function isTimeout(error: object): boolean {
  return (error as { code?: unknown }).code === 'ERR_MOCHA_TIMEOUT';
}

/** The copy that is running, which may be a global one, or else the project's. */
function findMocha(): typeof MochaModule | undefined {
  for (const place of [(): string => realpathSync(process.argv[1]!), (): string => import.meta.url]) {
    try {
      const found = createRequire(place())('mocha') as typeof MochaModule & { default?: typeof MochaModule };
      const mocha = found.Runner ? found : found.default!;
      if (['hookDown', 'hookUp', 'fail'].every((name) => name in mocha.Runner.prototype)) return mocha;
    } catch {
      // Not installed there.
    }
  }
  return undefined;
}

const Mocha = findMocha();

/** Whether the hook's context comes from the copy of Mocha that `interceptMocha` has patched. */
export function isIntercepted(runnable: unknown): boolean {
  return Mocha !== undefined && runnable instanceof Mocha.Runnable;
}

/** Root hooks see neither the loading of files nor a test's end before its report, so Mocha's classes are patched. */
export function interceptMocha(listener: Listener): void {
  if (!Mocha) return;
  const runners = Mocha.Runner.prototype;
  intercept(Mocha.Suite.prototype, 'emit', (proceed, args, suite: Suite) => {
    const result: unknown = proceed(...args);
    if (args[0] === 'pre-require') listener.beginFile(suite, args[2] as string | undefined);
    else if (args[0] === 'post-require') listener.endFile();
    return result;
  });
  observe(runners, 'hookDown', (_args, runner) => listener.beginHooks(runner as Runner, 'beforeEach'));
  intercept(runners, 'hookUp', (proceed, [type, done], runner: Runner) => {
    listener.beginHooks(runner, 'afterEach');
    return proceed(type, (error: unknown, failedSuite: Suite | undefined) => {
      // After a hook has failed, Mocha goes on with those of the suites further out.
      if (!error || !failedSuite?.parent) listener.endTest(runner);
      (done as Done)(error, failedSuite);
    });
  });
  intercept(runners, 'fail', (proceed, [runnable, error, ...rest]) =>
    proceed(runnable, listener.fail(runnable as Runnable, error), ...rest),
  );
  intercept(runners, 'emit', (proceed, args, runner: Runner) =>
    listener.emit(runner, args[0] as string, args[1], () => proceed(...args) as boolean),
  );
  intercept(Mocha.Runnable.prototype, 'run', (proceed, args, runnable: Runnable) =>
    listener.run(runnable, (): unknown => proceed(...args)),
  );
}

const BLOCK_FUNCTIONS = ['describe', 'context', 'suite'];

/** Makes each of Mocha's globals that declares a block run the block's body through `enter`. */
export function wrapBlockFunctions(enter: (suite: Suite, body: () => unknown) => unknown): void {
  const traps: ProxyHandler<AnyFunction> = {
    get: (declare, key): unknown => {
      const value: unknown = Reflect.get(declare, key);
      return (key === 'only' || key === 'skip') && typeof value === 'function'
        ? new Proxy(value, traps)
        : value;
    },
    apply(declare, receiver, [title, body, ...rest]: unknown[]): unknown {
      function wrapped(this: Suite): unknown {
        return enter(this, () => (body as AnyFunction).call(this));
      }
      return Reflect.apply(declare, receiver, [title, typeof body === 'function' ? wrapped : body, ...rest]);
    },
  };
  for (const name of BLOCK_FUNCTIONS) {
    const declare: unknown = Reflect.get(globalThis, name);
    if (typeof declare === 'function' && 'only' in declare)
      Reflect.set(globalThis, name, new Proxy(declare as unknown as AnyFunction, traps));
  }
}

/** What reporters are told has failed, when something went wrong outside any test. */
export function standInHook(root: Suite): object {
  return Object.assign(new Mocha!.Hook('"after all" hook: the mocks outside any test'), { parent: root });
}

export function countTests({ tests, suites }: Suite, file: string): number {
  const own = tests.filter((test) => test.file === file).length;
  return suites.reduce((sum, suite) => sum + (suite.file === file ? countTests(suite, file) : 0), own);
}

export function testsWithin({ tests, suites }: Suite): Test[] {
  return [...tests, ...suites.flatMap(testsWithin)];
}
