import { matchesKind } from '../matching/path.js';
import { interactionsWith, type Invocation } from '../model/invocation.js';
import { isMatcher } from '../model/matcher.js';
import { rootOf, type Member } from '../model/member.js';
import type { Pattern } from '../model/pattern.js';
import { differences } from './arguments.js';
import { closestCall, usesOfMember } from './closest.js';
import { nameOf } from './names.js';
import {
  asCode,
  folded,
  indent,
  invocationEntry,
  lines,
  list,
  paragraphs,
  placeLine,
  withPlace,
} from './phrases.js';
import { cut, print } from './print.js';

const LAST_SHOWN = 5;
const SEARCHED = 5000;

function outcomeOf({ outcome, result, isMiss, kind, status, details }: Invocation): string {
  if (status === 'lookup') return ' → a mock (no stub)';
  if (outcome === 'throw') return ` threw ${cut(print(result), 100)}`;
  if (outcome === 'incomplete' || kind === 'assignment') return '';
  if (details?.settlement)
    return ` → ${details.settlement.type} with ${cut(print(details.settlement.value), 60)}`;
  return ` → ${cut(print(result), 60)}${isMiss ? ' (no stub)' : ''}`;
}

/** The end of the log across all mocks, which shows the way that the code took. */
export function lastInvocations(log: Invocation[]): string | undefined {
  const recent = log.slice(-500).filter(({ status }) => status !== 'incidental');
  const entries = folded(recent.map((each) => withPlace(asCode(each) + outcomeOf(each), each.details?.site)));
  if (entries.length === 0) return undefined;
  return lines(
    "The test's last invocations:",
    entries.length > LAST_SHOWN && '  …',
    ...entries.slice(-LAST_SHOWN).map(indent),
  );
}

function haveSamePath(a: Member | undefined, b: Member | undefined): boolean {
  return a && b ? a.key === b.key && haveSamePath(a.parent, b.parent) : a === b;
}

function hasExactArgument({ args }: Pattern): boolean {
  return args.some((arg) => !isMatcher(arg));
}

/** The wanted invocation, made on the wrong mock. */
export function onAnotherMock(pattern: Pattern, log: Invocation[]): string | undefined {
  const { member } = pattern;
  // Any call of any function mock would pass for it.
  if (!member.parent && !hasExactArgument(pattern)) return undefined;
  const elsewhere = log
    .slice(-SEARCHED)
    .find(
      (each) =>
        each.member.mock !== member.mock &&
        matchesKind(pattern, each.kind) &&
        haveSamePath(each.member, member) &&
        differences(pattern, each).length === 0,
    );
  return (
    elsewhere &&
    lines(
      `Another mock got this ${elsewhere.kind}: ${asCode(elsewhere)}`,
      placeLine('at', elsewhere.details?.site),
      placeLine('that mock was made at', elsewhere.member.mock.site),
    )
  );
}

/** What happened instead, for a pattern that nothing matched. */
export function insteadOf(pattern: Pattern, log: Invocation[]): string {
  const root = rootOf(pattern.member);
  const elsewhere = onAnotherMock(pattern, log);
  const nearest = closestCall(pattern, usesOfMember(log, pattern));
  if (nearest) return paragraphs(nearest, elsewhere);
  const own = interactionsWith([root], log);
  return paragraphs(
    list(`What ${nameOf(root)} got instead:`, own, invocationEntry) ??
      `There was no interaction with ${nameOf(root)}.`,
    elsewhere,
    !(elsewhere && hasExactArgument(pattern)) && own.length < log.length && lastInvocations(log),
  );
}
