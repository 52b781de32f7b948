import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { AuditEvent, Place, Resolution } from '../events.js';

/** What the whole run has done with the stubs of one place. */
export interface StubFacts {
  isUsed: boolean;
  /** Whether every file that reached the place ran and passed all its tests. */
  isJudged: boolean;
}

/** The same for a module mock, which counts as used if its module was loaded. */
export interface ModuleFacts extends StubFacts {
  resolutions: Resolution[];
  exports: { names: string[]; mayBeDefault: boolean }[];
}

export interface Tally {
  testFiles: Set<string>;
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

function factsAt<Facts>(all: Map<Place, Facts>, place: Place, initial: Facts): Facts {
  const facts = all.get(place) ?? initial;
  all.set(place, facts);
  return facts;
}

export function tallyOf(folder: string): Tally {
  const tally: Tally = {
    testFiles: new Set(),
    unsupportedRunner: undefined,
    stubs: new Map(),
    modules: new Map(),
  };
  const stubAt = (place: Place): StubFacts => factsAt(tally.stubs, place, { isUsed: false, isJudged: true });
  const moduleAt = (place: Place): ModuleFacts =>
    factsAt(tally.modules, place, { isUsed: false, isJudged: true, resolutions: [], exports: [] });
  for (const name of readdirSync(folder)) {
    const events = eventsIn(join(folder, name));
    const complete = new Set(events.flatMap((event) => (event.type === 'complete' ? event.file : [])));
    for (const event of events) {
      if ('file' in event) tally.testFiles.add(event.file);
      if (event.type === 'unsupported') tally.unsupportedRunner = event.runner;
      else if (event.type === 'reached') stubAt(event.place).isJudged &&= complete.has(event.file);
      else if (event.type === 'used') stubAt(event.place).isUsed = true;
      else if (event.type === 'mocked') moduleAt(event.place).isJudged &&= complete.has(event.file);
      else if (event.type === 'loaded') moduleAt(event.place).isUsed = true;
      else if (event.type === 'resolved') moduleAt(event.place).resolutions.push(event.resolution);
      else if (event.type === 'exported') moduleAt(event.place).exports.push(event);
    }
  }
  return tally;
}
