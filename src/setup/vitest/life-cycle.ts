import {
  applyClearAllMocks,
  applyClearSettings,
  messageOf,
  noteComplete,
  prepareTypes,
  printNotice,
  type Scope,
  type ScopeOverride,
  Tracker,
  withNote,
  WorkerScope,
} from '../tracker/index.js';
import { type AnyFunction, shared, tagOf } from '../../core/api/helpers.js';
import { PREPARATION_TIMEOUT } from '../common/handover.js';
import type { FixtureRun, Listener, VitestEntry } from './handover.js';
import {
  afterFile,
  afterFixtures,
  type Context,
  type Internals,
  isFailing,
  type Suite,
  suitesWithin,
  type Test,
  testsWithin,
} from './internals.js';

interface Attempt {
  test: Test;
  /** The errors of earlier attempts stay on the result. */
  earlierErrors: number;
  /** How many of its `beforeEach` hooks are running. They may run in parallel. */
  settingUp: number;
}

/** What outlives a file where files are not isolated. */
const worker = shared('vitest worker', () => ({ fixtures: new WorkerScope() }));

function deepestRunning(suite: Suite): Suite {
  const inner = suite.tasks.find((task) => task.type === 'suite' && task.result?.state === 'run');
  return inner ? deepestRunning(inner as Suite) : suite;
}

function runsBesideSiblings(suite: Suite): boolean {
  const siblings = suite === suite.file ? [] : (suite.suite ?? suite.file).tasks;
  return suite.concurrent === true && siblings.some((other) => other !== suite && other.concurrent);
}

/** A test with `{ concurrent: false }` still runs beside the tests of other concurrent suites. */
function mayOverlap(test: Test): boolean {
  for (let { suite } = test; suite; suite = suite.suite) if (runsBesideSiblings(suite)) return true;
  return test.concurrent === true;
}

/**
 * Begins and ends scopes as Vitest runs a file. Its hooks go straight into Vitest's lists, since
 * hooks that are declared the public way would set up the user's automatic fixtures too early.
 */
export class VitestLifeCycle implements Listener {
  readonly tracker: Tracker<Suite>;
  private readonly attempts = new Map<Scope, Attempt>();
  private readonly scopes = new Map<Test, Scope>();
  /** The suites whose hooks or tests have begun to run, and whose scopes have not been ended. Inner ones come later. */
  private readonly entered = new Set<Suite>();

  constructor(
    private readonly internals: Internals,
    private readonly file: Suite,
  ) {
    this.tracker = new Tracker<Suite>(
      (suite) => (suite === file ? undefined : (suite.suite ?? file)),
      () => (file.result ? this.runningSuite() : internals.getCurrentSuite().suite),
      worker.fixtures.scope,
    );
    this.tracker.file.filePath = file.filepath;
  }

  private runningSuite(): Suite {
    return deepestRunning([...this.entered].findLast(({ result }) => result?.state === 'run') ?? this.file);
  }

  start(): void {
    prepareTypes(this.file.filepath!);
    afterFile(this.file, () => this.endFile());
    const hooks = this.internals.getHooks(this.file);

    for (const suite of suitesWithin(this.file)) {
      if (runsBesideSiblings(suite)) this.tracker.scopeOf(suite).isConcurrent = true;
      this.wrapBlockHooks(suite);
      this.wrapEachHooks(suite);
      if (!hooks.aroundEach) this.wrapBodies(suite);
    }
    // If a hook has loaded the engine, Vitest is going through this list, and would run that hook again after an `unshift`.
    hooks.beforeEach = [...hooks.beforeEach];
    if (hooks.aroundEach) hooks.aroundEach = [...hooks.aroundEach];
    // Settings such as `clearMocks` act inside `aroundEach` hooks, just before the first `beforeEach`.
    hooks.beforeEach.unshift(({ task }: Context) => applyClearSettings(this.scopeOf(task)));
    // Fixtures and other clean-ups follow the `afterEach` hooks, also where the user has none.
    hooks.afterEach.push(({ task }: Context) => this.tracker.setPhase(this.scopeOf(task), 'afterEach'));
    if (hooks.aroundEach)
      hooks.aroundEach.unshift((run: () => Promise<void>, { task }: Context) => this.around(run, task));
    else {
      hooks.beforeEach.unshift((context: Context) => {
        const scope = this.begin(context.task);
        context.onTestFinished(() => this.endOrThrow(scope), PREPARATION_TIMEOUT);
      });
    }
    this.tracker.beginRun();
  }

