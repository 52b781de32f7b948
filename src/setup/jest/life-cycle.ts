import { misuse } from '../../core/base/errors.js';
import { tagOf, type AnyFunction } from '../../core/base/values.js';
import type { Scope } from '../../core/model/scope.js';
import { warnOnce } from '../../core/model/state.js';
import { withNote } from '../common/failure.js';
import { Tracker } from '../common/tracker.js';
import {
  addHook,
  blocksWithin,
  moveLast,
  testsWithin,
  thrownIn,
  type Block,
  type Circus,
  type Test,
} from './circus.js';

export interface JestHooks {
  beforeAll(hook: () => void): void;
  afterEach(hook: () => void): void;
  afterAll(hook: () => void): void;
}

const STARTED_EARLY =
  'This version of Jest starts concurrent tests before the beforeAll of their describe block, so they can miss its stubs.\n' +
  'Declare those stubs in the describe body or in the tests, or upgrade Jest.';

/** The body starts from a promise, so that no frame of ours is on the stack of the user's failures. */
function runToEnd(body: AnyFunction, context: unknown): Promise<unknown> {
  if (tagOf(body) === 'GeneratorFunction') {
    return Promise.reject(misuse('A concurrent test cannot be a generator. Make it an async function.'));
  }
  if (body.length === 0) return Promise.resolve().then(body.bind(context));
  return new Promise<void>((resolve, reject) => {
    const done = (reason?: Error): void => (reason ? reject(reason) : resolve());
    Promise.resolve().then(body.bind(context, done)).catch(reject);
  });
}

/** Begins and ends scopes as Jest runs a file. */
export class JestLifeCycle {
  readonly tracker: Tracker<Block>;
  private activeBlock: Block | undefined;
  private sequential: { test: Test; scope: Scope } | undefined;
  private readonly concurrent = new Map<Test, Scope>();
  private readonly invocationsSeen = new Map<Test, number>();

  constructor(
    private readonly circus: Circus,
    /** Failures that Jest adds to the test only after its hooks, such as a snapshot's. */
    private readonly suppressedErrors: () => unknown[],
  ) {
    this.tracker = new Tracker<Block>(
      (block) => block.parent,
      () => (circus.hasStarted ? this.activeBlock : circus.currentDescribeBlock),
    );
  }

  register(hooks: JestHooks): void {
    const root = this.circus.rootDescribeBlock;
    const endTest = (): void => this.endSequentialTest();
    const endFile = (): void => this.endFile();
    hooks.afterEach(endTest);
    hooks.afterAll(endFile);
    // Only now have all the file's hooks and tests been declared.
    hooks.beforeAll(() => {
      moveLast(root, endTest);
      moveLast(root, endFile);
      blocksWithin(root).forEach((block) => this.adopt(block, [endTest, endFile]));
    });
  }

  private adopt(block: Block, ours: AnyFunction[]): void {
    const { tracker } = this;
    const inTest = (phase: Scope['phase']) => (): Scope => {
      const { scope } = this.currentSequentialTest();
      scope.phase = phase;
      return scope;
    };
    const inBlock = (): Scope => {
      this.activeBlock = block;
      return tracker.scopeOf(block);
    };
    for (const hook of block.hooks) {
      if (ours.includes(hook.fn)) continue;
      const { type } = hook;
      hook.fn = tracker.wrap(hook.fn, type === 'beforeEach' || type === 'afterEach' ? inTest(type) : inBlock);
    }
    for (const child of block.children) {
      if (child.type === 'test' && child.fn)
        child.fn = child.concurrent
          ? this.wrapConcurrent(child, child.fn)
          : tracker.wrap(child.fn, inTest('body'));
    }
    if (!block.parent) return;
    this.warnOfEarlyStart(block);
    addHook(block, 'afterAll', () => {
      this.endTimedOutTests();
      tracker.endBlocks((other) => other === block);
      this.activeBlock = block.parent;
    });
  }

