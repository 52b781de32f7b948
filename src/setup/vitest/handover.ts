import { type Expect, Handover } from '../common/handover.js';
import type { Internals, Suite } from './internals.js';

/** One file or worker fixture, from its set-up to its teardown. */
export interface FixtureRun {
  readonly lifetime: 'file' | 'worker';
  /** Whether its set-up or its teardown is running. In between, its callbacks serve the running test. */
  isBusy: boolean;
}

/** What the entry tells the engine of. */
export interface Listener {
  /** All the file's hooks and tests have been declared. */
  start(): void;
  /** All its tests have run. */
  finish(): void;
  /** A test's body is about to run. The result is told what it has returned. */
  beginBody(): (result: unknown) => void;
  setUpFixture<T>(run: FixtureRun, setUp: () => T): T;
  tearDownFixture(run: FixtureRun): void;
  endWorkerFixture(isLast: boolean): void;
}

/** What the entry takes from Vitest for the engine. */
export interface VitestEntry {
  readonly expect: Expect;
  readonly vi: { fn(): unknown };
  /** The prototype of chai's assertions. */
  readonly assertions: object;
  readonly internals: Internals;
  readonly file: Suite;
  hasStarted: boolean;
  /** The fixture that was set up last while the engine was not loaded. */
  lastFixture: FixtureRun | undefined;
  /** While the engine is not loaded: the last test whose body has begun. */
  lastBegun: unknown;
  /** The engine sets this. */
  listener: Listener | undefined;
}

export const fromVitest = new Handover<VitestEntry>('Vitest');
