import type { PartialMembers } from '../base/partial-type.js';

/** The four kinds of interaction that a mock notices. */
export type InvocationKind = 'call' | 'construction' | 'read' | 'assignment';

/** How an invocation ended. It is `incomplete` while it is still running. */
export interface Outcome {
  type: 'return' | 'throw' | 'incomplete';
  value: unknown;
}

/** One entry of the log, as `invocationsOf` and `fallback` see it. */
export interface InvocationInfo<T = unknown, Args = unknown[]> {
  /** The mock itself, also when a member at some depth was used. */
  mock: T;
  kind: InvocationKind;
  /** The member's key, a path such as `users.find` at more depth, or `undefined` for the mock itself. */
  member: string | symbol | undefined;
  args: Args;
  outcome: Outcome;
}

/**
 * Which stubs may go unused. An explicit count, such as `.once()`, always applies.
 * - `true`: all.
 * - `'warn'`: all, and the lines that no test of the file used are listed at its end.
 * - `'beforeEach'`: those from `beforeEach` hooks, unless the test called their member and nothing answered.
 */
export type Leniency = boolean | 'warn' | 'beforeEach';

/** The options of `mock`, `mockFn` and `spy`. */
export interface MockOptions<T = unknown> {
  /** Its name in messages. */
  name?: string;
  /** A call that has no stub throws `UnexpectedCallError`. */
  strict?: boolean;
  /** Which of its stubs need not be used: all (`true`), all with a warning (`'warn'`), or those from `beforeEach`. */
  lenient?: Leniency;
  /** Values for the mock's members, functions included, which it returns as they are. A stub overrides one. */
  values?: PartialMembers<T>;
  /** Assignments are remembered until the test ends. Default: on, except on a strict mock or a spy. */
  fields?: boolean;
  /** Answers the calls that no stub does. */
  fallback?: (invocation: InvocationInfo<T>) => unknown;
  /** Unstubbed members answer by their declared type: its own (`true`), or those at any depth (`'deep'`). Needs the `typescript` package. */
  defaults?: boolean | 'deep';
  /** Lets later tests use a mock that is made inside a test, without a report of a leak. */
  shared?: boolean;
}

export interface Options extends MockOptions {
  strict: boolean;
  /** The options as the test wrote them. */
  given?: MockOptions;
}
