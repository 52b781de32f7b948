import type { AnyFunction } from '../core/base/values.js';
import type { Scope } from '../core/model/scope.js';
import { withNote } from './failure.js';
import { Tracker } from './tracker.js';
import { suitesWithin, type Context, type Internals, type Suite, type Test } from './vitest-internals.js';

interface Attempt {
  test: Test;
  /** The errors of earlier attempts stay on the result. */
  earlierErrors: number;
}

function deepestRunning(suite: Suite): Suite {
  const inner = suite.tasks.find((task) => task.type === 'suite' && task.result?.state === 'run');
  return inner ? deepestRunning(inner as Suite) : suite;
}

/**
 * Begins and ends scopes as Vitest runs a file. Its hooks go straight into Vitest's lists, since
 * hooks that are declared the public way would set up the user's automatic fixtures too early.
 */
export class VitestLifeCycle {
  readonly tracker: Tracker<Suite>;
  private readonly attempts = new Map<Scope, Attempt>();
  private readonly scopes = new Map<Test, Scope>();

  constructor(
    private readonly internals: Internals,
    private readonly file: Suite,
  ) {
    this.tracker = new Tracker<Suite>(
      (suite) => (suite === file ? undefined : (suite.suite ?? file)),
      () => (file.result ? deepestRunning(file) : internals.getCurrentSuite().suite),
    );
  }

  /** To be called from a `beforeAll` of the file, when all its hooks and tests have been declared. */
  start(): void {
    const hooks = this.internals.getHooks(this.file);
    for (const suite of suitesWithin(this.file)) {
      this.wrapBlockHooks(suite);
      if (!hooks.aroundEach) this.wrapTests(suite);
    }
    if (hooks.aroundEach)
      hooks.aroundEach.unshift((run: () => Promise<void>, { task }: Context) => this.around(run, task));
    else {
      hooks.beforeEach.unshift((context: Context) => {
        const scope = this.begin(context.task);
        context.onTestFinished(() => this.end(scope));
      });
    }
  }

  endFile(): Error | undefined {
    const tasks = (): (Suite | Test)[] => [
      this.file,
      ...suitesWithin(this.file).flatMap((suite) => suite.tasks),
    ];
    return this.tracker.endFile(() => tasks().flatMap((task) => task.result?.errors ?? []));
  }

  contextOf(scope: Scope): Context | undefined {
    return this.attempts.get(scope)?.test.context;
  }

  private wrapBlockHooks(suite: Suite): void {
    const { beforeAll, afterAll } = this.internals.getHooks(suite);
    const inBlock = (): Scope => {
      this.endFinishedBlocks();
      return this.tracker.scopeOf(suite);
    };
    for (const hooks of suite === this.file ? [afterAll] : [beforeAll, afterAll]) {
      hooks.forEach((hook, index) => (hooks[index] = this.tracker.wrap(hook, inBlock)));
    }
  }

  private wrapTests(suite: Suite): void {
    const { internals, tracker } = this;
    const { beforeEach, afterEach } = internals.getHooks(suite);
    const scopeOf = (test: Test): Scope => this.scopes.get(test) ?? tracker.currentScope();
    const inItsTest: ProxyHandler<AnyFunction> = {
      apply: (hook, _receiver, args: [Context]) =>
        tracker.run(scopeOf(args[0].task), (): unknown => hook(...args)),
    };
    for (const hooks of [beforeEach, afterEach]) {
      hooks.forEach((hook, index) => (hooks[index] = new Proxy(hook, inItsTest)));
    }
    for (const test of suite.tasks.filter((task) => task.type === 'test')) {
      const body = internals.getFn!(test);
      if (body)
        internals.setFn!(
          test,
          tracker.wrap(body, () => scopeOf(test)),
        );
    }
  }

  /** A hook of ours at a block's end would be skipped if one of the user's threw, so this runs before whatever comes next. */
  private endFinishedBlocks(): void {
    this.tracker.endBlocks(({ result }) => result !== undefined && result.state !== 'run');
  }

  /** Not `async`, which would add a frame to the stack of the user's failures. */
  private around(run: () => Promise<void>, test: Test): Promise<void> {
    const scope = this.begin(test);
    // A test that is still at `run` was kept from starting by one of the user's `aroundEach` hooks.
    return this.tracker
      .wrap(run, () => scope)()
      .then(() => this.end(scope, test.result.state === 'run'));
  }

  private begin(test: Test): Scope {
    this.endFinishedBlocks();
    const scope = this.tracker.beginTest(test.name, test.suite, test.concurrent === true);
    this.attempts.set(scope, { test, earlierErrors: test.result.errors?.length ?? 0 });
    this.scopes.set(test, scope);
    return scope;
  }

  private end(scope: Scope, neverRan = false): void {
    const { test, earlierErrors } = this.attempts.get(scope)!;
    this.attempts.delete(scope);
    this.scopes.delete(test);
    const { state, pending, errors = [] } = test.result;
    if (pending || state === 'skip') return this.tracker.endTest(scope);
    const failures = errors.slice(earlierErrors);
    if (failures.length === 0 && !neverRan) {
      const error = this.tracker.endPassedTest(scope);
      if (error) throw error;
      return;
    }
    const note = this.tracker.endFailedTest(scope, failures);
    if (note && failures.length > 0) errors[earlierErrors] = withNote(failures[0], note);
  }
}
