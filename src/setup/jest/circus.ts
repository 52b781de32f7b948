import type { AnyFunction } from '../common/entry.js';

// The private state of Jest's test framework, jest-circus/src/state.ts, from 29.7 to 30.5. No other file knows how to reach it.

export interface Hook {
  type: 'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach';
  fn: AnyFunction;
  parent: Block;
}

export interface Block {
  type: 'describeBlock';
  parent: Block | undefined;
  children: (Block | Test)[];
  hooks: Hook[];
}

export interface Test {
  type: 'test';
  name: string;
  parent: Block;
  fn: AnyFunction | undefined;
  concurrent: boolean;
  failing: boolean;
  invocations: number;
  status: string | null | undefined;
  /** Each is what was thrown, or a pair of that and an error that marks the test's line. */
  errors: unknown[];
  asyncError: Error;
}

export interface Circus {
  rootDescribeBlock: Block;
  currentDescribeBlock: Block;
  hasStarted: boolean;
  currentlyRunningTest: Test | null | undefined;
  unhandledErrors: unknown[];
  /** Only in versions that can retry a whole block. */
  describeRetryOptions?: Pick<Map<Block, { numRetries: number }>, 'get'>;
}

export function findCircus(): Circus | undefined {
  const key = Object.getOwnPropertySymbols(globalThis).find(
    ({ description }) => description === 'JEST_STATE_SYMBOL',
  );
  const circus = key && (Reflect.get(globalThis, key) as Partial<Circus> | undefined);
  return Array.isArray(circus?.rootDescribeBlock?.hooks) ? (circus as Circus) : undefined;
}

export function blocksWithin(block: Block): Block[] {
  return [block, ...block.children.flatMap((child) => (child.type === 'test' ? [] : blocksWithin(child)))];
}

export function testsWithin(block: Block): Test[] {
  return block.children.flatMap((child) => (child.type === 'test' ? [child] : testsWithin(child)));
}

export function thrownIn(entry: unknown): unknown {
  return Array.isArray(entry) ? entry[0] : entry;
}

/** Jest states a timeout with a bare string. An error that the code throws is an object, whatever its message. */
export function isTimeout(entry: unknown): boolean {
  const thrown = thrownIn(entry);
  return typeof thrown === 'string' && thrown.startsWith('Exceeded timeout of ');
}

/** Makes a hook the last of its type. Jest may have listed the hooks already, so their contents move. */
export function moveLast(block: Block, fn: AnyFunction): void {
  const type = block.hooks.find((hook) => hook.fn === fn)?.type;
  const hooks = block.hooks.filter((hook) => hook.type === type);
  const contents = hooks
    .map((hook) => ({ ...hook }))
    .sort((a, b) => Number(a.fn === fn) - Number(b.fn === fn));
  hooks.forEach((hook, index) => Object.assign(hook, contents[index]));
}

/** Tells `note` of each hook and test as Jest calls it. Jest reads their `fn` only then. */
export function watchCalls(root: Block, note: (called: Hook | Test) => void): void {
  for (const called of [...blocksWithin(root).flatMap(({ hooks }) => hooks), ...testsWithin(root)]) {
    let { fn } = called;
    Object.defineProperty(called, 'fn', {
      get: () => (note(called), fn),
      set: (replacement: AnyFunction) => (fn = replacement),
    });
  }
}

/**
 * Runs `work` after a running test's hooks, when Jest sets its `status` (`test_done` in eventHandler.ts). That costs
 * less than a hook, and works for a test whose hooks Jest has listed already.
 */
export function afterRunningTest(test: Test, work: () => void): void {
  const { status } = test;
  Object.defineProperty(test, 'status', {
    configurable: true,
    get: () => status,
    set(value: unknown) {
      Object.defineProperty(test, 'status', { value, writable: true });
      try {
        work();
      } catch (error) {
        test.errors.push(error);
      }
    },
  });
}

export function addHook(block: Block, type: Hook['type'], fn: AnyFunction): void {
  const hook = { type, fn, parent: block, asyncError: new Error(), seenDone: false };
  block.hooks.push(hook);
}

export interface Spying {
  spyOn(holder: { method(): void }, key: 'method'): unknown;
  isEnvironmentTornDown(): boolean;
}

/**
 * Runs `work` when Jest is done with a file that has not ended, since no hook has run: when every test is
 * skipped, or the file throws as it loads. The one thing that Jest always does then is to restore its spies.
 */
export function onTeardown(jest: Spying, file: { ended: boolean }, work: () => void): void {
  function arm(): void {
    let isArmed = false;
    const holder = new Proxy(
      { method(): void {} },
      {
        set(target, key, value): boolean {
          // A test may restore the spies too. Jest marks its own teardown right after it has restored them.
          if (isArmed && !file.ended)
            void Promise.resolve().then(() => (jest.isEnvironmentTornDown() ? work() : arm()));
          return Reflect.set(target, key, value);
        },
      },
    );
    jest.spyOn(holder, 'method');
    isArmed = true;
  }
  arm();
}