  /** For an engine that a hook, a test or this fixture has loaded. */
  startLate({ lastFixture: fixture, lastBegun }: VitestEntry): void {
    const started = testsWithin(this.file).filter(({ result }) => result);
    const isRunning = ({ result }: Test): boolean => result.state !== 'skip' && result.duration === undefined;
    const untracked = started.filter((test) => isRunning(test) && mayOverlap(test));
    if (untracked.length > 0) this.tracker.isUntracked = (): boolean => untracked.some(isRunning);
    const running = untracked.length > 0 ? [] : started.filter(isRunning);
    this.tracker.excuse(started.filter((test) => !running.includes(test)));
    this.start();
    this.enter(this.runningSuite());
    for (const test of running) {
      const scope = this.begin(test);
      if (test !== lastBegun) this.tracker.setPhase(scope, 'beforeEach');
      // The engine may have been loaded by an `onTestFinished` callback, which cannot add another.
      afterFixtures(test, () => this.end(scope, false));
    }
    if (fixture?.isBusy) this.tracker.overrideAll(this.overrideFor(fixture));
  }

  finish(): void {
    // A benchmark runs no hooks and asserts nothing, so there is nothing to check in it.
    const passed = testsWithin(this.file).filter(
      ({ result, fails, meta }) => result?.state === 'pass' && !fails && !meta.benchmark,
    );
    const error = this.tracker.uncheckedError(passed, ({ name }) => name);
    if (error) throw error;
  }

  beginBody(): (result: unknown) => void {
    const scope = this.tracker.knownScope();
    if (!scope) return () => undefined;
    if (scope.phase === 'beforeEach') this.tracker.setPhase(scope, 'body');
    return (result) => this.tracker.noteBodyReturned(scope, result);
  }

  private overrideFor(run: FixtureRun): ScopeOverride {
    const scope = run.lifetime === 'file' ? this.tracker.file : worker.fixtures.scope;
    return {
      kind: 'override',
      get scope(): Scope | undefined {
        return run.isBusy ? scope : undefined;
      },
    };
  }

  setUpFixture<T>(run: FixtureRun, setUp: () => T): T {
    return this.tracker.runOverridden(this.overrideFor(run), setUp);
  }

  tearDownFixture(run: FixtureRun): void {
    this.tracker.overrideAll(this.overrideFor(run));
  }

  endWorkerFixture(isLast: boolean): void {
    const error = worker.fixtures.check(isLast);
    if (!error) return;
    // From 4 on, Vitest has settled the outcome of the run by now, and drops what a teardown throws (`PoolRunner.stop`).
    printNotice(`mockwright: A worker fixture's teardown failed.\n${error.message}`);
    throw error;
  }

  private endFile(): Error | undefined {
    const tasks = (): (Suite | Test)[] => [
      this.file,
      ...suitesWithin(this.file).flatMap((suite) => suite.tasks),
    ];
    const error = this.tracker.endFile(() => tasks().flatMap((task) => task.result?.errors ?? []));
    const hasPassed = (task: Suite | Test): boolean =>
      task.type === 'test'
        ? task.mode === 'todo' || (task.result?.state === 'pass' && !task.fails)
        : task.result?.state !== 'fail';
    noteComplete(this.file.filepath, testsWithin(this.file).length, () => !error && tasks().every(hasPassed));
    return error;
  }

  isReportingFailure(): boolean {
    const attempt = this.attempts.get(this.tracker.currentScope());
    return attempt ? isFailing(attempt.test) : suitesWithin(this.file).some(isFailing);
  }

  contextOf(scope: Scope): Context | undefined {
    return this.attempts.get(scope)?.test.context;
  }

  private wrapBlockHooks(suite: Suite): void {
    const { beforeAll, afterAll, aroundAll = [] } = this.internals.getHooks(suite);
    const inBlock = (): Scope => {
      this.enter(suite);
      return this.tracker.scopeOf(suite);
    };
    for (const hooks of suite === this.file ? [afterAll] : [aroundAll, beforeAll, afterAll]) {
      hooks.forEach((hook, index) => (hooks[index] = this.tracker.wrap(hook, inBlock)));
    }
    // Those hooks may have cleared the runner's mocks.
    if (beforeAll.length > 0) beforeAll.push(() => applyClearAllMocks(this.tracker.scopeOf(suite)));
  }

  private scopeOf(test: Test): Scope {
    return this.scopes.get(test) ?? this.tracker.currentScope();
  }

