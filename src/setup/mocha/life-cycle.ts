import { noteComplete, prepareTypes, type Scope, Tracker, withNote } from '../tracker/index.js';
import { isObject } from '../../core/api/helpers.js';
import { watchBody } from '../common/body.js';
import { type Block, Files, PROCESS } from './files.js';
import {
  countTests,
  isTimeout,
  type Listener,
  type Runnable,
  type Runner,
  standInHook,
  type Suite,
  type Test,
  wrapBlockFunctions,
} from './internals.js';

interface Attempt {
  test: Test;
  scope: Scope;
  /** The kind of hook that Mocha runs next. */
  phase: 'beforeEach' | 'afterEach';
  /** Mocha reports a test before its `afterEach` hooks run. These events wait for the check that follows those. */
  held: { event: string; send: () => void }[];
}

/** Begins and ends scopes as Mocha loads files and runs them. */
export class MochaLifeCycle implements Listener {
  readonly tracker = new Tracker<Block>(
    (block) => this.parentOf(block),
    () => this.activeBlock(),
  );
  private files: Files | undefined = undefined;
  /** The suites whose bodies are being collected, or that are running. */
  private readonly open: Suite[] = [];
  private attempt: Attempt | undefined = undefined;
  private failures: unknown[] = [];
  /** For each file, how many tests it has, and how many have passed. They are counted as it loads, since `.only` later removes some. */
  private readonly counts = new Map<string, { tests: number; passed: number }>();

  beginFile(root: Suite, path: string | undefined): void {
    if (this.files?.root !== root) this.files = new Files(root);
    if (path) this.tracker.scopeOf(this.files.begin(path)).filePath = path;
    wrapBlockFunctions((suite, body) => {
      this.open.push(suite);
      try {
        return body();
      } finally {
        this.open.pop();
      }
    });
  }

  endFile(): void {
    const { files } = this;
    if (!files?.loading) return;
    const { path } = files.loading;
    this.counts.set(path, { tests: countTests(files.root, path), passed: 0 });
    prepareTypes(path);
    const setUpFile = files.end();
    if (setUpFile) this.tracker.moveAround(setUpFile, files.root);
  }

  beginHooks({ test }: Runner, phase: 'beforeEach' | 'afterEach'): void {
    if (phase === 'beforeEach' && test && this.files) {
      this.files.switchTo(this.files.fileOf(test));
      const scope = this.tracker.beginTest(test, test.title, this.files.blockAround(test), false);
      this.attempt = { test, scope, phase, held: [] };
    }
    if (this.attempt) this.attempt.phase = phase;
  }

  run(runnable: Runnable, proceed: () => unknown): unknown {
    const { attempt, files, tracker } = this;
    if (attempt) tracker.setPhase(attempt.scope, runnable === attempt.test ? 'body' : attempt.phase);
    if (runnable === attempt?.test && attempt.test.fn)
      attempt.test.fn = watchBody(attempt.test.fn, (result) =>
        tracker.noteBodyReturned(attempt.scope, result),
      );
    if (!attempt) files?.switchTo(runnable.parent === files.root ? undefined : files.fileOf(runnable.parent));
    return tracker.run(attempt?.scope ?? tracker.scopeOf(files?.blockAround(runnable)), proceed);
  }

  fail(runnable: Runnable, error: unknown): unknown {
    this.failures.push(error);
    const { attempt } = this;
    // Mocha's own signal for a skip, or a failure outside any test.
    if (!attempt || attempt.scope.failed || !isObject(error)) return error;
    if (isTimeout(error)) this.tracker.noteTimeout(attempt.scope);
    const isOwn = runnable === attempt.test || runnable.type === 'hook';
    const note = this.tracker.noteFailure(attempt.scope, [error]);
    return isOwn && note ? withNote(error, note) : error;
  }

  emit(runner: Runner, event: string, subject: unknown, proceed: () => boolean): boolean {
    const { attempt } = this;
    if (
      attempt &&
      subject === attempt.test &&
      this.tracker.hasSeenMocks &&
      (event === 'pass' || (event === 'test end' && attempt.held.length > 0))
    ) {
      return attempt.held.push({ event, send: proceed }) > 0;
    }
    if (event === 'suite') this.open.push(subject as Suite);
    else if (event === 'suite end') this.endSuite(runner, subject as Suite);
    else if (event === 'end') this.endTest(runner);
    return proceed();
  }

  endTest(runner: Runner): void {
    const { attempt, tracker } = this;
    if (!attempt) return;
    this.attempt = undefined;
    const { test, scope, held } = attempt;
    const count = this.counts.get(test.file ?? '');
    let error: Error | undefined;
    if (test.state === 'passed' && !scope.failed) error = tracker.endPassedTest(scope);
    else tracker.endFailedTest(scope, []);
    if (error) runner.fail(test, error);
    else if (test.state === 'passed' && count) count.passed++;
    for (const { event, send } of held) if (event !== 'pass' || test.state === 'passed') send();
  }

  private endSuite(runner: Runner, suite: Suite): void {
    this.endTest(runner);
    this.open.pop();
    if (suite.parent) return this.tracker.endBlock(suite);
    this.files?.switchTo(undefined);
    const error = this.tracker.endRun(() => this.failures);
    this.noteCompleteFiles(error !== undefined);
    this.failures = [];
    if (error) runner.fail(standInHook(suite), error);
  }

  /** What lies outside any file with tests serves them all, so it is complete only if they all are. */
  private noteCompleteFiles(hasFailedOutside: boolean): void {
    const { counts, files } = this;
    const isWhole = (): boolean =>
      !hasFailedOutside &&
      this.failures.length === 0 &&
      [...counts.values()].every(({ tests, passed }) => passed === tests);
    for (const [file, { tests, passed }] of counts)
      noteComplete(file, tests, () => (files?.fileOf({ file }) ? passed === tests : isWhole()));
    noteComplete('', 0, isWhole);
    counts.clear();
  }

  private parentOf(block: Block): Block | undefined {
    if (block === PROCESS) return undefined;
    return 'path' in block ? this.files?.root : (this.files?.blockAround(block) ?? PROCESS);
  }

  private activeBlock(): Block | undefined {
    const suite = this.open.at(-1);
    return suite?.parent ? suite : this.files?.topLevelBlock();
  }
}
