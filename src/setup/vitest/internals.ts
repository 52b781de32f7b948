import type { AnyFunction } from '../common/entry.js';
import type { Expect } from '../common/handover.js';

// What the adapter needs from Vitest beyond its hooks, as packages/runner/src/run.ts has it from 3.2 to 5.1.

interface Result {
  state: string;
  pending?: boolean;
  duration?: number;
  errors?: unknown[];
}

export interface Suite {
  type: 'suite';
  concurrent?: boolean;
  /** The suite around it; none at the top level of the file. */
  suite?: Suite;
  file: Suite;
  /** Only on a file. */
  filepath?: string;
  tasks: (Suite | Test)[];
  result?: Result;
}

export interface Test {
  type: 'test';
  name: string;
  mode: string;
  fails?: boolean;
  suite?: Suite;
  file: Suite;
  concurrent?: boolean;
  meta: { benchmark?: boolean };
  result: Result;
  context: Context;
}

export interface Context {
  task: Test;
  expect: Expect;
  /** Aborted when the test or one of its hooks times out. */
  signal: { aborted: boolean };
  /** Whether the test has used the `expect` of its context, which then counts its assertions. */
  _local?: boolean;
  onTestFinished(hook: () => void, timeout: number): void;
}

export type Hooks = Record<'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach', AnyFunction[]> & {
  aroundEach?: AnyFunction[];
  aroundAll?: AnyFunction[];
};

/** What is being collected. At the top level of the file it has no `suite`, and in Vitest 3 never a `file`. */
export interface Collector {
  suite?: Suite;
  file?: Suite;
  /** A test lacks this. */
  test?: { fn: AnyFunction };
  tasks: Collector[];
}

export interface Internals {
  getCurrentSuite(): Collector;
  getHooks(suite: Suite): Hooks;
  /** Only where there is no `aroundEach`. */
  getFn?(test: Test): AnyFunction | undefined;
  setFn?(test: Test, fn: AnyFunction): void;
}

/** The test or suite that Vitest has started last. */
export function currentTask(): Suite | Test | undefined {
  return (globalThis as { __vitest_worker__?: { current?: Suite | Test } }).__vitest_worker__?.current;
}

export function currentFile(internals: Internals | undefined): Suite | undefined {
  return internals && (internals.getCurrentSuite().file ?? currentTask()?.file);
}

export function testsWithin(suite: Suite): Test[] {
  return suite.tasks.flatMap((task) => (task.type === 'test' ? task : testsWithin(task)));
}

function fail(result: Result, error: Error | undefined): void {
  if (!error) return;
  result.state = 'fail';
  (result.errors ??= []).push({ name: error.name, message: error.message, stack: error.stack });
}

/**
 * Runs `check` when an attempt at a test is over, and fails the test with its error. The fixtures that `aroundEach`
 * hooks have set up are torn down after all hooks. Vitest then reads `pending`, before it decides on a retry.
 */
export function afterFixtures({ result }: Test, check: () => Error | undefined): void {
  const settle = (value: unknown): boolean =>
    Reflect.defineProperty(result, 'pending', { value, writable: true, configurable: true });
  const { pending } = result;
  Object.defineProperty(result, 'pending', {
    configurable: true,
    enumerable: false,
    get() {
      settle(pending);
      fail(result, check());
      return pending;
    },
    set(value: unknown) {
      settle(value);
      check();
    },
  });
}

export function suitesWithin(suite: Suite): Suite[] {
  return [suite, ...suite.tasks.flatMap((task) => (task.type === 'suite' ? suitesWithin(task) : []))];
}

/**
 * Runs `check` when the file is over, and fails the file with its error. No hook comes that late:
 * fixtures, `aroundAll` and other clean-ups may follow any. The last thing that Vitest does is to note the duration.
 */
export function afterFile({ result }: Suite, check: () => Error | undefined): void {
  Object.defineProperty(result, 'duration', {
    configurable: true,
    set(value: unknown) {
      Object.defineProperty(result, 'duration', { value, enumerable: true, writable: true });
      fail(result!, check());
    },
  });
}

/** Vitest marks a test or a suite as failed before it turns the thrown value into text, and notes the duration last. */
export function isFailing({ result }: Suite | Test): boolean {
  return result?.state === 'fail' && result.duration === undefined;
}
