import type { InvocationKind } from './kind.js';

/** How an invocation ended. It is `incomplete` while it is still running. */
export interface Outcome {
  type: 'return' | 'throw' | 'incomplete';
  value: unknown;
}

/** One entry of the log, as `invocationsOf` and `fallback` see it. */
export interface InvocationInfo<T = unknown> {
  /** The mock itself, also when a member at some depth was used. */
  mock: T;
  kind: InvocationKind;
  /** The member's key, a path such as `users.find` at more depth, or `undefined` for the mock itself. */
  member: string | symbol | undefined;
  args: unknown[];
  outcome: Outcome;
}

/** The options of `mock`, `mockFn` and `spy`. */
export interface MockOptions<T = unknown> {
  /** Its name in messages. */
  name?: string;
  /** An interaction that nothing answers throws `UnexpectedCallError`. */
  strict?: boolean;
  /** Its stubs need not be used. Counts that were written out still hold. */
  lenient?: boolean;
  /** Plain members, functions included, that come back untouched. A stub overrides one. */
  values?: Partial<T>;
  /** Assignments are remembered until the test ends. Default: on, except on a strict mock or a spy. */
  fields?: boolean;
  /** Answers the calls that no stub does. */
  fallback?: (invocation: InvocationInfo<T>) => unknown;
  /** Unstubbed members answer by their declared type. Needs the `typescript` package. */
  defaults?: boolean;
  /** It lives for the whole file although it is made inside a test. */
  shared?: boolean;
}

export interface Options extends MockOptions {
  strict: boolean;
  lenient: boolean;
}
