import { createError, misuse, MisuseError } from '../../core/base/errors.js';
import { quietly } from '../../core/base/mode.js';
import { type AnyFunction, getOrCreate, isPromise } from '../../core/base/values.js';
import {
  bareReadProblems,
  blockProblems,
  checkScope,
  noteFor,
  unreportedError,
} from '../../core/engine/judge/check.js';
import type { Runner } from '../../core/model/runner.js';
import { misuseProblem, type Problem } from '../../core/model/scope-data.js';
import { Scope, scopesAround } from '../../core/model/scope.js';
import { state } from '../../core/model/state.js';
import { lines, list } from '../../core/report/phrases.js';
import { storeCompiledCode } from '../../node/loader.js';
import { createAsyncContext } from '../../node/node.js';
import { dropOwnFrames, messageOf } from './failure.js';

const NO_CONTEXT =
  'Concurrent tests cannot be told apart here, because there is no AsyncLocalStorage.\nRun the tests that use mocks one after another.';

const TOO_LATE =
  "mockwright was first loaded while concurrent tests were running, which is too late to tell them apart.\nAdd import 'mockwright' at the top of the test file.";
const UNCHECKED = 'The mocks of these tests were not checked, so the tests may have passed by accident:';
const CAUSE_OF_UNCHECKED =
  "The runner did not call mockwright's hooks. Is its version newer than mockwright supports, or does a plugin replace its hooks?";

export type ScopeFinder = Pick<Runner, 'currentScope' | 'ownerOfNewMocks' | 'testsAround'>;

/** Sends code to an outer scope although a test is running, as for the set-up of a file fixture. `scope` is unset while it is off. */
export interface ScopeOverride {
  readonly kind: 'override';
  scope: Scope | undefined;
}

const isInside = (scope: Scope, block: Scope): boolean => scopesAround(scope).includes(block);

function mayOverlap(scope: Scope | undefined): boolean {
  return scope !== undefined && (scope.isConcurrent || mayOverlap(scope.parent));
}

/** Tells `mockwright audit` of a file whose tests have all run and passed. Without that command, `isComplete` is not asked. */
export function noteComplete(file: string | undefined, tests: number, isComplete: () => boolean): void {
  if (state.audit && file !== undefined && isComplete()) state.audit.noteComplete(file, tests);
}

/**
 * Knows which test or block the running code belongs to, within one test file of any runner.
 *
 * The answer is the test that is running. An async context is used only where that is not enough: while
 * tests overlap, and after a timeout. Before Node 24 a context slows every promise and puts symbols on it.
 */
export class Tracker<Block extends object> {
  readonly file: Scope;
  private readonly context = createAsyncContext<Scope | ScopeOverride>();
  private isContextOn = false;
  private readonly blocks = new Map<Block, Scope>();
  private running: Scope[] = [];
  private readonly problems: Problem[] = [];
  /** An override that holds for all code, since no other test runs beside it. */
  private override: ScopeOverride | undefined = undefined;
  /** The tests that have timed out. The code of each may still be running. */
  private timedOut: Scope[] = [];
  /** Whether code that may belong to a timed-out test has used a mock since the timeout. */
  private sawLeftOverWork = false;
  /** The runner's own object for each test that has been begun and not yet ended. */
  private readonly keys = new Map<Scope, object>();
  /** The runner's tests that need no more checking. */
  private readonly checked = new WeakSet<object>();
  /** Whether the engine has asked for a scope, which each use of a mock makes it do. */
  hasSeenMocks = false;
  private hasSeenMocksInTests = false;
  /** Whether concurrent tests are running that began before the engine was loaded. They can check the runner's mocks, but make none of ours. */
  isUntracked: (() => boolean) | undefined = undefined;
  /** Judges what the set-up and the concurrent tests have read. That may start the compiler, so it waits for the file's end. */
  private readonly pendingReads: (() => Problem[])[] = [];

  constructor(
    /** The block around a block; none for the file itself. */
    private readonly parentOf: (block: Block) => Block | undefined,
    /** The block that is being collected or run, as far as the runner can tell. */
    private readonly activeBlock: () => Block | undefined,
    around?: Scope,
  ) {
    this.file = new Scope('block', '', around);
  }

