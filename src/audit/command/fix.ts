import { writeFileSync } from 'node:fs';
import { applyEdits, type Edit } from '../../source/edits.js';
import { parseProgram } from '../../source/parse.js';
import type { DeadLine } from './dead-stubs.js';
import type { Source } from './sources.js';

export type Fixes = 'none' | 'set-up' | 'all';

/** Joins edits that overlap, as those of a stub and of the statement around it do. */
function merged(edits: Edit[]): Edit[] {
  const result: Edit[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    const last = result.at(-1);
    if (last && edit.start < last.end) last.end = Math.max(last.end, edit.end);
    else result.push({ ...edit });
  }
  return result;
}

function rewrite(source: Source, lines: DeadLine[]): void {
  if (source.hasChanged()) throw new Error('it has changed since its tests began');
  const edits = lines.flatMap(({ removals }) =>
    removals.flatMap((removal) => ('edit' in removal ? removal.edit : [])),
  );
  const text = applyEdits(source.decoded.text, merged(edits));
  parseProgram(source.path, text);
  writeFileSync(source.path, source.decoded.encode(text));
}

/** Removes what can safely be removed, and gives those lines. */
export function fix(dead: DeadLine[], fixes: Fixes): Set<DeadLine> {
  const isWanted = ({ isInTest }: DeadLine): boolean => fixes === 'all' || (fixes === 'set-up' && !isInTest);
  const removed = new Set(
    dead.filter((line) => isWanted(line) && line.removals.every((removal) => 'edit' in removal)),
  );
  for (const source of new Set([...removed].map((line) => line.source))) {
    const lines = [...removed].filter((line) => line.source === source);
    try {
      rewrite(source, lines);
    } catch (error) {
      const obstacle = `the file could not be changed (${(error as Error).message})`;
      for (const line of lines) {
        removed.delete(line);
        line.removals = line.removals.map(({ what }) => ({ what, obstacle }));
      }
    }
  }
  return removed;
}
