import type { Capture, CaptureTarget } from '../../model/capture.js';
import type { Scope } from '../../model/scope.js';
import { threwMessage } from '../../report/violations.js';
import { violation } from './violation.js';

type Contents = Map<string, unknown>;

export function capturedValues(scope: Scope, target: CaptureTarget): unknown[] {
  return [...((scope.cells?.get(target) as Contents | undefined)?.values() ?? [])];
}

export function commitCaptures(scope: Scope, captures: readonly Capture[]): void {
  for (const { target, value, invocation, spot } of captures) {
    if (!scope.cells?.has(target)) scope.setCell(target, new Map());
    const contents = scope.cells!.get(target) as Contents;
    if (!invocation || contents.has(spot!)) continue;
    contents.set(spot!, value);
    try {
      target.onEach?.(value as never);
    } catch (error) {
      throw violation(scope, invocation.member, (site) =>
        threwMessage("A captor's onEach", invocation, error, site),
      );
    }
  }
}
