import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { areUnchanged, digestOf } from './inputs.js';
import type { Report } from './report.js';

// One entry for each source file: a checksum, a line break, and the report as JSON. An entry that
// is missing, damaged or outdated is made again, so no failure here is worth telling the user.

function entryFor(file: string): string | undefined {
  for (let folder = dirname(file); ; folder = dirname(folder)) {
    const modules = join(folder, 'node_modules');
    if (existsSync(modules)) return join(modules, '.cache', 'mockwright', digestOf(resolve(file)));
    if (folder === dirname(folder)) return undefined;
  }
}

export function readCache(file: string): Report | undefined {
  try {
    const [checksum, json = ''] = readFileSync(entryFor(file) ?? '', 'utf8').split('\n');
    if (checksum !== digestOf(json)) return undefined;
    const report = JSON.parse(json) as Report;
    return areUnchanged(report.inputs) ? report : undefined;
  } catch {
    return undefined;
  }
}

/** Other workers may read or write the same entry meanwhile, so it appears whole or not at all. */
export function writeCache(file: string, report: Report): void {
  const entry = entryFor(file);
  if (!entry) return;
  const json = JSON.stringify(report);
  const draft = `${entry}.${randomUUID()}`;
  try {
    mkdirSync(dirname(entry), { recursive: true });
    try {
      writeFileSync(draft, `${digestOf(json)}\n${json}`);
      renameSync(draft, entry);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // The next run compiles again.
  }
}
