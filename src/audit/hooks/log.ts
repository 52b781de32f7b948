import { captureStack, type Site } from '../../core/base/location.js';
import { shared } from '../../core/base/shared.js';
import type { AnyFunction } from '../../core/base/values.js';
import { pick, sourcePositionOf } from '../../host/files.js';
import { builtin } from '../../host/node.js';
import type { AuditEvent } from '../events.js';

const { openSync, writeSync, closeSync } = shared('files of the audit', () =>
  pick(builtin('fs'), 'openSync writeSync closeSync'),
);

/** The events of one test file, or of one Mocha process. None is written twice. */
export class EventLog {
  private readonly written = new Set<string>();
  private readonly path: string;
  private hasFailed = false;

  constructor(folder: string) {
    const process = builtin('process')!;
    this.path = `${folder}/${process.pid}-${builtin('worker_threads')!.threadId}-${process.uptime()}`;
  }

  write(event: AuditEvent): void {
    const text = `${JSON.stringify(event)}\n`;
    // After a lost event, the file must not count as complete.
    if (this.hasFailed || this.written.has(text)) return;
    this.written.add(text);
    try {
      const file = openSync(this.path, 'a');
      writeSync(file, text);
      closeSync(file);
    } catch {
      this.hasFailed = true;
    }
  }
}

/** The line of a stack's first frame that is not ours, as `path:number`. Nothing for a line in a package. */
export function lineOf(site: Site): string | undefined {
  const position = sourcePositionOf(site);
  return position && !/^node:|[\\/]node_modules[\\/]/.test(position.file)
    ? `${position.file}:${position.line}`
    : undefined;
}

const known = new Map<string, string | undefined>();

function compiledPlace(_error: unknown, [frame]: NodeJS.CallSite[]): string {
  return `${frame?.getFileName()} ${frame?.getPosition()}`;
}

/** The line that has called the function. A source map is slow, so each place in the compiled code is looked up once. */
export function callerOf(callee: AnyFunction): string | undefined {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only put back
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = compiledPlace;
  const place = captureStack(callee, 1).stack!;
  Error.prepareStackTrace = prepareStackTrace;
  if (!known.has(place))
    known.set(place, /[\\/]node_modules[\\/]/.test(place) ? undefined : lineOf(captureStack(callee, 1)));
  return known.get(place);
}
