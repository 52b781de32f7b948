// For `lenient: 'warn'`. A line in `beforeEach` declares a stub for each test, and one use clears that line.

import { userPosition } from '../../base/location.js';
import { quietly } from '../../base/mode.js';
import { shared } from '../../base/shared.js';
import type { Expectation } from '../../model/expectation.js';
import { ScopeLocal } from '../../model/scope-local.js';
import { fileScopeOf, type Scope } from '../../model/scope.js';
import { platform } from '../../model/state.js';
import { codeOf, expectationEntry } from '../../report/phrases.js';
import { type UnusedLine, unusedLinesMessage } from '../../report/unused-lines.js';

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
      if (expectation.uses > 0 || expectation.wasShown) tally.set(place, undefined);
      else if (expectation.isIdle() && !scope.failed && !tally.has(place))
        tally.set(place, { position, text: expectationEntry(expectation) });
    }),
  );
}
