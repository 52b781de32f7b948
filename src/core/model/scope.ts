import { tick } from './invocation.js';
import type { Member, Mock } from './member.js';
import type { Options } from './options.js';
import { ScopeData, type Stubs } from './scope-data.js';

/**
 * Owns expectations, a log and all else that must not outlive a test or a block. Mocks hold none
 * of this themselves, which is what keeps concurrent tests apart and makes clearing complete.
 * A `manual` scope stands in for every test when there is no adapter.
 */
export class Scope extends ScopeData {
  /** The time at which it began. */
  readonly order = tick();
  ended = false;
  failed = false;
  timedOut = false;
  isConcurrent = false;
  /** On a block: whether one of its tests has ended, and the next has not begun. */
  isBetweenTests = false;
  /** Which part of a test is running, as far as the adapter can tell. */
  phase: 'beforeEach' | 'body' | 'afterEach' = 'body';
  /** How many of the test's hooks and bodies have begun. It tells the stubs of one hook from those of the next. */
  stage = 0;
  /** Only on the scope of one test file. Under Mocha all files share a process, so there are scopes further out. */
  filePath: string | undefined = undefined;
  /**
   * Whether the scope holds what Vitest's worker fixtures keep from file to file. It lies around the files'
   * scopes, but never counts as the outermost.
   */
  isWorker = false;

  /** Between the return of a test's body and its next hook: the promise that the body gave, or else `true`. */
  afterBody: PromiseLike<unknown> | true | undefined = undefined;
  /** On a test that has ended: its stubs, if some of them may forbid a call. */
  lastStubs: Stubs | undefined = undefined;
  private restorers: (() => void)[] | undefined = undefined;

  constructor(
    readonly kind: 'test' | 'block' | 'manual',
    readonly name: string,
    public parent: Scope | undefined,
  ) {
    super();
  }

  /**
   * As an async context, a scope is a property of promises. A runner that prints such a promise would print the
   * whole scope.
   */
  toJSON(): string {
    return this.name;
  }

  atEnd(work: () => void): void {
    (this.restorers ??= []).push(work);
  }

  /** Undoes what reaches outside the scope: patched objects and timers. */
  release(): void {
    const { restorers, log } = this;
    log.waiters?.forEach((waiter) => waiter.cancel());
    this.restorers = log.waiters = undefined;
    restorers?.reverse().forEach((restore) => restore());
  }

  clear(): void {
    this.release();
    if (this.ended && this.stubs.limits) this.lastStubs = this.stubs;
    Object.assign(this, new ScopeData());
  }
}

export function outermostScope(scope: Scope): Scope {
  return scope.parent && !scope.parent.isWorker ? outermostScope(scope.parent) : scope;
}

export function fileScopeOf(scope: Scope): Scope {
  return scope.parent && scope.filePath === undefined && !scope.parent.isWorker
    ? fileScopeOf(scope.parent)
    : scope;
}

/** A mock's options as seen from `scope`. None for a spy that only other tests or blocks hold. */
export function optionsIn(scope: Scope, mock: Mock): Options | undefined {
  if (!mock.hasScopedOptions) return mock.options;
  for (let holder: Scope | undefined = scope; holder; holder = holder.parent) {
    const options = holder.values.options?.get(mock);
    if (options) return options;
  }
  return mock.options;
}

export function setOptionsIn(scope: Scope, mock: Mock, options: Options): void {
  mock.hasScopedOptions = true;
  (scope.values.options ??= new Map()).set(mock, options);
}

export function assignIn(scope: Scope, member: Member, value: unknown): void {
  (scope.values.assigned ??= new Map()).set(member, value);
}

/** The scope and those around it, innermost first. */
export function scopesAround(scope: Scope | undefined): Scope[] {
  return scope ? [scope, ...scopesAround(scope.parent)] : [];
}
