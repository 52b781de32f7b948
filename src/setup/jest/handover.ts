import { type Expect, Handover } from '../common/handover.js';
import type { Circus, Hook, Spying, Test } from './circus.js';

/** What the entry takes from Jest for the engine. */
export interface JestEntry {
  readonly expect: Expect<{ testPath?: string; suppressedErrors: unknown[] }>;
  readonly jest: Spying & { fn(): unknown; requireActual(path: string): unknown };
  readonly circus: Circus;
  /** Whether the file's first hook has run. */
  hasStarted: boolean;
  /** While the engine is not loaded: the hook or the test that Jest has called last. */
  lastRun: Hook | Test | undefined;
  /** The engine sets this. The entry calls it from the file's first and last hook. */
  lifeCycle: { start(): void; finish(): void } | undefined;
}

export const fromJest = new Handover<JestEntry>('Jest');
