/**
 * What the hooks tell the command, as lines of JSON in a temporary folder. Each is written as it happens, so a test
 * file that never ends has still told which lines it reached. A `line` is `path:number`.
 */
export type AuditEvent =
  | { type: 'started' }
  | { type: 'unsupported'; runner: string }
  | { type: 'reached'; line: string; file: string }
  /** A stub of the line has answered, or a test has asserted that its mock was not called. */
  | { type: 'used'; line: string }
  | { type: 'complete'; file: string };
