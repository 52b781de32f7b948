import type { Position } from '../core/base/location.js';

/** A place in the user's code, as `path:line:column`. */
export type Place = string;

export function placeOf({ file, line, column }: Position): Place {
  return `${file}:${line}:${column}`;
}

export function positionOf(place: Place): Position {
  const [, file = '', line, column] = /^(.*):(\d+):(\d+)$/s.exec(place) ?? [];
  return { file, line: Number(line), column: Number(column) };
}

/** What the runner made of a mocked module's path. `file` is a file's path, or the name of one of Node's modules. */
export type Resolution =
  | { type: 'found'; file: string }
  | { type: 'missing' }
  /** It is not a file, which may be intended, as for a virtual module. */
  | { type: 'virtual' }
  /** The runner did not get as far as resolving it. */
  | { type: 'unknown' };

/**
 * What the hooks tell the command, as lines of JSON in a temporary folder. Each is written as it happens, so a test
 * file that never ends has still told which places it reached. `file` is the test file.
 */
export type AuditEvent =
  | { type: 'started'; file: string }
  | { type: 'unsupported'; runner: string }
  /** `method` is the one that was called at the place, if the hooks know it. */
  | { type: 'reached'; place: Place; file: string; method: string | undefined }
  /** An unused stub of the place must not be removed. */
  | { type: 'guarded'; place: Place; reason: string }
  /** A stub of the place has answered, or a test has relied on it in another way. */
  | { type: 'used'; place: Place }
  | { type: 'mocked'; place: Place; file: string }
  /** `instead` has the modules with a like name that were loaded. With `wasLate`, the real one was loaded before the mock. */
  | { type: 'resolved'; place: Place; resolution: Resolution; instead: string[]; wasLate: boolean }
  /** The module was asked for, or the hooks cannot rule that out. */
  | { type: 'loaded'; place: Place }
  /** With `mayBeDefault`, the runner also takes the factory's whole result for the default export. */
  | { type: 'exported'; place: Place; names: string[]; mayBeDefault: boolean }
  | { type: 'complete'; file: string; tests: number };

/** The methods by which a mock of the runner gets an answer. */
export const SETTERS = [
  ...['mockImplementation', 'mockReturnValue', 'mockResolvedValue', 'mockRejectedValue', 'mockThrow'].flatMap(
    (name) => [name, `${name}Once`],
  ),
  'mockReturnThis',
];

/** Those of a chain from `vi.when`. */
export const WHEN_SETTERS = ['thenReturn', 'thenResolve', 'thenReject', 'thenThrow'].flatMap((name) => [
  name,
  `${name}Once`,
]);

export const PACKAGE = /^(?:@[\w.-]+\/)?\w[\w.-]*$/;

/** What a path is called by: its last part, without an ending, or the folder of an `index`. */
export function nameIn(path: string): string {
  return path
    .replace(/\?[^\\/]*$|\.[cm]?[jt]sx?$/g, '')
    .replace(/[\\/]index$/, '')
    .replace(/^.*[\\/]/, '');
}
