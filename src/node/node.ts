import type { AsyncLocalStorage } from 'node:async_hooks';
import { outerRealm } from '../core/base/location.js';
import { shared } from '../core/base/shared.js';
import { orNothing } from '../core/base/values.js';
import type { PromiseHooks, Timers } from '../core/model/runner.js';

interface Builtins {
  async_hooks: typeof import('node:async_hooks');
  buffer: typeof import('node:buffer');
  child_process: typeof import('node:child_process');
  os: typeof import('node:os');
  path: typeof import('node:path');
  process: NodeJS.Process;
  fs: typeof import('node:fs');
  inspector: typeof import('node:inspector');
  v8: typeof import('node:v8');
  worker_threads: typeof import('node:worker_threads');
  vm: typeof import('node:vm');
  module: typeof import('node:module');
  timers: typeof import('node:timers');
  util: typeof import('node:util');
  url: typeof import('node:url');
  zlib: typeof import('node:zlib');
}

type Loader = { getBuiltinModule?(name: string): unknown } | undefined;

/**
 * Jest 30.5 answers the sandbox's `getBuiltinModule` with a test's mocks. So the first entry that loads, before any
 * test file, takes the real `process`.
 */
const node = shared('real process', () => {
  const own = (globalThis as { process?: Loader }).process;
  const vm = own?.getBuiltinModule?.('vm') as Builtins['vm'] | undefined;
  const outer = (vm?.runInThisContext('globalThis') ?? globalThis) as typeof globalThis;
  outerRealm.Error = outer.Error;
  return { process: outer.process };
});

/** One of Node's modules, or nothing in a browser. It is the real one even where a test has mocked it. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  return node.process?.getBuiltinModule?.(name);
}

/** The same for code that runs only under Node. */
export const nodeModule = builtin as <Name extends keyof Builtins>(name: Name) => Builtins[Name];

/** Taken by the first entry that loads, since fake timers replace the global functions and those of `node:timers`. */
export const realTimers = shared('real timers', (): Timers => {
  const { setTimeout, clearTimeout } = builtin('timers') ?? globalThis;
  return { setTimeout, clearTimeout };
});

/** Where a package's entry lies. Nothing in a browser. */
export function urlOf(specifier: string): string | undefined {
  const path = builtin('module')
    ?.createRequire(import.meta.url)
    .resolve(specifier);
  return path && nodeModule('url').pathToFileURL(path).href;
}

export function hookPromises(hooks: PromiseHooks): (() => void) | undefined {
  // Other runtimes have the module, but not these hooks.
  return orNothing(() => builtin('v8')?.promiseHooks.createHook(hooks) as (() => void) | undefined);
}

export function createAsyncContext<T>(): AsyncLocalStorage<T> | undefined {
  const hooks = builtin('async_hooks');
  return hooks && new hooks.AsyncLocalStorage<T>();
}

const MEGABYTE = 2 ** 20;
const IN_A_BROWSER = 2048 * MEGABYTE;

let v8: ReturnType<typeof builtin<'v8'>>;

export function heapLimit(): number {
  if (!(v8 ??= builtin('v8'))) return IN_A_BROWSER;
  // V8 reports one limit, which includes the space for new objects. A log cannot stay there.
  const forNewObjects = (parseInt(nodeModule('process').versions.node, 10) > 22 ? 192 : 48) * MEGABYTE;
  const { heap_size_limit: limit } = v8.getHeapStatistics();
  return Math.max(limit - forNewObjects, limit / 4);
}

export function memoryInUse(): { heap: number; buffers: number } {
  const statistics = (v8 ??= builtin('v8'))?.getHeapStatistics();
  // A browser does not tell, so there every long log is measured.
  return { heap: statistics?.used_heap_size ?? IN_A_BROWSER, buffers: statistics?.external_memory ?? 0 };
}

export function printNotice(text: string): void {
  const stderr = builtin('process')?.stderr;
  if (stderr) stderr.write(`${text}\n`);
  else console.warn(text);
}

/** Vitest 3 runs benchmarks with no test file around them. They assert nothing, so their mocks need no check. */
export function isBenchmarkRun(): boolean {
  return (
    (globalThis as { __vitest_worker__?: { config?: { mode?: string } } }).__vitest_worker__?.config?.mode ===
    'benchmark'
  );
}
