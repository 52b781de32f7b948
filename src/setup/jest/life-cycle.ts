import {
  applyClearAllMocks,
  applyClearSettings,
  noteComplete,
  prepareTypes,
  reportable,
  type Scope,
  Tracker,
  withNote,
} from '../tracker/index.js';
import { tagOf } from '../../core/api/helpers.js';
import { watchBody } from '../common/body.js';
import {
  addHook,
  afterRunningTest,
  type Block,
  blocksWithin,
  type Circus,
  type Hook,
  isTimeout,
  moveLast,
  type Test,
  testsWithin,
  thrownIn,
} from './circus.js';
import { type Attempt, wrapConcurrent } from './concurrent.js';
import type { JestEntry } from './handover.js';

const STARTED_EARLY =
  'This version of Jest starts concurrent tests before the beforeAll of their describe block,\nso they can miss its stubs.\n' +
  'Declare those stubs in the describe body or in the tests, or upgrade Jest.';

function replaceThrownMocks(errors: unknown[]): void {
  errors.forEach((entry, index) => {
    errors[index] = Array.isArray(entry) ? entry.with(0, reportable(entry[0])) : reportable(entry);
  });
}

/** Begins and ends scopes as Jest runs a file. */
export class JestLifeCycle {
  readonly tracker: Tracker<Block>;
  private activeBlock: Block | undefined;
  private sequential: { test: Test; scope: Scope } | undefined;
  private readonly concurrent = new Map<Test, Scope>();
  /** The `test.failing` tests whose bodies are running. */
  private readonly unfinished = new Set<Test>();
  private readonly declaredInBody = new Map<Block, number>();
  private readonly retries = new Map<Block, number>();
  private readonly invocationsSeen = new Map<Test, number>();

  /** The blocks that were running when the engine loaded, outermost first. Jest had listed their hooks, so ours do not run. */
  private openAtLoad: Block[] = [];
  private readonly path: string | undefined;
  private readonly root: Block;

  constructor(
    private readonly circus: Circus,
    private readonly expect: JestEntry['expect'],
    hasStarted: boolean,
  ) {
    this.tracker = new Tracker<Block>(
      (block) => block.parent,
      () => (circus.hasStarted ? this.activeBlock : circus.currentDescribeBlock),
    );
    this.root = circus.rootDescribeBlock;
    this.path = expect.getState().testPath;
    this.tracker.file.filePath = this.path;
    if (!hasStarted) addHook(this.root, 'beforeAll', this.endSetUpOfFile);
  }

  /** The `beforeAll` hooks may have cleared the runner's mocks. */
  private readonly endSetUpOfFile = (): void => applyClearAllMocks(this.tracker.file);

  /** To be called when all the file's hooks and tests have been declared. */
  start(): void {
    const { root, tracker } = this;
    moveLast(root, this.endSetUpOfFile);
    // Older versions run concurrent tests beside the sequential ones and the hooks of any block.
    const isConcurrent = testsWithin(root).some((test) => test.concurrent);
    tracker.file.isConcurrent = isConcurrent;
    for (const block of blocksWithin(root)) this.adopt(block, isConcurrent);
    if (this.path) prepareTypes(this.path);
    tracker.beginRun();
  }

  /** For an engine that a hook or a test has loaded. `running` is that hook or test. */
  startLate(running: Hook | Test | undefined): void {
    const tests = testsWithin(this.root);
    const isRunning = ({ status }: Test): boolean => status !== 'done';
    if (running?.type === 'test' && running.concurrent) {
      const untracked = tests.filter((test) => test.concurrent && (test === running || test.invocations > 0));
      this.tracker.isUntracked = (): boolean => untracked.some(isRunning);
    }
    this.tracker.excuse(tests.filter(({ status, concurrent }) => status === 'done' || concurrent));
    const test = this.circus.currentlyRunningTest;
    this.start();
    this.activeBlock = test?.parent ?? running?.parent;
    for (let block = this.activeBlock; block?.parent; block = block.parent) this.openAtLoad.unshift(block);
    if (!test || test.concurrent) return;
    const isInHook = running?.type === 'beforeEach' || running?.type === 'afterEach';
    this.tracker.setPhase(
      this.currentSequentialTest().scope,
      isInHook ? (running.type as 'beforeEach') : 'body',
    );
  }

