import type { Sides } from '../base/errors.js';
import type { AnyFunction, Key, Untyped } from '../base/values.js';
import type { Expectation } from './expectation.js';
import type { Member } from './member.js';
import type { Scope } from './scope.js';

export type Tester = (
  this: { equals(a: unknown, b: unknown, testers?: Untyped[]): boolean },
  a: unknown,
  b: unknown,
  testers: Tester[],
) => boolean | undefined;

/** What happens to the promises of the process. */
export interface PromiseHooks {
  init(promise: object): void;
  settled(promise: object): void;
  /** Around a `then` callback, or the code that follows an `await`. */
  before(promise: object): void;
  after(): void;
}

/** A view of the runner's own function mocks, `jest.fn` or `vi.fn`. */
export interface RunnerMocks {
  /** Whether `clearAllMocks` or `resetAllMocks` has been called since this was last asked. */
  pollClearAll(): 'clear' | 'reset' | undefined;
  /** Takes the next number from the counter that orders their calls. */
  nextCallOrder(): number;
  /** Whether `mock.instances` lacks an instance until its constructor has returned, as under Vitest. */
  readonly notesInstancesLate: boolean;
  /** Whether the function is the mock through which we look. */
  isProbe(mock: object): boolean;
  /** The name of a function mock that was given none, such as `jest.fn()`. Snapshots leave that name out. */
  defaultName(): string;
}

/** All that the engine needs from a test runner. */
export interface Runner {
  /** Stands for the test file that the adapter was installed for. */
  file: object;
  /** The live list of its equality testers. One is `mockTester`, and any more are the user's. */
  testers: Tester[];
  mocks: RunnerMocks | undefined;
  /** Its own equality, with no custom testers. */
  equals?(a: unknown, b: unknown): boolean;
  paintExpected(text: string): string;
  paintReceived(text: string): string;
  /** The test or block that the running code belongs to; none in a file that the adapter does not cover. */
  currentScope(): Scope | undefined;
  /** The scope to which a mock that is made now belongs. It differs for code that a timed-out test has left running. */
  ownerOfNewMocks(): Scope | undefined;
  /** For code that belongs to no test: the concurrent tests that it may be working for. */
  testsAround?(): Scope[];
  /** Whether the runner has marked the running test as failed, and so may be turning what it threw into text. */
  isReportingFailure?(): boolean;
  /** The runner's live count of the running test's assertions, if it keeps one. */
  assertions(): { assertionCalls: number } | undefined;
  /** Loads a module as the test's own code would, if the runner has a module system of its own. */
  require?(path: string): unknown;
  /** Whether a module factory gets a function that loads the real module, as under Vitest. */
  passesOriginalToFactories?: boolean;
  /** Whether the runner has matchers that ask how a returned promise settled. */
  watchesPromises: boolean;
  /**
   * Whether the runner calls `mockClear` on each global function that has `_isMockFunction` in it, as Jest's
   * `resetModules` does.
   */
  clearsGlobalMocks: boolean;
  /**
   * For files that share one global object. Once the next file has begun, this undoes the spies and settings that
   * this file left behind.
   */
  leaveFinishedFile?(): void;
}

/**
 * What a reserved name, such as `toString`, gives as long as the test has not set it up. Using it is no
 * interaction.
 */
export type BuiltIn = (member: Member) => unknown;

/** What lets a function pass for one of the runner's own mocks. */
export interface RunnerMockApi {
  /** The names that both mocks and spies have, such as `mock` and `getMockName`. */
  view: ReadonlyMap<Key, BuiltIn>;
  /**
   * The names of `view`, and methods such as `mockReturnValue`. A spy lacks those methods, since it keeps the
   * properties of its real function.
   */
  all: ReadonlyMap<Key, BuiltIn>;
  /** Whether `in` must deny the name. */
  isHidden(key: Key): boolean;
}

/** Watches the stubs of a run under `mockwright audit`. No verdict depends on it. */
export interface Audit {
  noteStub(scope: Scope, expectation: Expectation): void;
  /** The library has read the stub's answer for a check or a description, which takes no step. */
  noteRead(expectation: Expectation): void;
  /** The test has looked for calls of the member, or of a mock of the runner, and found none. */
  noteNoCalls(double: Member | AnyFunction): void;
  /** The test has looked at calls in a way that may put an upper bound on them. */
  noteCount(): void;
  /** All the tests of this file have run and passed. */
  noteComplete(file: string, tests: number): void;
}

export interface Timers {
  setTimeout: (callback: () => void, milliseconds: number) => unknown;
  clearTimeout: (handle: never) => void;
}

export type ExpectMatcher = (
  this: { isNot?: boolean },
  received: unknown,
  ...args: unknown[]
) => { pass: boolean; message(): string } & Partial<Sides>;
