import type { Invocation } from './invocation.js';
import type { Owner } from './member.js';

/** The engine's side of a captor. */
export interface CaptureTarget {
  /** Called when the stub has answered or the verification has passed. `spot` is the same for the same argument of the same call. */
  accept(scope: Owner, value: unknown, spot: string): void;
}

/** A value that a captor gets if the whole match succeeds. */
export interface Capture {
  target: CaptureTarget;
  value: unknown;
  invocation?: Invocation;
  /**
   * Where in the arguments the value lay. When a stub and a verification both capture it, this shows that it is
   * one value.
   */
  path: string;
}