  /** To be called from the file's last hook. */
  finish(): void {
    if (!this.rewindForRetry(this.root)) this.endFile();
  }

  private enter(block: Block): void {
    this.activeBlock = block;
    const isInside = (inner: Block | undefined, outer: Block): boolean =>
      inner !== undefined && (inner === outer || isInside(inner.parent, outer));
    for (let last = this.openAtLoad.at(-1); last && !isInside(block, last); last = this.openAtLoad.at(-1))
      this.tracker.endBlock(this.openAtLoad.pop()!);
  }

  private adopt(block: Block, isConcurrent: boolean): void {
    const { tracker } = this;
    this.declaredInBody.set(block, tracker.countStubs(block));
    const inTest = (phase: Scope['phase']) => (): Scope => {
      const { scope } = this.currentSequentialTest();
      tracker.setPhase(scope, phase);
      return scope;
    };
    const inBlock = (): Scope => {
      this.enter(block);
      return tracker.scopeOf(block);
    };
    for (const hook of block.hooks) {
      const { type } = hook;
      hook.fn = tracker.wrap(hook.fn, type === 'beforeEach' || type === 'afterEach' ? inTest(type) : inBlock);
    }
    for (const child of block.children) {
      if (child.type !== 'test' || !child.fn) continue;
      const inBody = (): Scope => {
        if (child.failing) this.unfinished.add(child);
        return inTest('body')();
      };
      child.fn = child.concurrent
        ? wrapConcurrent(child.fn, () => this.beginConcurrent(child))
        : tracker.wrap(
            watchBody(child.fn, (result) => this.noteBodyReturned(child, result)),
            inBody,
          );
    }
    // A block with no code of its own outside its tests has nothing to undo, and a hook would slow it down.
    const hasOwnCode = tracker.hasScope(block) || block.hooks.some(({ type }) => type.endsWith('All'));
    if (!block.parent || !(hasOwnCode || isConcurrent)) return;
    this.refuseEarlyStart(block);
    if (block.hooks.some(({ type }) => type === 'beforeAll'))
      addHook(block, 'beforeAll', () => applyClearAllMocks(tracker.scopeOf(block)));
    addHook(block, 'afterAll', () => {
      this.endTimedOutTests();
      this.activeBlock = block.parent;
      if (!this.rewindForRetry(block)) tracker.endBlock(block);
    });
  }

  /** Jest drops the error of a `test.failing`, so only whether its body has finished shows if that was a timeout. */
  private noteBodyReturned(test: Test, result: unknown): void {
    const finish = (): boolean => this.unfinished.delete(test);
    if (tagOf(result) !== 'Promise') finish();
    else if (test.failing) (result as Promise<unknown>).then(finish, finish);
    // The body of a generator has yet to run.
    if (this.sequential?.test === test && tagOf(result) !== 'Generator')
      this.tracker.noteBodyReturned(this.sequential.scope, result);
  }

  /**
   * If Jest may retry the whole block, this keeps the stubs from its `describe` body, which will not run again,
   * and drops those from its hooks. Gives whether it did.
   */
  private rewindForRetry(block: Block): boolean {
    const options = this.circus.describeRetryOptions;
    let mayRunAgain = false;
    for (let outer = block.parent; outer; outer = outer.parent)
      mayRunAgain ||= options?.get(outer) !== undefined;
    const retries = this.retries.get(block) ?? 0;
    mayRunAgain ||=
      retries < Number(options?.get(block)?.numRetries) &&
      testsWithin(block).some(({ errors }) => errors.length > 0);
    if (!mayRunAgain) return false;
    this.retries.set(block, retries + 1);
    this.tracker.dropLaterStubs(block, this.declaredInBody.get(block)!);
    return true;
  }

