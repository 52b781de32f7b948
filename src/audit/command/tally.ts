import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { AuditEvent } from '../events.js';

export interface StubLine {
  file: string;
  number: number;
  text: string;
  isUsed: boolean;
  /** Whether every file that reached the line ran and passed all its tests. */
  isJudged: boolean;
}

export interface Tally {
  /** How many test files or processes have reported. */
  reporters: number;
  unsupportedRunner: string | undefined;
  /** By file and line. */
  lines: StubLine[];
}

const KEEP = /\/\/\s*mockwright: keep$/;

function eventsIn(path: string): AuditEvent[] {
  // A killed process may have left half of a last line.
  return readFileSync(path, 'utf8')
    .split('\n')
    .slice(0, -1)
    .map((text) => JSON.parse(text) as AuditEvent);
}

export function tallyOf(folder: string): Tally {
  const logs = readdirSync(folder).map((name) => eventsIn(join(folder, name)));
  const [judged, used] = [new Map<string, boolean>(), new Set<string>()];
  let unsupportedRunner: string | undefined;
  for (const events of logs) {
    const complete = new Set(events.flatMap((event) => (event.type === 'complete' ? event.file : [])));
    for (const event of events) {
      if (event.type === 'unsupported') unsupportedRunner = event.runner;
      else if (event.type === 'used') used.add(event.line);
      else if (event.type === 'reached')
        judged.set(event.line, (judged.get(event.line) ?? true) && complete.has(event.file));
    }
  }

  const sources = new Map<string, string[]>();
  const lines = [...judged].flatMap(([line, isJudged]): StubLine[] => {
    const [path, number] = [line.replace(/:\d+$/, ''), Number(/\d+$/.exec(line)![0])];
    if (!sources.has(path))
      sources.set(path, existsSync(path) ? readFileSync(path, 'utf8').split(/\r\n|\n|\r/) : []);
    const text = sources.get(path)![number - 1]?.trim();
    const file = relative(process.cwd(), path).split(sep).join('/');
    return text === undefined || KEEP.test(text)
      ? []
      : [{ file, number, text, isJudged, isUsed: used.has(line) }];
  });
  lines.sort((a, b) => (a.file === b.file ? a.number - b.number : a.file < b.file ? -1 : 1));
  return { reporters: logs.length, unsupportedRunner, lines };
}
