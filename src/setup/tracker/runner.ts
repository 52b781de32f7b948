import type { Runner } from '../../core/model/runner.js';
import type { CurrentSettings } from '../../core/model/settings.js';
import { state } from '../../core/model/state.js';
import type { ScopeFinder } from './tracker.js';

/** What an adapter states of its runner. The tracker supplies the rest of a `Runner`. */
type RunnerFacts = Omit<Runner, keyof ScopeFinder>;

/** Makes the engine ask this runner from now on. */
export function installRunner(finder: ScopeFinder, facts: RunnerFacts): void {
  state.runner = { ...finder, ...facts };
}

export function installedRunner(): RunnerFacts | undefined {
  return state.runner;
}

export function currentSettings(): CurrentSettings {
  return state.settings;
}

export function useSettings(settings: CurrentSettings): void {
  state.settings = settings;
}

/** Tells `mockwright audit` of a file whose tests have all run and passed. Without that command, `isComplete` is not asked. */
export function noteComplete(file: string | undefined, tests: number, isComplete: () => boolean): void {
  if (state.audit && file !== undefined && isComplete()) state.audit.noteComplete(file, tests);
}
