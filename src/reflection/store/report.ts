import type { DeclaredType, Deep, TypeGraph, TypeStep } from '../../core/model/declared-type.js';
import type { TypeRequest } from '../../core/model/runner.js';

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

/**
 * A type that a test has reached, and that the compiler had not read ahead: the index of the creation, that of the
 * mock, and the path.
 */
export type Wanted = [creation: number, mock: number, path: TypeStep[]];

/** What the compiler has found in one file. */
export interface Report extends TypeRequest {
  creations: Creation[];
  objects: TypeGraph['objects'];
  wanted: Wanted[];
  /**
   * Whether packages were compiled too. Without them, a call of a `mock` that another package re-exports has gone
   * unseen.
   */
  withPackages: boolean;
}

export interface Request extends TypeRequest {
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
  { isDeep, isForAll, point }: TypeRequest & { point?: Point | undefined },
): boolean {
  if ((isDeep && !report.isDeep) || (isForAll && !report.isForAll)) return false;
  return !point || report.withPackages || creationAt(report, point) !== undefined;
}
