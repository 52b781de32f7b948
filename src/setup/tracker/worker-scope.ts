import { blockProblems, unreportedError } from '../../core/engine/judge/check.js';
import { Scope } from '../../core/model/scope.js';
import type { TrackedScope } from './tracker.js';

/** Holds what Vitest's worker fixtures keep from file to file. It lies around the scopes of the files. */
export class WorkerScope {
  private readonly own = Object.assign(new Scope('block', '', undefined), { isWorker: true });

  get scope(): TrackedScope {
    return this.own;
  }

  /** To be called after a fixture's teardown. Gives the error for what has gone wrong since the last file ended. */
  check(isLast: boolean): Error | undefined {
    const problems = isLast ? blockProblems(this.own) : this.own.problems.violations.splice(0);
    const error = unreportedError(problems, []);
    if (isLast) this.own.clear();
    return error;
  }
}
