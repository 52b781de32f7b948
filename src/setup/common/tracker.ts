import { misuse } from '../../core/base/errors.js';
import type { AnyFunction } from '../../core/base/values.js';
import type { Problem } from '../../core/model/problem.js';
import type { Runner } from '../../core/model/runner.js';
import { Scope } from '../../core/model/scope.js';
import { state } from '../../core/model/state.js';
import { isTimeout, messageOf } from './failure.js';
import { Following, type Pin, type Storage } from './following.js';

const NO_CONTEXT =
  'Concurrent tests cannot be told apart here, because there is no AsyncLocalStorage.\nRun the tests that use mocks one after another.';

function isInside(scope: Scope | undefined, block: Scope): boolean {
  return scope !== undefined && (scope === block || isInside(scope.parent, block));
}

/** Knows which test or block the running code belongs to, within one test file of any runner. */
export class Tracker<Block extends object> {
  readonly file: Scope;
  private readonly following = new Following(() => this.sole);
  private readonly storage = this.following.storage;
  private readonly blocks = new Map<Block, Scope>();
  private running: Scope[] = [];

  private readonly timedOut = new WeakSet<Scope>();
  private readonly problems: Problem[] = [];
  /** Scopes besides the running tests in whose async context code may be running. */
  private readonly entered = new Set<Scope>();
  /** The running test, while no context could name another scope. Asking for the context is slow. */
  private sole: Scope | undefined = undefined;
  /** Stands in for the context where there is none. */
  private lastPin: Pin | undefined = undefined;

  constructor(
    /** The block around a block; none for the file itself. */
    private readonly parentOf: (block: Block) => Block | undefined,
    /** The block that is being collected or run, as far as the runner can tell. */
    private readonly activeBlock: () => Block | undefined,
    around?: Scope,
  ) {
    this.file = new Scope('block', '', around);
  }

  /**
   * The async context decides while its test is running. Once that is over, the context says only
   * who set a callback up, such as a server's handler, and the callback serves whichever test runs
   * now. A test that timed out is the exception: its code is still going, and stays its own.
   */
  currentScope(): Scope {
    if (this.sole) return this.sole;
    const context = this.storage ? this.context() : this.lastPin;
    if (context?.kind === 'pin' && context.scope) return context.scope;
    if (context?.kind === 'test' && (!context.ended || this.timedOut.has(context))) return context;
    if (!this.storage && this.running.length > 1) throw misuse(NO_CONTEXT);
    const test = this.running.length === 1 ? this.running[0] : undefined;
    if (context?.kind !== 'block' || context.ended) return test ?? this.scopeOf(this.activeBlock());
    if (test && !test.isConcurrent && isInside(test, context)) return test;
    const active = this.scopeOf(this.activeBlock());
    return isInside(active, context) ? active : context;
  }

  testsAround(): Scope[] {
    const context = this.storage?.getStore();
    const isInBlock = context?.kind === 'block' && !context.ended;
    return this.running.filter((test) => !isInBlock || isInside(test, context));
  }

  /** What the engine asks of any runner's tracker. */
  asRunner(): Pick<Runner, 'currentScope' | 'isLeftOverFrom' | 'testsAround'> {
    return {
      currentScope: this.currentScope.bind(this),
      isLeftOverFrom: this.isLeftOverFrom.bind(this),
      testsAround: this.testsAround.bind(this),
    };
  }

  isLeftOverFrom(test: Scope): boolean {
    return this.context() === test;
  }

  /** To be told of hooks that run in no scope of their own, and may start what calls back during the tests. */
  expectCallbacks(): void {
    this.following.expectsCallbacks = true;
  }

  scopeOf(block: Block | undefined): Scope {
    const parent = block && this.parentOf(block);
    if (!parent) return this.file;
    if (!this.blocks.has(block)) this.blocks.set(block, new Scope('block', '', this.scopeOf(parent)));
    return this.blocks.get(block)!;
  }

  run<T>(scope: Scope, work: () => T): T {
    const storage = this.enter(scope);
    return storage ? storage.run(scope, work) : work();
  }

  runPinned<T>(pin: Pin, work: () => T): T {
    this.sole = undefined;
    this.lastPin = pin;
    this.expectCallbacks();
    return this.storage ? this.storage.run(pin, work) : work();
  }

