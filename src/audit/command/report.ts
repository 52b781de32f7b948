import { plural } from '../../core/report/phrases.js';
import type { DeadLine, StubVerdicts } from './dead-stubs.js';
import type { ModuleVerdicts } from './module-mocks.js';
import { shownPath } from './sources.js';

const HEADINGS = {
  'no effect': 'Module mocks that have no effect. Real code may run where a test expects a mock:',
  stale: 'Module mocks with an export that the real module lacks:',
  unloaded: 'Module mocks that no test loaded:',
  test: "Dead stubs in a test's own body. The test may not reach what it claims to test, so read each one:",
  'set-up': 'Dead stubs in the set-up. They are clutter that no test needs:',
  helper: 'Stubs in helpers and setup files that were unused in this run:',
};

function adviceOn(line: DeadLine, isRemoved: boolean): string {
  if (line.obstacle) return `Check it by hand: ${line.obstacle}.`;
  return [...new Set(line.removals.map(({ what }) => `${isRemoved ? 'Removed' : 'Remove'} ${what}.`))].join(
    ' ',
  );
}

/** The lines of the report. `skipped` has the files that were not judged, each with the reason. */
export function reportOn(
  stubs: StubVerdicts,
  modules: ModuleVerdicts,
  skipped: Map<string, string>,
  removed: Set<DeadLine>,
): string[] {
  const entries = [
    ...modules.findings,
    ...stubs.dead.map((line) => ({ ...line, fault: line.kind, advice: adviceOn(line, removed.has(line)) })),
  ].sort((a, b) => (a.source === b.source ? a.line - b.line : a.source.path < b.source.path ? -1 : 1));
  const text = Object.entries(HEADINGS).flatMap(([kind, heading]) => {
    const lines = entries
      .filter(({ fault }) => fault === kind)
      .map(
        ({ source, line, advice }) =>
          `  ${shownPath(source.path)}:${line}  ${source.textOfLine(line).slice(0, 200)}\n    ${advice}`,
      );
    return lines.length > 0 ? [heading, ...lines, ''] : [];
  });
  for (const [path, reason] of skipped) text.push(`Skipped ${shownPath(path)}: ${reason}.`);
  if (modules.judged + modules.unjudged > 0) {
    const others = modules.unjudged > 0 ? `, and ${modules.unjudged} not judged` : '';
    text.push(`${modules.findings.length} of ${plural(modules.judged, 'module mock')} listed${others}.`);
  }
  text.push(`${plural(stubs.dead.length, 'dead line')} among ${plural(stubs.judged, 'stub line')}.`);
  if (stubs.unjudged.length > 0)
    text.push(
      `${plural(stubs.unjudged.length, 'line')} not judged, ${stubs.unjudged.filter(({ isUsed }) => !isUsed).length} of them unused.`,
    );
  if (stubs.unjudged.length + modules.unjudged > 0)
    text.push('A file with a skipped, filtered or failed test reached those.');
  return text;
}