  private warnOfEarlyStart(block: Block): void {
    if (!block.hooks.some((hook) => hook.type === 'beforeAll')) return;
    const concurrent = testsWithin(block).filter((test) => test.concurrent);
    if (concurrent.length === 0) return;
    const countStubs = (): number => this.tracker.scopeOf(block).expectations.length;
    const declaredInBody = countStubs();
    addHook(block, 'beforeAll', () => {
      const hasStarted = concurrent.some((test) => this.invocationsSeen.has(test));
      if (hasStarted && countStubs() > declaredInBody) warnOnce(STARTED_EARLY);
    });
  }

  private begin(test: Test): Scope {
    this.endTimedOutTests(test);
    this.invocationsSeen.set(test, test.invocations);
    if (!test.concurrent || !this.sequential) this.activeBlock = test.parent;
    return this.tracker.beginTest(test.name, test.parent, test.concurrent);
  }

  /** Begins the test at whichever of its hooks comes first. */
  private currentSequentialTest(): { test: Test; scope: Scope } {
    if (this.sequential) return this.sequential;
    const { currentlyRunningTest: reported, rootDescribeBlock } = this.circus;
    // Jest 30.0 lets concurrent tests overwrite its record of the running test.
    const hasJustStarted = (test: Test): boolean =>
      !test.concurrent &&
      test.status !== 'skip' &&
      test.status !== 'todo' &&
      test.invocations > (this.invocationsSeen.get(test) ?? 0);
    const test =
      reported && !reported.concurrent ? reported : testsWithin(rootDescribeBlock).find(hasJustStarted)!;
    return (this.sequential = { test, scope: this.begin(test) });
  }

  private endSequentialTest(): void {
    const { test, scope } = this.currentSequentialTest();
    this.sequential = undefined;
    const { tracker } = this;
    const { errors } = test;
    if (test.failing) {
      // Jest has judged the body alone, but the end check is part of what may fail.
      const complaint = errors.findIndex((entry) => thrownIn(entry) === test.asyncError);
      if (complaint < 0) tracker.endFailedTest(scope, []);
      else if (tracker.endPassedTest(scope)) errors.splice(complaint, 1);
      return;
    }
    const failures = errors.length > 0 ? errors : this.suppressedErrors();
    if (failures.length > 0) {
      const note = tracker.endFailedTest(scope, failures.map(thrownIn));
      const [first] = failures;
      if (note)
        failures[0] = Array.isArray(first) ? [withNote(first[0], note), first[1]] : withNote(first, note);
      return;
    }
    const error = tracker.endPassedTest(scope);
    if (error) throw error;
  }

  /** Jest runs no hooks around a concurrent test, so its check becomes part of its body. */
  private wrapConcurrent(test: Test, body: AnyFunction): AnyFunction {
    const { tracker, concurrent } = this;
    const begin = (): Scope => this.begin(test);
    return function (this: unknown): Promise<void> {
      const scope = begin();
      concurrent.set(test, scope);
      return tracker
        .run(scope, () => runToEnd(body, this))
        .then(
          () => {
            const error = tracker.endPassedTest(scope);
            if (error) throw error;
          },
          (failure: unknown) => {
            const note = tracker.endFailedTest(scope, [failure]);
            throw note ? withNote(failure, note) : failure;
          },
        );
    };
  }

  /** A concurrent test that times out never reaches the end of its wrapper, or does so too late. */
  private endTimedOutTests(restarted?: Test): void {
    for (const [test, scope] of this.concurrent) {
      if (test.errors.length > 0 || test === restarted) this.tracker.endTimedOutTest(scope);
      if (scope.ended) this.concurrent.delete(test);
    }
  }

  private endFile(): void {
    const { rootDescribeBlock, unhandledErrors } = this.circus;
    const failures = (): unknown[] =>
      [...testsWithin(rootDescribeBlock).flatMap((test) => test.errors), ...unhandledErrors].map(thrownIn);
    const error = this.tracker.endFile(failures);
    if (error) throw error;
  }
}