  /**
   * Makes a hook or a body run in a scope. A proxy keeps all that a runner reads from the function,
   * and a trap made of bound built-ins adds no frame of ours to the stack of the user's failures.
   */
  wrap<F extends AnyFunction>(fn: F, scopeFor: () => Scope): F {
    const enter = this.enter.bind(this);
    return new Proxy<F>(fn, {
      get apply(): AnyFunction {
        const scope = scopeFor();
        const storage = enter(scope);
        const apply = Reflect.apply as AnyFunction;
        return storage ? (storage.run.bind(storage, scope, apply) as AnyFunction) : apply;
      },
    });
  }

  beginTest(name: string, block: Block | undefined, isConcurrent: boolean): Scope {
    const test = new Scope('test', name, this.scopeOf(block));
    this.running.push(test);
    test.isConcurrent = isConcurrent;
    const isAlone = !isConcurrent && this.running.length === 1;
    this.sole = isAlone && [...this.entered].every((other) => isInside(test, other)) ? test : undefined;
    this.following.begin(test);
    return test;
  }

  /** Ends a test that has passed so far, and gives the error that it must fail with, if any. */
  endPassedTest(test: Scope): Error | undefined {
    try {
      return test.ended ? undefined : state.checks?.checkScope(test);
    } finally {
      this.endTest(test);
    }
  }

  /** Ends a test that has failed by itself, and gives the note to add to its report, if any. */
  endFailedTest(test: Scope, failures: unknown[]): string | undefined {
    if (test.ended) return undefined;
    const messages = failures.map(messageOf);
    test.failed = true;
    if (messages.some(isTimeout)) this.timedOut.add(test);
    try {
      return state.checks?.noteFor(test, messages);
    } finally {
      this.endTest(test);
    }
  }

  /** From now on, the test's code may outlive it. */
  noteTimeout(test: Scope): void {
    this.timedOut.add(test);
  }

  endTimedOutTest(test: Scope): void {
    if (test.ended) return;
    test.failed = true;
    this.timedOut.add(test);
    this.endTest(test);
  }

  endTest(test: Scope): void {
    test.ended = true;
    this.following.end(test);
    this.sole = undefined;
    if (this.timedOut.has(test)) this.entered.add(test);
    this.running = this.running.filter((other) => other !== test);
    // Code that is still going keeps its stubs, or it would fail in new ways during later tests.
    if (this.timedOut.has(test)) test.release();
    else test.clear();
  }

  endBlocks(isOver: (block: Block) => boolean): void {
    // Inner blocks first: they are newer than those around them.
    for (const [block, scope] of [...this.blocks].reverse()) {
      if (!isOver(block)) continue;
      this.blocks.delete(block);
      this.endBlock(scope);
    }
  }

  /** Ends all that is left, and gives an error for what went wrong outside any test and is not among `failures`. */
  endFile(failures: () => unknown[]): Error | undefined {
    this.running.forEach((test) => this.endTest(test));
    this.endBlocks(() => true);
    this.endBlock(this.file);
    this.following.stop();
    return this.takeBlockError(failures);
  }

  /** Ends all that is left, when there is nobody to report to any more. */
  abandon(): void {
    if (!this.file.ended) this.endFile(() => []);
  }

  /** As `endFile`, where the outermost scope serves later runs too. It stays, but for its violations. */
  endRun(failures: () => unknown[]): Error | undefined {
    this.endBlocks(() => true);
    this.problems.push(...this.file.violations.splice(0));
    return this.takeBlockError(failures);
  }

  private takeBlockError(failures: () => unknown[]): Error | undefined {
    const problems = this.problems.splice(0);
    return problems.length > 0
      ? state.checks!.unreportedError(problems, failures().map(messageOf))
      : undefined;
  }

  private context(): Scope | Pin | undefined {
    return this.storage?.getStore() ?? this.following.unfollowed;
  }

  private enter(scope: Scope): Storage | undefined {
    if (scope !== this.sole) this.sole = undefined;
    if (scope.kind === 'block') this.entered.add(scope);
    return this.following.storageFor(scope);
  }

  private endBlock(scope: Scope): void {
    this.entered.delete(scope);
    try {
      this.problems.push(...(state.checks?.blockProblems(scope) ?? []));
    } finally {
      scope.ended = true;
      scope.clear();
    }
  }
}

/** For the hook in which the compiler may run. It has a limit of its own. */
export const PREPARATION_TIMEOUT = 30 * 60_000;
