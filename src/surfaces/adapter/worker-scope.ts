import { Scope } from '../../core/model/scope.js';
import { state } from '../../core/model/state.js';
import type { TrackedScope } from './tracker.js';

/** Holds what Vitest's worker fixtures keep from file to file. It lies around the scopes of the files. */
export class WorkerScope {
  readonly scope: TrackedScope = Object.assign(new Scope('block', '', undefined), { isWorker: true });
  private fixtures = 0;

  enter(): void {
    this.fixtures++;
  }

  /** After the last fixture, clears the scope and throws what went wrong in it. */
  leave(): void {
    if (--this.fixtures > 0) return;
    const scope = this.scope as Scope;
    const error = state.checks?.unreportedError(state.checks.blockProblems(scope), []);
    scope.clear();
    if (error) throw error;
  }
}
