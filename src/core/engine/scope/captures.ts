import type { Capture } from '../../model/capture.js';
import type { Scope } from '../../model/scope.js';
import { threwMessage } from '../../report/violations.js';
import { violation } from './violation.js';

/** Hands the captured values to their captors. An error from a captor's `onEach` is a violation. */
export function commitCaptures(scope: Scope, captures: readonly Capture[]): void {
  for (const { target, value, invocation, path } of captures) {
    if (!invocation) continue;
    try {
      target.accept(scope, value, `${invocation.order} ${path}`);
    } catch (error) {
      throw violation(scope, invocation.member, (site) =>
        threwMessage("A captor's onEach", invocation, error, site),
      );
    }
  }
}
