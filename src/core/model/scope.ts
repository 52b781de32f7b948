import type { EndedStubs } from './ended-stubs.js';
import type { Expectation } from './expectation.js';
import type { Invocation } from './invocation.js';
import type { Ledger } from './ledger.js';
import type { LoopGuard } from './loop-guard.js';
import type { Member, Mock } from './member.js';
import type { Options } from './options.js';
import type { Pattern } from './pattern.js';
import type { Problem } from './problem.js';

/** A `verifyEventually` that is still waiting. */
export interface Waiter {
  notify(invocation: Invocation): void;
  cancel(): void;
  problem(): Problem;
}

/**
 * Owns expectations, a log and all else that must not outlive a test or a block. Mocks hold none
 * of this themselves, which is what keeps concurrent tests apart and makes clearing complete.
 * A `manual` scope stands in for every test when there is no adapter.
 */
export class Scope {
  ended = false;
  failed = false;
  timedOut = false;
  isConcurrent = false;
  /** Which part of a test is running, as far as the adapter can tell. */
  phase: 'beforeEach' | 'body' | 'afterEach' = 'body';
  /** Whether it stands for one test file. Where all files share a process, there are scopes further out. */
  isFile = false;
  /** Whether it holds what fixtures keep from file to file. It lies around the scopes of the files, and counts as none of them. */
  isWorker = false;

  ledgers = new Map<Member, Ledger>();
  expectations: Expectation[] = [];
  log: Invocation[] = [];
  /** In the outermost scope: what was done to drop-in mocks outside any test. Every test sees it. */
  carriedLog: Invocation[] = [];
  /** In the outermost scope: the latest stubs that tests declared on drop-in mocks. */
  endedStubs: EndedStubs | undefined = undefined;
  /** Roughly the machine words held for copied arguments and for members made on the fly. */
  weight = 0;
  /** Made once the log is long. */
  loopGuard: LoopGuard | undefined = undefined;
  violations: Problem[] = [];
  violationsLeftOut = 0;
  /** The first calls that missed every stub of their member. */
  nearMisses: Invocation[] = [];
  /** The last verification that failed, and the time at which it did. */
  failedCheck: { text: string; pattern?: Pattern; order: number } | undefined = undefined;
  /** The first error for an unstubbed member used as a number or a string. The code may have caught it. */
  failedConversion: Problem | undefined = undefined;
  /** For each mock that was an answer: the call or read that last gave it. */
  handedOut: Map<Member, Invocation> | undefined = undefined;
  /** What happened while this test ran beside others, and could be traced to none of them. */
  strays: Invocation[] | undefined = undefined;
  /** Options that replace a mock's own in this scope: those of a spy, or a script's strictness. */
  options: Map<Mock, Options> | undefined = undefined;
  /** The contents of assigned members, fields and captors. */
  cells: Map<object, unknown> | undefined = undefined;
  restorers: (() => void)[] | undefined = undefined;
  waiters: Set<Waiter> | undefined = undefined;

  constructor(
    readonly kind: 'test' | 'block' | 'manual',
    readonly name: string,
    readonly parent: Scope | undefined,
  ) {}

  /** As an async context it is a property of promises, and a runner that prints one would print all of it. */
  toJSON(): string {
    return this.name;
  }

  setCell(holder: object, contents: unknown): void {
    (this.cells ??= new Map()).set(holder, contents);
  }

  atEnd(work: () => void): void {
    (this.restorers ??= []).push(work);
  }

  /** Undoes what reaches outside the scope: patched objects and timers. */
  release(): void {
    const { restorers, waiters } = this;
    this.restorers = this.waiters = undefined;
    waiters?.forEach((waiter) => waiter.cancel());
    restorers?.reverse().forEach((restore) => restore());
  }

  clear(): void {
    this.release();
    for (const member of this.ledgers.keys()) member.latestLedger = undefined;
    if (this.ledgers.size > 0) this.ledgers = new Map();
    this.expectations = [];
    this.log = [];
    this.carriedLog = [];
    this.violations = [];
    this.nearMisses = [];
    this.weight = this.violationsLeftOut = 0;
    this.failedCheck = this.failedConversion = undefined;
    this.options = this.cells = this.endedStubs = this.handedOut = this.strays = this.loopGuard = undefined;
  }
}

export function outermostScope(scope: Scope): Scope {
  return scope.parent && !scope.parent.isWorker ? outermostScope(scope.parent) : scope;
}

export function fileScopeOf(scope: Scope): Scope {
  return scope.parent && !scope.isFile && !scope.parent.isWorker ? fileScopeOf(scope.parent) : scope;
}

/** The invocations that a check in this scope looks at, in order. */
export function visibleLog(scope: Scope): Invocation[] {
  const { carriedLog } = outermostScope(scope);
  return carriedLog.length === 0 ? scope.log : carriedLog.concat(scope.log).sort((a, b) => a.order - b.order);
}

/** A mock's options as seen from `scope`. None for a spy that only other tests or blocks hold. */
export function optionsIn(scope: Scope, mock: Mock): Options | undefined {
  if (!mock.hasScopedOptions) return mock.options;
  for (let holder: Scope | undefined = scope; holder; holder = holder.parent) {
    const options = holder.options?.get(mock);
    if (options) return options;
  }
  return mock.options;
}

export function setOptionsIn(scope: Scope, mock: Mock, options: Options): void {
  mock.hasScopedOptions = true;
  (scope.options ??= new Map()).set(mock, options);
}

export function ownerOf(mock: Mock): Scope {
  return mock.owner as Scope;
}
