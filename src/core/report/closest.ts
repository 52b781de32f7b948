import { matchesKind, pathTo } from '../matching/path.js';
import { matchPattern } from '../matching/pattern.js';
import type { Expectation } from '../model/expectation.js';
import { interactionsWith, type Invocation } from '../model/invocation.js';
import { queueName } from '../model/ledger.js';
import { outerScope } from '../model/ledgers.js';
import { rootOf, type Interaction } from '../model/member.js';
import type { Pattern } from '../model/pattern.js';
import type { Scope } from '../model/scope.js';
import { differences, harmlessly } from './difference.js';
import { nameOf } from './names.js';
import { asCode, indent, invocationEntry, lines, list, paragraphs, placeLine, roleOf } from './phrases.js';

/** How many candidates are compared, from each end, so that a huge log still gives a quick report. */
const COMPARED = 50;

function closest<T>(candidates: T[], differ: (candidate: T) => string[]): [T, string[]] | undefined {
  const sample =
    candidates.length > 2 * COMPARED
      ? [...candidates.slice(0, COMPARED), ...candidates.slice(-COMPARED)]
      : candidates;
  let best: [T, string[]] | undefined;
  for (const candidate of sample) {
    const found = differ(candidate);
    if (found.length > 0 && (!best || found.length < best[1].length)) best = [candidate, found];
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
  const [call, found] = closest(misses, (miss) => differences(pattern, miss)) ?? [];
  if (!call) return undefined;
  return paragraphs(
    lines(
      `Closest ${call.kind}: ${asCode(call)}`,
      placeLine('at', call.details?.site),
      ...found!.map(indent),
    ),
    list(
      `Other ${call.kind}s:`,
      misses.filter((miss) => miss !== call),
      invocationEntry,
    ),
  );
}

/** What happened instead, for a pattern that nothing matched. */
export function insteadOf(pattern: Pattern, log: Invocation[]): string {
  const root = rootOf(pattern.member);
  return (
    closestCall(pattern, usesOfMember(log, pattern)) ??
    list(`What ${nameOf(root)} got instead:`, interactionsWith([root], log), invocationEntry) ??
    `There was no interaction with ${nameOf(root)}.`
  );
}

/** The stubs and actions of the invocation's member that are visible from `scope`. */
export function candidatesFor(scope: Scope, { member, kind }: Interaction): Expectation[] {
  const isCandidate = ({ pattern }: Expectation): boolean =>
    pattern.member.canonical === member.canonical && queueName(pattern.kind) === queueName(kind);
  const candidates: Expectation[] = [];
  for (let holder: Scope | undefined = scope; holder; holder = outerScope(holder, member)) {
    for (const each of holder.expectations.flatMap((end) => [end, ...(end.starts ?? [])]))
      if (isCandidate(each) && !each.isWithdrawn()) candidates.push(each);
  }
  return candidates;
}

/** The stub or action that the invocation missed most narrowly, with its differences. */
export function closestExpectation(invocation: Invocation, candidates: Expectation[]): string | undefined {
  const [nearest, found] = closest(candidates, ({ pattern }) => differences(pattern, invocation)) ?? [];
  if (!nearest) return undefined;
  return lines(
    `Closest ${roleOf(nearest)}: ${asCode(nearest.pattern)}`,
    placeLine('declared at', nearest.site),
    ...found!.map(indent),
  );
}

export function wouldMatch(pattern: Pattern, invocation: Invocation): boolean {
  return harmlessly(() => matchPattern(pattern, invocation, 'later') !== undefined);
}
