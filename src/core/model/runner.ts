import type { Sides } from '../base/errors.js';
import type { Site } from '../base/location.js';
import type { Key } from '../base/values.js';
import type { Reflection } from './declared-type.js';
import type { Member } from './member.js';
import type { Problem } from './problem.js';
import type { Scope } from './scope.js';

export type Tester = (a: unknown, b: unknown, testers: Tester[]) => boolean | undefined;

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
  /** What has been done to all of them since this was last asked. */
  takeSweep(): 'clear' | 'reset' | undefined;
  /** Takes the next number from the counter that orders their calls. */
  nextCallOrder(): number;
  /** What snapshots take for no name. */
  defaultName(): string;
}

/** All that the engine needs from a test runner. */
export interface Runner {
  /** Stands for the test file that the adapter was installed for. */
  file: object;
  /** The live list of its equality testers. One is `mockIdentity`, and any more are the user's. */
  testers: Tester[];
  mocks: RunnerMocks | undefined;
  paintExpected(text: string): string;
  paintReceived(text: string): string;
  /** The test or block that the running code belongs to; none in a file that the adapter does not cover. */
  currentScope(): Scope | undefined;
  /** The test that has timed out and to which the running code may belong. */
  timedOutOwner(): Scope | undefined;
  /** Outside any test: the concurrent tests that the running code may be working for. */
  testsAround?(): Scope[];
  /** Whether the runner has marked the running test as failed, and so may be turning what it threw into text. */
  isReportingFailure?(): boolean;
  countAssertion(): void;
  /** Whether the runner has matchers that ask how a returned promise settled. */
  watchesPromises: boolean;
  /** Whether it calls `mockClear` on a global function that has `_isMockFunction` in it. */
  clearsGlobalMocks: boolean;
  /** Where files share one global object: once the next has begun, puts back what this one left behind. */
  leaveFinishedFile?(): void;
}

/** What a name gives as long as the test has not set it up. Using it is no interaction. */
export type BuiltIn = (member: Member) => unknown;

/** What lets a function pass for one of the runner's own mocks. */
export interface Imitation {
  /** Names that mocks and spies have. */
  view: ReadonlyMap<Key, BuiltIn>;
  /** Those, and names that only mocks have, since a spy keeps the properties of its function. */
  all: ReadonlyMap<Key, BuiltIn>;
  /** Whether `in` must deny the name. */
  isHidden(key: Key): boolean;
}

export interface Wish {
  isDeep: boolean;
  /** Whether it comes from the setting, and so holds for mocks with no options too. */
  isForAll: boolean;
}

/** What the engine needs from outside with or without a runner. The main entry supplies it. */
export interface Platform {
  /** Nothing where they cannot be read. */
  privateFields(value: object): ReadonlyMap<string, unknown> | undefined;
  /** How many bytes of long-lived objects the process may have. */
  heapLimit(): number;
  /** Gives the function that removes the hooks again. Nothing in a browser. */
  hookPromises(hooks: PromiseHooks): (() => void) | undefined;
  /** Told when a stub is declared that no adapter will check. */
  onUncheckedStub(): void;
  sourceLine(file: string, line: number): string | undefined;
  /** The type of each mock that is made there, or why it cannot be known. */
  reflect(site: Site, wish: Wish): (Reflection | string)[];
  imitation: Imitation;
}

export type ExpectMatcher = (
  this: { isNot?: boolean },
  received: unknown,
  ...args: unknown[]
) => { pass: boolean; message(): string } & Partial<Sides>;

/**
 * What an adapter needs from the engine. The main entry supplies it, which keeps the adapters small:
 * every test file loads one, also the files that use no mock.
 */
export interface Checks {
  checkScope(scope: Scope, runnerNote?: string): Error | undefined;
  noteFor(scope: Scope, reported: string[]): string | undefined;
  blockProblems(scope: Scope): Problem[];
  followRunnerSettings(scope: Scope): void;
  unreportedError(problems: Problem[], reported: string[]): Error | undefined;
  errorForThrownMock(thrown: unknown): Error | undefined;
  /** Asks the compiler for what a test file will need, before any test's time runs. */
  prepare(testFile: string): void;
  expectMatchers: Record<string, ExpectMatcher>;
}
