import { captureStack, type Site } from '../base/location.js';
import { shared } from '../base/shared.js';
import type { AnyFunction } from '../base/values.js';
import type { Mock } from './member.js';
import type { Leniency } from './options.js';
import type { Audit, Runner } from './runner.js';
import { optionsIn, Scope } from './scope.js';
import { type CurrentSettings, DEFAULT_SETTINGS } from './settings.js';

interface State {
  runner: Runner | undefined;
  audit: Audit | undefined;
  /** Owns everything when no adapter covers the running code. */
  manualScope: Scope | undefined;
  settings: CurrentSettings;
  /** While one of the runner's own matchers of calls is running: whether it only asks for a call to be there. */
  runnerMatcher: 'lower bound' | 'other' | undefined;
  /** The times at which the runner has reset all its mocks. */
  readonly runnerResets: number[];
  /** Is told of each test that has ended, before its scope is cleared. */
  afterTest?: (test: Scope) => void;
  /** What has to run before each hook and each body of a test. */
  readonly beforeEachStage: Set<(test?: Scope) => void>;
}

/** What the entries and the user have set up. */
export const state = shared<State>('state', () => ({
  runner: undefined,
  audit: undefined,
  manualScope: undefined,
  settings: DEFAULT_SETTINGS,
  runnerMatcher: undefined,
  runnerResets: [],
  beforeEachStage: new Set(),
}));

/** Where `entry` was called from, unless locations are off. */
export function captureSite(entry: AnyFunction): Site | undefined {
  return state.settings.locations ? captureStack(entry) : undefined;
}

export function currentScope(): Scope {
  return state.runner?.currentScope() ?? (state.manualScope ??= new Scope('manual', '', undefined));
}

/** Lets a check count for `expect.hasAssertions()`. */
export function countAssertion(): void {
  const assertions = state.runner?.assertions();
  if (assertions) assertions.assertionCalls++;
}

/** A mock whose options leave `lenient` open follows the setting as it is now. */
export function leniencyIn(scope: Scope, mock: Mock): Leniency {
  return optionsIn(scope, mock)?.lenient ?? state.settings.lenient ?? false;
}