  private wrapEachHooks(suite: Suite): void {
    const all = this.internals.getHooks(suite);
    for (const phase of ['beforeEach', 'afterEach'] as const) {
      const inItsTest: ProxyHandler<AnyFunction> = {
        apply: (hook, _receiver, args: [Context]) => {
          const scope = this.scopeOf(args[0].task);
          this.tracker.setPhase(scope, phase);
          const result = this.tracker.run(scope, (): unknown => hook(...args));
          if (phase === 'beforeEach') this.leaveSetUpAfter(result, scope);
          return result;
        },
      };
      all[phase].forEach((hook, index) => (all[phase][index] = new Proxy(hook, inItsTest)));
    }
  }

  /** A test's fixtures are set up before its body, but what they stub is the test's own and no default from `beforeEach`. */
  private leaveSetUpAfter(hookResult: unknown, scope: Scope): void {
    const attempt = this.attempts.get(scope);
    if (!attempt) return;
    attempt.settingUp++;
    const leave = (): void => {
      if (--attempt.settingUp === 0 && scope.phase === 'beforeEach') this.tracker.setPhase(scope, 'body');
    };
    if (tagOf(hookResult) === 'Promise') (hookResult as Promise<unknown>).then(leave, leave);
    else leave();
  }

  private wrapBodies(suite: Suite): void {
    const { internals, tracker } = this;
    for (const test of suite.tasks.filter((task) => task.type === 'test')) {
      const body = internals.getFn?.(test);
      const wrapped = body && tracker.wrap(body, () => this.scopeOf(test));
      if (wrapped) internals.setFn?.(test, wrapped);
    }
  }

  /**
   * Ends the blocks that Vitest has finished, before the next hook or test. An `afterAll` of ours would be skipped
   * if one of the user's threw.
   */
  private enter(suite: Suite | undefined): void {
    for (const other of [...this.entered].reverse()) {
      if (other.result?.state === 'run') continue;
      this.entered.delete(other);
      this.tracker.endBlock(other);
    }
    const add = (inner: Suite | undefined): unknown => inner && (add(inner.suite), this.entered.add(inner));
    if (suite !== this.file) add(suite);
  }

  /** Not `async`, which would add a frame to the stack of the user's failures. */
  private around(run: () => Promise<void>, test: Test): Promise<void> {
    const scope = this.begin(test);
    return this.tracker
      .wrap(run, () => scope)()
      .then(() => {
        // A test that is still at `run` was kept from starting by one of the user's `aroundEach` hooks.
        const neverRan = test.result.state === 'run';
        if (this.countAroundHooks(test.suite) > 1) afterFixtures(test, () => this.end(scope, neverRan));
        else this.endOrThrow(scope, neverRan);
      });
  }

  /** How many `aroundEach` hooks a test of the suite has, ours included. */
  private countAroundHooks(suite: Suite | undefined): number {
    const own = this.internals.getHooks(suite ?? this.file).aroundEach?.length ?? 0;
    return own + (suite && suite !== this.file ? this.countAroundHooks(suite.suite) : 0);
  }

  private begin(test: Test): Scope {
    this.enter(test.suite);
    const scope = this.tracker.beginTest(test, test.name, test.suite, mayOverlap(test));
    this.attempts.set(scope, { test, earlierErrors: test.result.errors?.length ?? 0, settingUp: 0 });
    this.scopes.set(test, scope);
    return scope;
  }

  private endOrThrow(scope: Scope, neverRan = false): void {
    const error = this.end(scope, neverRan);
    if (error) throw error;
  }

  /** Gives the error that the test must fail with after all, if any. */
  private end(scope: Scope, neverRan: boolean): Error | undefined {
    const { test, earlierErrors } = this.attempts.get(scope)!;
    this.attempts.delete(scope);
    this.scopes.delete(test);
    const { state, pending, errors = [] } = test.result;
    if (pending || state === 'skip') return void this.tracker.endTest(scope);
    const failures = errors.slice(earlierErrors);
    if (failures.length === 0 && !neverRan) return this.tracker.endPassedTest(scope);
    if (test.context.signal.aborted) this.tracker.noteTimeout(scope);
    // A matcher's `expected` and `actual` are for editors. Its message has the difference already.
    const text = scope.problems.failedCheck?.text;
    for (const failure of failures)
      if (text && messageOf(failure).includes(text)) Reflect.deleteProperty(failure as object, 'diff');
    const note = this.tracker.endFailedTest(scope, failures);
    if (note && failures.length > 0) errors[earlierErrors] = withNote(failures[0], note);
    return undefined;
  }
}
