import type { Invocation } from './invocation.js';

/** The engine's side of a captor. */
export interface CaptureTarget {
  onEach: ((value: never) => unknown) | undefined;
}

/** A value that a captor gets if the whole match succeeds. */
export interface Capture {
  target: CaptureTarget;
  value: unknown;
  invocation?: Invocation;
  /** Where in the arguments it lay, so that a stub and a verification do not both capture it. */
  path: string;
}
