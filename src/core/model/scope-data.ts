// What a scope holds, by concern. Clearing a scope replaces its `ScopeData`, so nothing here needs code to reset it.

import type { Sides } from '../base/errors.js';
import type { Site } from '../base/location.js';
import type { Key } from '../base/values.js';
import type { Expectation } from './expectation.js';
import type { Invocation } from './invocation.js';
import type { MemberState, Queue } from './member-state.js';
import type { Member, Mock } from './member.js';
import type { Options } from './options.js';
import type { Pattern } from './pattern.js';

/** A `verifyEventually` that is still waiting. */
export interface Waiter {
  notify(invocation: Invocation): void;
  cancel(): void;
  problem(): Problem;
}

export class Stubs {
  /** The stubs and actions in the order of their declaration. */
  expectations: Expectation[] = [];
  /** The same by member, with all else that the scope knows of each. */
  readonly members = new Map<Member, MemberState>();
  /** The stubs that have an upper bound and the actions that forbid, by their member's key and then by their member. */
  limits: Map<Key, Map<Member, Queue>> | undefined = undefined;
}

export class Log {
  invocations: Invocation[] = [];
  /** Calls that came while this test ran beside others, and that no async context tied to any of them. */
  unattributed: Invocation[] | undefined = undefined;
  /** The invocations from the set-up that this scope has cleared or included. They lie in the logs of the blocks around it. */
  dismissed: Set<Invocation> | undefined = undefined;
  /** Those that `includeSetupInvocations` has put into this log, each with the copy that stands for it there. */
  included: Map<Invocation, Invocation> | undefined = undefined;
  /** What `set-up-log.ts` has last worked out for this scope. */
  setUp: { version: string; all: Invocation[]; seen: Invocation[]; unseen: Invocation[] } | undefined =
    undefined;
  /**
   * For each mock that was an answer, the call or read that returned it last. This links the calls of a chain. It is
   * followed by the last call of each method that has since returned the mock as its own receiver.
   */
  lastReturnedBy: Map<Member, readonly Invocation[]> | undefined = undefined;
  /** Roughly the machine words held for copied arguments and for members made on the fly. */
  weight = 0;
  /** How many values have been copied from arguments. */
  copied = 0;
  /** How many invocations may come before the log's size is looked at. Most tests never get there. */
  untilNextCheck = 16;
  /** Made once the log is long. */
  loopGuard: LoopGuard | undefined = undefined;
  waiters: Set<Waiter> | undefined = undefined;
  /** The calls that came between the end of the test's body and its next hook. Kept only once an upper bound has passed. */
  late: Invocation[] | undefined = undefined;
}

/** What fails the test, and what may explain a failure. */
export class Problems {
  readonly violations: Problem[] = [];
  /** How many more there were than are kept. */
  violationsLeftOut = 0;
  /** The first calls that missed every stub of their member. */
  nearMisses: Invocation[] = [];
  /** The unanswered calls that an `afterEach` hook has cleared from the log, before the test's failure was explained. */
  clearedMisses: Invocation[] = [];
  /** The last verification that failed, and the time at which it did. */
  failedCheck: { text: string; pattern?: Pattern; order: number } | undefined = undefined;
  /** The first error that asked the code under test for a stub, as for a member used as a number. The code may have caught it. */
  thrownMisuse: Problem | undefined = undefined;
  /** Each gives what the test has to fail for, if it ends now and has not failed by itself. */
  readonly checks: (() => Problem[])[] = [];
  /** The first read of each member that gave a mock, although the member may be data. */
  bareReads: Map<Member, BareRead> | undefined = undefined;
  /** What features have to add if the test fails with the `reported` messages. */
  readonly notes: ((reported: string[]) => string | false)[] = [];
  /** Whether a mock that cannot be called was made here. */
  hasObjectMock = false;
}

export interface BareRead {
  site: Site | undefined;
  /** Its role shows whether the member has since been called, stubbed or looked into. */
  state: MemberState;
}

export class Values {
  /** What the test has assigned to members. */
  assigned: Map<Member, unknown> | undefined = undefined;
  /** The values that a backing has made up, so that `mock.items` is the same array at each read. */
  madeUp: Map<Member, unknown> | undefined = undefined;
  /** Options that replace a mock's own in this scope: those of a spy, or a script's strictness. */
  options: Map<Mock, Options> | undefined = undefined;
  /** The members of real objects that a spy does not watch, each with the reason. Only an error uses them. */
  unwatched: { member: Member; method: unknown; explain(): string }[] | undefined = undefined;
  /** The latest texts that matchers have been turned into, as by a template string. */
  matcherTexts: string[] | undefined = undefined;
  /** Read and written only by `ScopeLocal`, which knows the type of its value. */
  locals: Map<object, unknown> | undefined = undefined;
}

export class ScopeData {
  readonly stubs = new Stubs();
  readonly log = new Log();
  readonly problems = new Problems();
  readonly values = new Values();
}

/** One reason for a test to fail. */
export interface Problem {
  member: Member | undefined;
  /** Lazy, because a report shows only the first few of what may be thousands. */
  text(): string;
  /** The line that the runner's code frame should show. */
  site: Site | undefined;
  isMisuse?: boolean;
  /** The pattern of the stub or action, if the problem is that it is unmet. */
  unmet?: Pattern;
  sides?(): Sides | undefined;
}

/** A problem that makes the test fail with a `MisuseError`. */
export function misuseProblem(text: string, site?: Site, member?: Member): Problem {
  return { member, site, text: () => text, isMisuse: true };
}

/** The counters by which one scope notices an endless loop. */
export class LoopGuard {
  /** The error for the limit that the test has exceeded, if it has. */
  error: Error | undefined = undefined;
  /** How often the code has caught that error and gone on. */
  attempts = 0;
  failedConversions = 0;

  /** The bytes that the log keeps alive, up to the invocation at the time `measuredUpTo`. */
  heapBytes = 0;
  /** The bytes of the buffers that the log keeps alive. They lie outside the heap. */
  binaryBytes = 0;
  measuredUpTo = 0;
  /** How many invocations lie between two looks at the memory, and how many bytes were in use at the last. */
  batch = 1;
  lastMemory = 0;
  /** The objects that have been counted lately, in two generations, so that remembering them takes little memory. */
  counted = new Set<object>();
  countedBefore = new Set<object>();
  /** The latest long string of each length. */
  readonly strings = new Map<number, string>();
  /** How many new objects are counted for one invocation. */
  objectsPerInvocation = 20_000;
}
