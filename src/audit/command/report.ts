import type { DeadLine, StubVerdicts } from './dead-stubs.js';
import { MODULE_FAULTS, type ModuleVerdicts } from './module-mocks.js';
import { shownPath, type Source } from './sources.js';

const OF_MODULES =
  'Module mocks that are off. They replace nothing, so real code may run where a test expects a mock:';
const IN_TESTS =
  "Dead stubs in a test's own body. The test may not reach what it claims to test, so read each one:";
const IN_SET_UP = 'Dead stubs in the set-up. They are clutter that no test needs:';

interface Entry {
  source: Source;
  line: number;
}

function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

function byPlace(a: Entry, b: Entry): number {
  return a.source === b.source ? a.line - b.line : a.source.path < b.source.path ? -1 : 1;
}

function section<T extends Entry>(heading: string, entries: T[], adviceOn: (entry: T) => string): string[] {
  const lines = entries.flatMap((entry) => [
    `  ${shownPath(entry.source.path)}:${entry.line}  ${entry.source.textOfLine(entry.line)}`,
    `    ${adviceOn(entry)}`,
  ]);
  return lines.length > 0 ? [heading, ...lines, ''] : [];
}

/** `fixing` says what has become of `--fix`. */
export function reportOn(
  stubs: StubVerdicts,
  modules: ModuleVerdicts,
  removed: Set<DeadLine>,
  fixing: 'not asked' | 'done' | 'refused',
): string {
  const adviceOn = (line: DeadLine): string => {
    const sentences = line.removals.map((removal) =>
      'obstacle' in removal
        ? `Remove ${removal.what} by hand: ${removal.obstacle}.`
        : `${removed.has(line) ? 'Removed' : 'Remove'} ${removal.what}.`,
    );
    return [...new Set(sentences)].join(' ');
  };
  const dead = stubs.dead.toSorted(byPlace);
  const off = MODULE_FAULTS.flatMap((fault) =>
    modules.findings.filter((each) => each.fault === fault).sort(byPlace),
  );
  const text = [
    ...section(OF_MODULES, off, ({ advice }) => advice),
    ...section(
      IN_TESTS,
      dead.filter(({ isInTest }) => isInTest),
      adviceOn,
    ),
    ...section(
      IN_SET_UP,
      dead.filter(({ isInTest }) => !isInTest),
      adviceOn,
    ),
  ];
  if (modules.judged + modules.unjudged > 0) {
    const others = modules.unjudged > 0 ? `, and ${modules.unjudged} not judged` : '';
    text.push(`${off.length} of ${count(modules.judged, 'module mock')} listed${others}.`);
  }
  text.push(`${count(dead.length, 'dead line')} among ${count(stubs.judged, 'stub line')}.`);
  if (stubs.unjudged.length > 0)
    text.push(
      `${count(stubs.unjudged.length, 'line')} not judged, ${stubs.unjudged.filter(({ isUsed }) => !isUsed).length} of them unused.`,
    );
  if (stubs.unjudged.length + modules.unjudged > 0)
    text.push('A file with a skipped, filtered or failed test reached those.');
  if (fixing === 'refused') text.push('Nothing was removed, since the run failed.');
  if (fixing === 'done')
    text.push(`Removed the stubs of ${count(removed.size, 'line')}, and left ${dead.length - removed.size}.`);
  return text.join('\n');
}
