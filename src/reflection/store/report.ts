import type { DeclaredType, Deep, TypeGraph, TypeStep } from '../../core/model/declared-type.js';
import type { Wish } from '../../core/model/runner.js';

/** A line and a column, both counted from 1. */
export type Point = [line: number, column: number];

export interface Described {
  flat: DeclaredType;
  deep?: Deep;
}

/** A call of `mock`, `mockFn`, `spy` or `withMocks`, up to its opening parenthesis. */
export interface Creation {
  start: Point;
  end: Point;
  /** The type of each mock that it makes, or why that cannot be known. */
  mocks: (Described | string)[];
}

/** A type that a test has used beyond those read unasked: in which creation and mock, and where. */
export type Wanted = [creation: number, mock: number, path: TypeStep[]];

/** What the compiler has found in one file. */
export interface Report extends Wish {
  creations: Creation[];
  objects: TypeGraph['objects'];
  wanted: Wanted[];
  /** Without them, a call of `mock` that came through another package has gone unseen. */
  withPackages: boolean;
}

export interface Request extends Wish {
  file: string;
  point: Point | undefined;
  wanted: Wanted[];
  /** Whether to report on the project's other files as well. */
  isForProject: boolean;
}

function compare([lineA, columnA]: Point, [lineB, columnB]: Point): number {
  return lineA - lineB || columnA - columnB;
}

/** A source map may point at the start of a call, at its name or at its type arguments. */
export function creationAt({ creations }: Report, point: Point): Creation | undefined {
  return creations.find(({ start, end }) => compare(start, point) <= 0 && compare(point, end) < 0);
}

export function satisfies(
  report: Report,
  { isDeep, isForAll, point }: Wish & { point?: Point | undefined },
): boolean {
  if ((isDeep && !report.isDeep) || (isForAll && !report.isForAll)) return false;
  return !point || report.withPackages || creationAt(report, point) !== undefined;
}