  /** As `currentScope`, but gives nothing where concurrent tests cannot be told apart, as in a browser. */
  knownScope(): Scope | undefined {
    return this.running.length > 1 && !this.context ? undefined : this.currentScope();
  }

  currentScope(): Scope {
    if (this.override?.scope) return this.override.scope;
    if (this.isContextOn) return this.scopeByContext();
    if (this.running.length > 1) throw misuse(NO_CONTEXT);
    return this.running[0] ?? this.scopeOf(this.activeBlock());
  }

  /**
   * The context of a test counts while that test runs. Later it only says who set a callback up, such as
   * a server's handler, and the callback serves the test that runs now.
   */
  private scopeByContext(): Scope {
    const context = this.context?.getStore();
    if (context?.kind === 'override' && context.scope) return context.scope;
    if (context?.kind === 'test' && (!context.ended || (context.timedOut && context.isConcurrent)))
      return context;
    this.sawLeftOverWork ||= this.timedOutOwner() !== undefined;
    const test = this.running.length === 1 ? this.running[0] : undefined;
    if (context?.kind !== 'block' || context.ended) return test ?? this.scopeOf(this.activeBlock());
    if (test && !test.isConcurrent && isInside(test, context)) return test;
    const active = this.scopeOf(this.activeBlock());
    return isInside(active, context) ? active : context;
  }

  /** The timed-out test that the running code may belong to. The first one to time out may have had no context. */
  private timedOutOwner(): Scope | undefined {
    if (!this.isContextOn || this.override?.scope) return undefined;
    const context = this.context?.getStore();
    return this.timedOut.find((test) => (context ? test === context : !mayOverlap(test)));
  }

  private testsAround(): Scope[] {
    const context = this.isContextOn ? this.context?.getStore() : undefined;
    if (this.override?.scope || (context?.kind === 'override' && context.scope)) return [];
    const isInBlock = context?.kind === 'block' && !context.ended;
    return this.running.filter((test) => !isInBlock || isInside(test, context));
  }

  /** What the engine asks of any runner's tracker. `covers` tells whether the running file is the tracker's. */
  finder(covers?: () => boolean): ScopeFinder {
    return {
      currentScope: (): Scope | undefined => {
        this.hasSeenMocks = this.hasSeenMocksInTests = true;
        return !covers || covers() ? this.currentScope() : undefined;
      },
      ownerOfNewMocks: (): Scope | undefined => {
        if (this.isUntracked?.() && !(this.isContextOn && this.context?.getStore())) throw misuse(TOO_LATE);
        return this.timedOutOwner();
      },
      testsAround: this.testsAround.bind(this),
    };
  }

  scopeOf(block: Block | undefined): Scope {
    const parent = block && this.parentOf(block);
    return parent
      ? getOrCreate(this.blocks, block, () => new Scope('block', '', this.scopeOf(parent)))
      : this.file;
  }

  hasScope(block: Block): boolean {
    return this.blocks.has(block);
  }

  /** Moves a block from inside `inner` to just around it. */
  moveAround(block: Block, inner: Block): void {
    const [moved, scope] = [this.scopeOf(block), this.scopeOf(inner)];
    moved.parent = scope.parent;
    scope.parent = moved;
  }

  setPhase(test: Scope, phase: Scope['phase']): void {
    test.phase = phase;
    test.stage++;
    test.afterBody = undefined;
    state.beforeEachStage.forEach((work) => work(test));
  }

  /** To be called when a test's body has returned `result`, or has called `done`. */
  noteBodyReturned(test: Scope, result?: unknown): void {
    if (test.kind === 'test') test.afterBody = isPromise(result) ? result : true;
  }

  /** Makes the file fail at its end. */
  failFile(text: string): void {
    this.problems.push(misuseProblem(text));
  }

  countStubs(block: Block): number {
    return (this.parentOf(block) ? this.blocks.get(block) : this.file)?.stubs.expectations.length ?? 0;
  }

