import type { Capture, CaptureTarget } from '../../model/capture.js';
import type { Scope } from '../../model/scope.js';
import { threwMessage } from '../../report/violations.js';
import { violation } from './violation.js';

interface Captured {
  values: unknown[];
  /** The values by the invocation and the path that they came from. A custom matcher may hide several behind one path. */
  bySpot: Map<string, unknown[]>;
}

export function capturedValues(scope: Scope, target: CaptureTarget): readonly unknown[] {
  return (scope.cells?.get(target) as Captured | undefined)?.values ?? [];
}

export function commitCaptures(scope: Scope, captures: readonly Capture[]): void {
  for (const { target, value, invocation, path } of captures) {
    if (!invocation) continue;
    if (!scope.cells?.has(target)) scope.setCell(target, { values: [], bySpot: new Map() });
    const { values, bySpot } = scope.cells!.get(target) as Captured;
    const spot = `${invocation.order} ${path}`;
    const known = bySpot.get(spot) ?? [];
    if (known.includes(value)) continue;
    bySpot.set(spot, [...known, value]);
    values.push(value);
    try {
      target.onEach?.(value as never);
    } catch (error) {
      throw violation(scope, invocation.member, (site) =>
        threwMessage("A captor's onEach", invocation, error, site),
      );
    }
  }
}
