import { captureStack, type Site } from '../base/location.js';
import { quietly } from '../base/mode.js';
import { shared } from '../base/shared.js';
import type { AnyFunction } from '../base/values.js';
import type { Audit, Runner } from './runner.js';
import { Scope } from './scope.js';
import { type CurrentSettings, DEFAULT_SETTINGS } from './settings.js';

interface State {
  runner: Runner | undefined;
  audit: Audit | undefined;
  /** Owns everything when no adapter covers the running code. */
  manualScope: Scope | undefined;
  settings: CurrentSettings;
  warnings: Set<string>;
  /** How often the runner has reset all its mocks. */
  runnerResets: number;
}

/** What the entries and the user have set up. */
export const state = shared<State>('state', () => ({
  runner: undefined,
  audit: undefined,
  manualScope: undefined,
  settings: DEFAULT_SETTINGS,
  warnings: new Set(),
  runnerResets: 0,
}));

/** Where `entry` was called from, unless locations are off. */
export function captureSite(entry: AnyFunction): Site | undefined {
  return state.settings.locations ? captureStack(entry) : undefined;
}

export function warn(message: string): void {
  quietly(() => console.warn(`mockwright: ${message}`));
}

/** Warnings with the same `key` count as one. */
export function warnOnce(message: string, key = message): void {
  if (state.warnings.has(key)) return;
  state.warnings.add(key);
  warn(message);
}

export function currentScope(): Scope {
  return state.runner?.currentScope() ?? (state.manualScope ??= new Scope('manual', '', undefined));
}

/** Lets a check count for `expect.hasAssertions()`. */
export function countAssertion(): void {
  const assertions = state.runner?.assertions();
  if (assertions) assertions.assertionCalls++;
}
