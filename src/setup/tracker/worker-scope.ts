import { blockProblems, unreportedError } from '../../core/engine/judge/check.js';
import { Scope } from '../../core/model/scope.js';

/** Holds what Vitest's worker fixtures keep from file to file. It lies around the scopes of the files. */
export class WorkerScope {
  readonly scope = Object.assign(new Scope('block', '', undefined), { isWorker: true });

  /** To be called after a fixture's teardown. Gives the error for what has gone wrong since the last file ended. */
  check(isLast: boolean): Error | undefined {
    const problems = isLast ? blockProblems(this.scope) : this.scope.problems.violations.splice(0);
    const error = unreportedError(problems, []);
    if (isLast) this.scope.clear();
    return error;
  }
}