  /** Drops the block's stubs but for the first `kept`. */
  dropLaterStubs(block: Block, kept: number): void {
    for (const expectation of this.scopeOf(block).stubs.expectations.splice(kept)) expectation.withdraw();
  }

  run<T>(scope: Scope, work: () => T): T {
    return this.switchContextFor(scope) && this.context ? this.context.run(scope, work) : work();
  }

  runOverridden<T>(override: ScopeOverride, work: () => T): T {
    if (this.isContextOn && this.context) return this.context.run(override, work);
    this.overrideAll(override);
    return work();
  }

  /** For a time at which no other test runs. The override ends with the next test, should its owner never switch it off. */
  overrideAll(override: ScopeOverride): void {
    this.override = override;
  }

  isOverridden(): boolean {
    return this.override?.scope !== undefined;
  }

  /**
   * Makes a hook or a body run in a scope. A proxy keeps all that a runner reads from the function,
   * and a trap made of bound built-ins adds no frame of ours to the stack of the user's failures.
   */
  wrap<F extends AnyFunction>(fn: F, scopeFor: () => Scope): F {
    const trapFor = (scope: Scope): AnyFunction => {
      const apply = Reflect.apply as AnyFunction;
      const { context } = this;
      return this.switchContextFor(scope) && context
        ? (context.run.bind(context, scope, apply) as AnyFunction)
        : apply;
    };
    return new Proxy<F>(fn, {
      get apply(): AnyFunction {
        return trapFor(scopeFor());
      },
    });
  }

  /** `key` is the runner's own object for the test. */
  beginTest(key: object, name: string, block: Block | undefined, isConcurrent: boolean): Scope {
    const test = new Scope('test', name, this.scopeOf(block));
    test.isConcurrent = isConcurrent;
    this.keys.set(test, key);
    this.override = undefined;
    state.beforeEachStage.forEach((work) => work());
    for (const outer of scopesAround(test.parent)) outer.isBetweenTests = false;
    // Jest 29 and 30.0 run their concurrent tests beside the sequential ones.
    if (this.running.push(test) > 1) for (const each of this.running) each.isConcurrent = true;
    return test;
  }

  /** Ends a test that has passed so far, and gives the error that it must fail with, if any. */
  endPassedTest(test: Scope): Error | undefined {
    if (test.ended) return undefined;
    if (test.isConcurrent) this.judgeReadsLater(test, `In the test "${test.name}":`);
    try {
      return checkScope(test, this.leftOverNote(test));
    } finally {
      this.endTest(test);
    }
  }

  private judgeReadsLater(scope: Scope, heading?: string): void {
    const { bareReads } = scope.problems;
    const withHeading = (problem: Problem): Problem => ({
      ...problem,
      text: () => lines(heading, problem.text()),
    });
    if (bareReads) this.pendingReads.push(() => quietly(bareReadProblems, scope, bareReads).map(withHeading));
  }

  /** Ends a test that has failed by itself, and gives the note to add to its report, if any. */
  endFailedTest(test: Scope, failures: unknown[]): string | undefined {
    if (test.ended) return undefined;
    try {
      return this.noteFailure(test, failures);
    } finally {
      this.endTest(test);
    }
  }

  /** As `endFailedTest`, for a test whose `afterEach` hooks have yet to run. */
  noteFailure(test: Scope, failures: unknown[]): string | undefined {
    test.failed = true;
    quietly(() => failures.forEach(dropOwnFrames));
    const notes = [this.leftOverNote(test), noteFor(test, failures.map(messageOf))];
    return notes.filter(Boolean).join('\n\n') || undefined;
  }

  /** To be called when the runner states that the test's time is up. From now on, its code may outlive it. */
  noteTimeout(test: Scope): void {
    if (test.ended || test.timedOut) return;
    test.failed = test.timedOut = true;
    this.timedOut.push(test);
  }

  endTimedOutTest(test: Scope): void {
    this.noteTimeout(test);
    if (!test.ended) this.endTest(test);
  }

