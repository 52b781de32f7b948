import type { Runner } from '../../core/model/runner.js';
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

/** Runs one of our `expect` matchers. Gives nothing if the engine is not loaded. */
export function judgeByEngine(
  name: string,
  context: { isNot?: boolean },
  received: unknown,
  args: unknown[],
): object | undefined {
  return state.checks?.expectMatchers[name]!.call(context, received, ...args);
}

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
