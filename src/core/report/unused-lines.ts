import type { Position } from '../base/location.js';
import { platform } from '../model/state.js';
import { indent, lines, paragraphs, plural } from './phrases.js';

export interface UnusedLine {
  position: Position | undefined;
  text: string;
}

/** The warning of `lenient: 'warn'`, which sees only one test file. */
export function unusedLinesMessage(unused: UnusedLine[], testFile: string | undefined): string {
  const pathOf = ({ position }: UnusedLine): string => (position ? platform().pathOf(position.file) : '');
  const isOwn = (line: UnusedLine): boolean =>
    !testFile || !line.position || pathOf(line).replaceAll('\\', '/') === testFile.replaceAll('\\', '/');
  const sorted = unused.toSorted(
    (a, b) => pathOf(a).localeCompare(pathOf(b)) || (a.position?.line ?? 0) - (b.position?.line ?? 0),
  );
  const [own, helpers] = [sorted.filter(isOwn), sorted.filter((line) => !isOwn(line))];
  const file = testFile ? `this file, ${testFile.replace(/^.*[\\/]/, '')}` : 'this file';
  return paragraphs(
    own.length > 0 &&
      lines(`No test used ${plural(own.length, 'stub')} in ${file}:`, ...own.map(({ text }) => indent(text))),
    helpers.length > 0 &&
      lines(
        `No test in ${file}, used ${plural(helpers.length, 'stub')} from helpers. Other files may (see mockwright audit):`,
        ...helpers.map(({ text }) => indent(text)),
      ),
  );
}
