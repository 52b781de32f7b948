// For `lenient: 'warn'`. A line in `beforeEach` declares a stub for each test, and one use clears that line.

import { type Position, userPosition } from '../../base/location.js';
import { quietly } from '../../base/mode.js';
import { shared } from '../../base/shared.js';
import type { Expectation } from '../../model/expectation.js';
import { platform } from '../../model/platform.js';
import { ScopeLocal } from '../../model/scope-local.js';
import { fileScopeOf, type Scope } from '../../model/scope.js';
import { codeOf, expectationEntry, indent, lines, paragraphs, plural } from '../../report/phrases.js';

/** For each place where a stub was declared: its entry for the warning, or `undefined` once any test has used it. */
type Tally = Map<string, UnusedLine | undefined>;

const tallies = shared('tally of unused lines', () => new ScopeLocal<Tally>());

function tallyForFile(file: Scope): Tally {
  const known = tallies.get(file);
  if (known) return known;
  const tally = tallies.set(file, new Map());
  file.atEnd(() => {
    const unused = [...tally.values()].filter((entry) => entry !== undefined);
    if (unused.length > 0)
      quietly(() => platform().printNotice(`mockwright: ${unusedLinesMessage(unused, file.filePath)}`));
  });
  return tally;
}

export function listIfUnused(scope: Scope, expectation: Expectation): void {
  const tally = tallyForFile(fileScopeOf(scope));
  scope.atEnd(() =>
    quietly(() => {
      const position = userPosition(expectation.site);
      const place = position
        ? `${position.file}:${position.line}:${position.column}`
        : codeOf(expectation.pattern);
      if (expectation.uses > 0 || expectation.wasShown || expectation.wasOverridden)
        tally.set(place, undefined);
      else if (expectation.isIdle() && !scope.failed && !tally.has(place))
        tally.set(place, { position, text: expectationEntry(expectation) });
    }),
  );
}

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
