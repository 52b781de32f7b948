import type { Site } from '../../core/base/location.js';
import type { Expectation } from '../../core/model/expectation.js';
import type { Invocation } from '../../core/model/invocation.js';
import { asCode, lines, paragraphs, placeLine, plural, printCount } from '../../core/report/phrases.js';
import { cut, print } from '../../core/report/print.js';

export const SCRIPT_MISUSES = {
  shared:
    'record() was called outside any test, but a script cannot be shared.\nMove it into the test or into beforeEach.',
  empty: 'record() got a block with no action.\nCall a mock in it, or write action(() => mock.method()).',
  lateAction: 'action() was called after recording ended. Call it inside the block given to record().',
};

export function unknownLabelMessage(unknown: string, labels: string[]): string {
  const known = labels.map((name) => print(name));
  return lines(
    `No action of this script has the label ${print(unknown)}.`,
    known.length > 0 ? `Its labels: ${cut(known.join(', '), 300)}.` : 'Give one the label with .label(name).',
  );
}

export function cycleMessage(cycle: string[]): string {
  const path = cut(cycle.map((name) => print(name)).join(' → '), 500);
  return `These labels depend on each other, so none of their actions could ever run: ${path}.\nRemove one of the dependencies.`;
}

export function closedEarlyMessage(
  invocation: Invocation,
  label: string,
  unsatisfied: Expectation,
  site: Site | undefined,
): string {
  const { pattern, uses } = unsatisfied;
  return paragraphs(
    lines(`Closed "${label}" too early: ${asCode(invocation)}`, placeLine('at', site)),
    lines(
      `This action is not satisfied yet: ${asCode(pattern)}`,
      placeLine('declared at', unsatisfied.site),
      `  expected ${printCount(unsatisfied, pattern.kind)}, received ${plural(uses, pattern.kind)}`,
    ),
  );
}
