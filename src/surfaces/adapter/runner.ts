import type { mockModule } from '../../core/api/mock-module.js';
import { misuse } from '../../core/base/errors.js';
import type { Checks, Runner } from '../../core/model/runner.js';
import type { CurrentSettings } from '../../core/model/settings.js';
import { state } from '../../core/model/state.js';
import { keepRealTimers } from '../../host/timers.js';
import type { ScopeFinder } from './tracker.js';

/** What an adapter states of its runner. The tracker supplies the rest of a `Runner`. */
type RunnerFacts = Omit<Runner, keyof ScopeFinder>;

/** Makes the engine ask this runner from now on. */
export function installRunner(finder: ScopeFinder, facts: RunnerFacts): void {
  keepRealTimers();
  state.runner = { ...finder, ...facts };
}

export function installedRunner(): RunnerFacts | undefined {
  return state.runner;
}

/** Until the test file imports the library, no mock exists and there is nothing to check. */
export function isEngineLoaded(): boolean {
  return state.checks !== undefined;
}

/** How the adapter loads the engine, for a test file that uses it without having imported it. */
export type EngineLoader = () => void;

function checksFrom(load: EngineLoader): Checks {
  if (!state.checks) load();
  if (state.checks) return state.checks;
  throw misuse("This test file has to import 'mockwright' before it uses mocks.");
}

/** Runs one of our `expect` matchers. */
export function judgeByEngine(
  load: EngineLoader,
  name: string,
  context: { isNot?: boolean },
  received: unknown,
  args: unknown[],
): object {
  return checksFrom(load).expectMatchers[name]!.call(context, received, ...args);
}

/** A module factory may run before the test file's imports are bound, so it needs `mockModule` as a global. */
export function supplyMockModule(load: EngineLoader): void {
  const value = (options?: unknown): unknown => checksFrom(load).mockModule(options);
  Object.defineProperty(globalThis, 'mockModule', { value, configurable: true, writable: true });
}

export type MockModule = typeof mockModule;

/** Asks the compiler for the types that a test file will need, before any test's time runs. */
export function prepareTypes(testFile: string): void {
  state.checks?.prepare(testFile);
}

/** For the hook that calls `prepareTypes`. The compiler has a limit of its own. */
export const PREPARATION_TIMEOUT = 30 * 60_000;

export function currentSettings(): CurrentSettings {
  return state.settings;
}

export function useSettings(settings: CurrentSettings): void {
  state.settings = settings;
}

/** Tells `mockwright audit` of a file whose tests have all run and passed. Without that command, `isComplete` is not asked. */
export function noteComplete(file: string | undefined, isComplete: () => boolean): void {
  if (state.audit && file !== undefined && isComplete()) state.audit.noteComplete(file);
}
