import type { Invocation } from '../invocation/invocation.js';
import { originalOf } from '../invocation/snapshot.js';
import { threwMessage } from '../messages/violations.js';
import type { Scope } from '../scope/scope.js';
import { violation } from '../scope/violation.js';
import { state } from '../state.js';

/** The engine's side of a captor. */
export interface CaptureTarget {
  onEach: ((value: never) => unknown) | undefined;
}

/** A value that a captor gets if the whole match succeeds. */
export interface Capture {
  target: CaptureTarget;
  value: unknown;
  invocation?: Invocation;
  /** Names the spot within the log, so that a stub and a verification do not both capture it. */
  spot?: string;
}

type Contents = Map<string, unknown>;

export function offerCapture(target: CaptureTarget, value: unknown): void {
  state.captures?.push({ target, value: originalOf(value) });
}

/** Marks the captures from index `start` on as coming from one argument of `invocation`. */
export function stampCaptures(
  captures: Capture[],
  start: number,
  invocation: Invocation,
  argument: number,
): void {
  for (let index = start; index < captures.length; index++) {
    captures[index]!.invocation = invocation;
    captures[index]!.spot = `${invocation.order} ${argument} ${index - start}`;
  }
}

export function capturedValues(scope: Scope, target: CaptureTarget): unknown[] {
  return [...((scope.cells?.get(target) as Contents | undefined)?.values() ?? [])];
}

export function commitCaptures(scope: Scope, captures: Capture[]): void {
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
