import type { DeclaredType } from '../core/model/declared-type.js';
import type { Inputs } from './inputs.js';

/** A line and a column, both counted from 1. */
export type Point = [line: number, column: number];

/** A call of `mock`, `mockFn` or `spy`, up to its opening parenthesis. */
export interface Creation {
  start: Point;
  end: Point;
  /** Its defaults, or why they cannot be known. */
  type: DeclaredType | string;
}

/** What one compiler run has found in one file. */
export interface Report {
  creations: Creation[];
  /** Without them, a call of `mock` that came through another package has gone unseen. */
  withPackages: boolean;
  inputs: Inputs;
}

function compare([lineA, columnA]: Point, [lineB, columnB]: Point): number {
  return lineA - lineB || columnA - columnB;
}

/** A source map may point at the start of a call, at its name or at its type arguments. */
export function creationAt({ creations }: Report, point: Point): Creation | undefined {
  return creations.find(({ start, end }) => compare(start, point) <= 0 && compare(point, end) < 0);
}
