import type { Deep, TypeGraph, TypeRequest, TypeStep } from './graph.js';

/** A line and a column, both counted from 1. */
export type Point = [line: number, column: number];

export interface Described {
  /** The types for `defaults: true` and for `'deep'`. */
  shallow: Deep;
  deep?: Deep;
  isOptional?: boolean;
}

/** A call of `mock` or one of its kin, up to its opening parenthesis. */
export interface Creation {
  start: Point;
  end: Point;
  callee: string;
  /** The digest of the call's slice, by which it is found again after an edit. */
  key: string;
  /** The type of each mock that it makes, or why that cannot be known. */
  mocks: (Described | string)[];
}

/** A type that a test needs, and that the compiler had not read ahead: the creation's key, the mock's index, and the path. */
export type Wanted = [key: string, mock: number, path: TypeStep[]];

/** A compiler that stays up, so that it can read more of a report's types at once. */
export interface Server {
  pid: number;
  mailbox: string;
}

/** What the compiler has found in one file. */
export interface Report extends TypeRequest {
  creations: Creation[];
  /** The keys of the calls that look like creations, but are not. */
  otherCalls: string[];
  objects: TypeGraph['objects'];
  wanted: Wanted[];
  /**
   * Whether no creation can have gone unseen. One can if packages were not compiled, since a package may re-export `mock`,
   * and if the file has been edited since.
   */
  hasAllCreations: boolean;
  /** Only if some of the types that it leads to are unread. */
  server?: Server | undefined;
}

export interface Request extends TypeRequest {
  file: string;
  point: Point | undefined;
  wanted: Wanted[];
  /** Whether to report on the project's other files as well. */
  isForProject: boolean;
  /** The process that stands for this run of the tests. */
  run: number;
}

export function comparePoints([lineA, columnA]: Point, [lineB, columnB]: Point): number {
  return lineA - lineB || columnA - columnB;
}

/** A source map may point at the start of a call, at its name or at its type arguments. */
export function creationAt({ creations }: Report, point: Point): Creation | undefined {
  return creations.find(
    ({ start, end }) => comparePoints(start, point) <= 0 && comparePoints(point, end) < 0,
  );
}

export function rootTypeOf({ creations }: Report, key: string, mock: number): Deep | undefined {
  const described = creations.find((creation) => creation.key === key)?.mocks[mock];
  return typeof described === 'object' ? described.deep : undefined;
}

export function satisfies(
  report: Report,
  { isDeep, isForAll, point }: TypeRequest & { point?: Point | undefined },
): boolean {
  if ((isDeep && !report.isDeep) || (isForAll && !report.isForAll)) return false;
  return !point || report.hasAllCreations || creationAt(report, point) !== undefined;
}
