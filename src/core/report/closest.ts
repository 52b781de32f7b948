import type { Sides } from '../base/errors.js';
import { distance } from '../matching/distance.js';
import { matchesKind, pathTo } from '../matching/path.js';
import type { Expectation } from '../model/expectation.js';
import { argumentsAtCall, type Invocation } from '../model/invocation.js';
import type { Pattern } from '../model/pattern.js';
import { differenceLines, differences, swappedArguments } from './arguments.js';
import type { Difference } from './difference.js';
import { nameOf } from './names.js';
import { asShortCode, invocationEntry, lines, list, paragraphs, placeLine, roleOf } from './phrases.js';
import { cut } from './print.js';

/** How many candidates are ranked, from each end, so that a huge log still gives a quick report. */
const RANKED = 2500;
/** How many of the nearest ranked candidates are compared in full. */
const COMPARED = 50;

interface Nearest<T> {
  candidate: T;
  found: Difference[];
  swapped: number[] | undefined;
}

/** The candidate with the fewest differences, a swap counting as less than one; among those, the nearest in value. */
function closest<T>(
  candidates: T[],
  pairOf: (candidate: T) => [Pattern, Invocation],
): Nearest<T> | undefined {
  const sample =
    candidates.length > 2 * RANKED
      ? [...candidates.slice(0, RANKED), ...candidates.slice(-RANKED)]
      : candidates;
  const ranked = sample
    .map((candidate) => {
      const [pattern, invocation] = pairOf(candidate);
      return { candidate, gap: distance(pattern.args, pattern.rules.argumentsOf(invocation)) };
    })
    .sort((a, b) => a.gap - b.gap);
  const scoreOf = ({ found, swapped }: Nearest<T>): number => (swapped ? 0.5 : found.length);
  let best: Nearest<T> | undefined;
  for (const { candidate } of ranked.slice(0, COMPARED)) {
    const found = differences(...pairOf(candidate));
    const next = {
      candidate,
      found,
      swapped: found.length > 1 ? swappedArguments(...pairOf(candidate)) : undefined,
    };
    if (found.length > 0 && (!best || scoreOf(next) < scoreOf(best))) best = next;
  }
  return best;
}

export function usesOfMember(log: Invocation[], pattern: Pattern): Invocation[] {
  return log.filter(
    (each) =>
      (each.member.canonical === pattern.member.canonical && matchesKind(pattern, each.kind)) ||
      pathTo(pattern, each),
  );
}

/** The invocation that missed the pattern most narrowly, with its differences; nothing if none missed it. */
export function closestCall(pattern: Pattern, misses: Invocation[]): string | undefined {
  const nearest = closest(misses, (miss) => [pattern, miss]);
  if (!nearest) return undefined;
  const { candidate: call, found, swapped } = nearest;
  return paragraphs(
    lines(
      `Closest ${call.kind}: ${asShortCode(call)}`,
      placeLine('at', call.details?.site),
      differenceLines(found, swapped),
    ),
    list(
      `Other ${call.kind}s:`,
      misses.filter((miss) => miss !== call),
      invocationEntry,
    ),
  );
}

/** The pattern and its closest invocation as two short texts that differ where they do, for an editor's diff. */
export function sidesOf(pattern: Pattern, log: Invocation[]): Sides | undefined {
  const found = closest(usesOfMember(log, pattern), (miss) => [pattern, miss])?.found;
  if (!found) return undefined;
  const side = (name: 'expected' | 'received'): string =>
    cut(lines(nameOf(pattern.member), ...found.map((each) => `  ${each.place}: ${each[name]}`)), 4000);
  return { expected: side('expected'), actual: side('received') };
}

/** The stub or action that the invocation missed most narrowly, with its differences. */
export function closestExpectation(
  invocation: Invocation,
  candidates: Expectation[],
): { expectation: Expectation; gap: number; text: string } | undefined {
  const nearest = closest(candidates, ({ pattern }) => [pattern, invocation]);
  if (!nearest) return undefined;
  const { candidate, found, swapped } = nearest;
  const text = lines(
    `Closest ${roleOf(candidate)}: ${asShortCode(candidate.pattern)}`,
    placeLine('declared at', candidate.site),
    differenceLines(found, swapped),
  );
  return { expectation: candidate, gap: distance(candidate.pattern.args, argumentsAtCall(invocation)), text };
}
