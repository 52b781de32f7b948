import type { AsyncContext } from '../../core/model/runner.js';
import type { Scope } from '../../core/model/scope.js';
import { state } from '../../core/model/state.js';
import { countResources, isContextCostly, isServing } from '../../host/async-work.js';
import { createAsyncContext } from '../../host/node.js';

/** While it has a scope, the code in its context belongs there, even if a test has started that code. */
export interface Pin {
  readonly kind: 'pin';
  scope: Scope | undefined;
}

export type Storage = AsyncContext<Scope | Pin>;

/** Following this many promises costs a few milliseconds. */
const FOLLOWED_PER_TEST = 20_000;

function seesSharedMocks({ parent }: Scope): boolean {
  return parent !== undefined && (parent.ownsMocks || seesSharedMocks(parent));
}

/**
 * Decides which code runs in an async context, since that makes every promise about three times as slow.
 * A test that runs alone needs one only if it fails and its work goes on. So one such test at a time
 * may do without: all after it then get a context, and code that has none is taken for its work.
 */
export class Following {
  readonly storage: Storage | undefined = createAsyncContext();
  /** The test that code with no context belongs to. */
  unfollowed: Scope | undefined = undefined;
  /** Whether callbacks from outside the tests may arrive, which must not be taken for a test's left-over work. */
  expectsCallbacks = false;
  /** It is over once a test has failed, whose work has to be told from that of the others. */
  private isSaving = isContextCostly();
  private followed = 0;
  private stopCounting: (() => void) | undefined = undefined;

  constructor(
    /** The running test, while no context could name another scope. */
    private readonly soleTest: () => Scope | undefined,
  ) {}

  begin(test: Scope): void {
    this.followed = 0;
    if (!state.checks || !this.isSaving || test !== this.soleTest()) return;
    this.expectsCallbacks ||= seesSharedMocks(test) || isServing();
    if (this.expectsCallbacks) this.stopCounting ??= countResources(() => this.count());
    else this.unfollowed = test;
  }

  end(test: Scope): void {
    if (test.failed) this.isSaving = false;
    else if (test === this.unfollowed) this.unfollowed = undefined;
  }

  /** The storage to run the scope's code in, if it needs one. */
  storageFor(scope: Scope): Storage | undefined {
    if (scope.kind === 'block') this.expectsCallbacks = true;
    return (state.checks && scope !== this.unfollowed) || scope.isConcurrent ? this.storage : undefined;
  }

  stop(): void {
    this.endCount();
    this.storage?.disable();
  }

  private count(): void {
    if (++this.followed !== FOLLOWED_PER_TEST) return;
    const test = this.isSaving ? this.soleTest() : undefined;
    if (!test) return this.endCount();
    this.unfollowed = test;
    this.stop();
  }

  private endCount(): void {
    this.stopCounting?.();
    this.stopCounting = undefined;
  }
}
