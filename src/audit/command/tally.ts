import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getOrCreate } from '../../core/base/values.js';
import type { AuditEvent, Place } from '../events.js';

interface Facts {
  isUsed: boolean;
  /** Whether every file that reached the place ran and passed all its tests. */
  isJudged: boolean;
}

/** What the whole run has done with the stubs of one place. */
export interface StubFacts extends Facts {
  method?: string | undefined;
  /** Why it must not be removed. */
  guard?: string;
  /** The test files that reached it. */
  files: Set<string>;
}

/** The same for a module mock, which counts as used if its module was loaded. */
export interface ModuleFacts extends Facts {
  resolved: Extract<AuditEvent, { type: 'resolved' }>[];
  exports: Extract<AuditEvent, { type: 'exported' }>[];
}

export interface Tally {
  testFiles: Set<string>;
  /** For each file whose tests have all passed, how many those are. */
  passed: Map<string, number>;
  unsupportedRunner: string | undefined;
  stubs: Map<Place, StubFacts>;
  modules: Map<Place, ModuleFacts>;
}

function eventsIn(path: string): AuditEvent[] {
  // A killed process may have left half of a last line.
  return readFileSync(path, 'utf8')
    .split('\n')
    .slice(0, -1)
    .map((text) => JSON.parse(text) as AuditEvent);
}

export function tallyOf(folder: string): Tally {
  const tally: Tally = {
    testFiles: new Set(),
    passed: new Map(),
    unsupportedRunner: undefined,
    stubs: new Map(),
    modules: new Map(),
  };
  const stubAt = (place: Place): StubFacts =>
    getOrCreate(tally.stubs, place, () => ({ isUsed: false, isJudged: true, files: new Set() }));
  const moduleAt = (place: Place): ModuleFacts =>
    getOrCreate(tally.modules, place, () => ({ isUsed: false, isJudged: true, resolved: [], exports: [] }));
  for (const name of readdirSync(folder)) {
    const events = eventsIn(join(folder, name));
    const complete = new Set(events.flatMap((event) => (event.type === 'complete' ? event.file : [])));
    for (const event of events) {
      if ('file' in event) tally.testFiles.add(event.file);
      if (event.type === 'unsupported') tally.unsupportedRunner = event.runner;
      else if (event.type === 'complete')
        tally.passed.set(event.file, (tally.passed.get(event.file) ?? 0) + event.tests);
      else if (event.type === 'reached') {
        const stub = Object.assign(stubAt(event.place), { method: event.method });
        stub.isJudged &&= complete.has(event.file);
        stub.files.add(event.file);
      } else if (event.type === 'guarded') stubAt(event.place).guard = event.reason;
      else if (event.type === 'used') stubAt(event.place).isUsed = true;
      else if (event.type === 'mocked') moduleAt(event.place).isJudged &&= complete.has(event.file);
      else if (event.type === 'loaded') moduleAt(event.place).isUsed = true;
      else if (event.type === 'resolved') moduleAt(event.place).resolved.push(event);
      else if (event.type === 'exported') moduleAt(event.place).exports.push(event);
    }
  }
  return tally;
}
