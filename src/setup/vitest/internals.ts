import * as vitest from 'vitest';
import { urlOf } from '../../surfaces/adapter/index.js';
import type { AnyFunction } from '../../surfaces/helpers.js';
import type { Expect } from '../common/expect.js';

// What the adapter needs from Vitest beyond its hooks. No other file knows where each version keeps it.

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
  concurrent?: boolean;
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
  onTestFinished(hook: () => void): void;
}

export type Hooks = Record<'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach', AnyFunction[]> & {
  aroundEach?: AnyFunction[];
  aroundAll?: AnyFunction[];
};

export interface Internals {
  /** What is being collected. At the top level of the file it has no `suite`, and in Vitest 3 never a `file`. */
  getCurrentSuite(): { suite?: Suite; file?: Suite };
  getHooks(suite: Suite): Hooks;
  /** Only where there is no `aroundEach`. */
  getFn?(test: Test): AnyFunction | undefined;
  setFn?(test: Test, fn: AnyFunction): void;
}

interface TestRunner {
  getCurrentSuite: Internals['getCurrentSuite'];
  getSuiteHooks?: Internals['getHooks'];
}

/** The entry that versions before 4.1 have. Its name is in a variable, or bundlers would refuse the import where it is gone. */
async function importSuiteEntry(): Promise<Partial<Internals>> {
  const name = 'vitest/suite';
  try {
    return (await import(/* @vite-ignore */ name)) as Partial<Internals>;
  } catch {
    // Neither a browser nor the vm pools of Vitest 4.0 resolve a name that is in a variable.
    const url = urlOf(name) ?? `/@id/${name}`;
    return (await import(/* @vite-ignore */ url)) as Partial<Internals>;
  }
}

export async function findInternals(): Promise<Internals | undefined> {
  const runner = Reflect.get(vitest, 'TestRunner') as TestRunner | undefined;
  if (runner?.getSuiteHooks)
    return { getCurrentSuite: runner.getCurrentSuite, getHooks: runner.getSuiteHooks };
  const found = await importSuiteEntry().catch(() => undefined);
  return found?.getHooks && found.getCurrentSuite && found.setFn ? (found as Internals) : undefined;
}

export function currentFile(internals: Internals | undefined): Suite | undefined {
  const { __vitest_worker__: worker } = globalThis as { __vitest_worker__?: { current?: { file: Suite } } };
  return internals && (internals.getCurrentSuite().file ?? worker?.current?.file);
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
      const error = check();
      if (!error) return;
      result!.state = 'fail';
      (result!.errors ??= []).push({ name: error.name, message: error.message, stack: error.stack });
    },
  });
}

/** Vitest marks a test or a suite as failed before it turns the thrown value into text, and notes the duration last. */
export function isFailing({ result }: Suite | Test): boolean {
  return result?.state === 'fail' && result.duration === undefined;
}
