import { captureStack, type Site } from '../../core/base/location.js';
import { despiteSpies, keepOriginals, realJson } from '../../core/base/unspied.js';
import { type AnyFunction, withProperty } from '../../core/base/values.js';
import { pristine, sourcePositionOf } from '../../node/files.js';
import { nodeModule } from '../../node/node.js';
import { type AuditEvent, type Place, placeOf } from '../events.js';

/** The events of one test file, or of one Mocha process. None is written twice. */
export class EventLog {
  private readonly written = new Set<string>();
  private readonly path: string;
  private hasFailed = false;

  constructor(folder: string) {
    const process = nodeModule('process');
    // mock-fs sends all of `fs` to its own files while it has set this property.
    const binding = (process as unknown as { binding(name: 'fs'): object }).binding('fs');
    keepOriginals(binding, ['_mockedBinding']);
    this.path = `${folder}/${process.pid}-${nodeModule('worker_threads').threadId}-${process.uptime()}`;
  }

  write(event: AuditEvent): void {
    const text = `${realJson.stringify(event)}\n`;
    // After a lost event, the file must not count as complete.
    if (this.hasFailed || this.written.has(text)) return;
    this.written.add(text);
    try {
      despiteSpies(() => pristine['node:fs'].appendFileSync(this.path, text));
    } catch {
      this.hasFailed = true;
    }
  }
}

/** The place of a stack's first frame that is not ours. Nothing for a place in a package. */
export function placeIn(site: Site): Place | undefined {
  const position = sourcePositionOf(site);
  return position && !/^node:|[\\/]node_modules[\\/]/.test(position.file) ? placeOf(position) : undefined;
}

const known = new Map<string, Place | undefined>();

function compiledPlace(_error: unknown, [frame]: NodeJS.CallSite[]): string {
  return `${frame?.getFileName()} ${frame?.getPosition()}`;
}

/** The place that has called the function. A source map is slow, so each place in the compiled code is looked up once. */
export function callerOf(callee: AnyFunction): Place | undefined {
  const place = withProperty(Error, 'prepareStackTrace', compiledPlace, () =>
    String(captureStack(callee, 1).stack),
  );
  if (!known.has(place))
    known.set(place, /[\\/]node_modules[\\/]/.test(place) ? undefined : placeIn(captureStack(callee, 1)));
  return known.get(place);
}