  private refuseEarlyStart(block: Block): void {
    if (!block.hooks.some((hook) => hook.type === 'beforeAll')) return;
    const concurrent = testsWithin(block).filter((test) => test.concurrent);
    if (concurrent.length === 0) return;

    addHook(block, 'beforeAll', () => {
      const hasStarted = concurrent.some((test) => this.invocationsSeen.has(test));
      if (hasStarted && this.tracker.countStubs(block) > this.declaredInBody.get(block)!)
        this.tracker.failFile(STARTED_EARLY);
    });
  }

  private begin(test: Test): Scope {
    this.endTimedOutTests(test);
    this.invocationsSeen.set(test, test.invocations);
    if (!test.concurrent || !this.sequential) this.enter(test.parent);
    const scope = this.tracker.beginTest(test, test.name, test.parent, test.concurrent);
    applyClearSettings(scope);
    return scope;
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
    afterRunningTest(test, () => this.endSequentialTest());
    return (this.sequential = { test, scope: this.begin(test) });
  }

  private endSequentialTest(): void {
    const { test, scope } = this.currentSequentialTest();
    this.sequential = undefined;
    const { tracker } = this;
    const { errors } = test;
    if (errors.some(isTimeout) || this.unfinished.delete(test)) tracker.noteTimeout(scope);
    if (test.failing) {
      // Jest has judged the body alone, but the end check is part of what may fail.
      const complaint = errors.findIndex((entry) => thrownIn(entry) === test.asyncError);
      if (complaint < 0) tracker.endFailedTest(scope, []);
      else if (tracker.endPassedTest(scope)) errors.splice(complaint, 1);
      return;
    }
    replaceThrownMocks(errors);
    // Jest adds some failures, such as a snapshot's, to the test only after its hooks.
    const failures = errors.length > 0 ? errors : this.expect.getState().suppressedErrors;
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

  private beginConcurrent(test: Test): Attempt {
    const { tracker } = this;
    const scope = this.begin(test);
    this.concurrent.set(test, scope);
    return {
      run: (work) => tracker.run(scope, work),
      pass(): Error | undefined {
        if (test.errors.length > 0) tracker.endTimedOutTest(scope);
        return tracker.endPassedTest(scope);
      },
      fail(thrown): unknown {
        const failure = reportable(thrown);
        const note = tracker.endFailedTest(scope, [failure]);
        return note ? withNote(failure, note) : failure;
      },
    };
  }

  /** A concurrent test that times out never reaches the end of its wrapper, or does so too late. */
  private endTimedOutTests(restarted?: Test): void {
    for (const [test, scope] of this.concurrent) {
      const isOver =
        test.errors.length > 0 || (test.failing && test.status === 'done' && test.invocations === 1);
      if (isOver || test === restarted) this.tracker.endTimedOutTest(scope);
      if (scope.ended) this.concurrent.delete(test);
    }
  }

  private endFile(): void {
    const { rootDescribeBlock, unhandledErrors } = this.circus;
    replaceThrownMocks(unhandledErrors);
    for (const test of testsWithin(rootDescribeBlock)) replaceThrownMocks(test.errors);
    const failures = (): unknown[] =>
      [...testsWithin(rootDescribeBlock).flatMap((test) => test.errors), ...unhandledErrors].map(thrownIn);
    const passed = testsWithin(rootDescribeBlock).filter(
      ({ status, errors, failing }) => status === 'done' && errors.length === 0 && !failing,
    );
    const unchecked = this.tracker.uncheckedError(passed, ({ name }) => name);
    const error = this.tracker.endFile(failures);
    if (unchecked) throw unchecked;
    if (error) throw error;
    const hasRun = ({ status, failing }: Test): boolean =>
      status === 'todo' || (status === 'done' && !failing);
    noteComplete(
      this.path,
      passed.length,
      () => failures().length === 0 && testsWithin(rootDescribeBlock).every(hasRun),
    );
  }
}
