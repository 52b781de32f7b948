import { shared } from '../../core/base/shared.js';
import { pick } from '../../host/files.js';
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
