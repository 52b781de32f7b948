import type { Capture } from './matching/captures.js';
import type { Recorder } from './matching/recorder.js';
import { Registry } from './mock/registry.js';
import type { Checks, Platform, Runner } from './runner.js';
import type { Scope } from './scope/scope.js';
import type { Settings } from './settings.js';

export interface Timers {
  setTimeout: (callback: () => void, milliseconds: number) => unknown;
  clearTimeout: (handle: never) => void;
}

interface State {
  runner: Runner | undefined;
  platform: Platform | undefined;
  /** None until the main entry is loaded, and so until then no mock exists. */
  checks: Checks | undefined;
  /** Owns everything when no adapter covers the running code. */
  manualScope: Scope | undefined;
  settings: Required<Settings>;
  /** Every mock, member and spied object, by the value that users hold. */
  members: Registry;
  /** The object that each copied argument stands for. */
  originals: WeakMap<object, object>;
  /** Set while a callback describes interactions instead of performing them. */
  recorder: Recorder | undefined;
  /** Set while a match may end up feeding captors. */
  captures: Capture[] | undefined;
  /** Set while the library itself works, so that what it touches is not logged. */
  quiet: boolean;
  /** Orders invocations and stubs against each other. */
  clock: number;
  /** The real ones, whatever the test has faked. Every entry sets them as it loads. */
  timers: Timers | undefined;
  warnings: Set<string>;
}

export const DEFAULT_SETTINGS: Required<Settings> = {
  strict: false,
  lenient: false,
  snapshotArguments: true,
  locations: true,
  maxInvocations: 2_000_000,
};

// The number changes with the shape of the state, so that unlike versions never share one.
const KEY = Symbol.for('mockwright.state.1');

function createState(): State {
  const created: State = {
    runner: undefined,
    platform: undefined,
    checks: undefined,
    manualScope: undefined,
    settings: DEFAULT_SETTINGS,
    members: new Registry(),
    originals: new WeakMap(),
    recorder: undefined,
    captures: undefined,
    quiet: false,
    clock: 0,
    timers: undefined,
    warnings: new Set(),
  };
  Object.defineProperty(globalThis, KEY, { value: created, configurable: true });
  return created;
}

/**
 * All mutable state. It lives on the global object because a test file often holds several copies
 * of this code: one per entry, per module format and per module reset. For the same reason nothing
 * in the engine relies on `instanceof` or `#private` fields of its own classes, unless it gets there through this state.
 */
export const state: State = (globalThis as { [KEY]?: State })[KEY] ?? createState();

/** Runs the library's own work, during which mocks and spies log nothing. */
export function quietly<T>(work: () => T): T {
  const { quiet } = state;
  state.quiet = true;
  try {
    return work();
  } finally {
    state.quiet = quiet;
  }
}

export function warnOnce(message: string): void {
  if (state.warnings.has(message)) return;
  state.warnings.add(message);
  quietly(() => console.warn(`mockwright: ${message}`));
}