  endTest(test: Scope): void {
    test.ended = true;
    this.checked.add(this.keys.get(test) ?? test);
    this.keys.delete(test);
    for (const outer of scopesAround(test.parent)) outer.isBetweenTests = true;
    this.running = this.running.filter((other) => other !== test);
    state.afterTest?.(test);
    // Code that is still going keeps its stubs, or it would fail in new ways during later tests.
    if (test.timedOut) test.release();
    else test.clear();
  }

  /** To be called when the file has loaded, and its tests are about to run. */
  beginRun(): void {
    this.hasSeenMocksInTests = false;
  }

  /** For the tests that ran before the engine was loaded, and so used no mock. */
  excuse(tests: object[]): void {
    for (const test of tests) this.checked.add(test);
  }

  /**
   * The adapter's proof that it has done its work. `passed` are the tests that the runner's own list has as passed.
   * Gives an error if mocks were in use and one of those tests was not begun and ended here.
   */
  uncheckedError<Test extends object>(passed: Test[], nameOf: (test: Test) => string): Error | undefined {
    const missed = this.hasSeenMocksInTests ? passed.filter((test) => !this.checked.has(test)) : [];
    const names = list(UNCHECKED, missed, nameOf);
    return names ? createError(MisuseError, lines(names, CAUSE_OF_UNCHECKED)) : undefined;
  }

  endBlock(block: Block): void {
    const scope = this.blocks.get(block);
    this.blocks.delete(block);
    if (scope) this.endScope(scope);
  }

  private endAllBlocks(): void {
    // Inner blocks first: they are newer than those around them.
    for (const block of [...this.blocks.keys()].reverse()) this.endBlock(block);
  }

  /** Ends all that is left, and gives an error for what went wrong outside any test and is not among `failures`. */
  endFile(failures: () => unknown[]): Error | undefined {
    this.running.forEach((test) => this.endTest(test));
    this.endAllBlocks();
    this.endScope(this.file);
    // A worker fixture may be torn down when there is not a file left to fail.
    this.problems.push(...(this.file.parent?.problems.violations.splice(0) ?? []));
    return this.finish(failures);
  }

  /** Ends all that is left, when there is nobody to report to any more. */
  abandon(): void {
    if (!this.file.ended) this.endFile(() => ['abandoned']);
  }

  /** As `endFile`, where the outermost scope serves later runs too. That scope stays, but for its violations. */
  endRun(failures: () => unknown[]): Error | undefined {
    this.endAllBlocks();
    this.problems.push(...this.file.problems.violations.splice(0));
    this.judgeReadsLater(this.file);
    this.file.problems.bareReads = undefined;
    return this.finish(failures);
  }

  private finish(failures: () => unknown[]): Error | undefined {
    this.timedOut = [];
    this.sawLeftOverWork = false;
    this.switchContext(false);
    storeCompiledCode();
    const reads = this.pendingReads.splice(0);
    const hasFailed = reads.length > 0 && failures().length > 0;
    const problems = this.problems.splice(0).concat(hasFailed ? [] : reads.flatMap((judge) => judge()));
    return problems.length > 0 ? unreportedError(problems, failures().map(messageOf)) : undefined;
  }

  private leftOverNote(test: Scope): string | undefined {
    const names = this.timedOut.filter((other) => other !== test).map(({ name }) => `"${name}"`);
    if (!this.sawLeftOverWork || names.length === 0) return undefined;
    return `An earlier test timed out: ${names.slice(-3).join(', ')}.\nIts code may still be running and using shared mocks, so fix that test first.`;
  }

  /** Gives whether the scope's code has to run in a context. */
  private switchContextFor(scope: Scope): boolean {
    const isAfterTimeout = this.timedOut.length > 0 && this.hasSeenMocks;
    return this.switchContext(isAfterTimeout || mayOverlap(scope));
  }

  private switchContext(isWanted: boolean): boolean {
    if (this.isContextOn && !isWanted) this.context?.disable();
    return (this.isContextOn = isWanted && this.context !== undefined);
  }

  private endScope(scope: Scope): void {
    this.judgeReadsLater(scope);
    try {
      this.problems.push(...blockProblems(scope));
    } finally {
      scope.ended = true;
      scope.clear();
    }
  }
}
