import { isPromise } from '../base/values.js';
import { matchesKind, pathTo } from '../matching/path.js';
import { wouldMatch } from '../matching/pattern.js';
import { interactionsWith, type Invocation, isCall, isInteractionWith } from '../model/invocation.js';
import { isMatcher } from '../model/matcher.js';
import { type Member, rootOf } from '../model/member.js';
import type { Pattern } from '../model/pattern.js';
import { memberOf } from '../model/registry.js';
import { inspector } from '../values/platform-state.js';
import { differences } from './arguments.js';
import { asChains, chainEntry, listInvocations } from './chains.js';
import { closestCall, usesOfMember } from './closest.js';
import { setUpNote } from './doubts.js';
import { nameOf } from './names.js';
import { asCode, folded, indent, lines, LISTED, paragraphs, placeLine } from './phrases.js';
import { print } from './print.js';

const LAST_SHOWN = 5;
const SEARCHED = 5000;
const LONGEST_OUTCOME = 48;

export function outcomeText({ member, outcome, result, isMiss, kind, details }: Invocation): string {
  if (outcome === 'throw') return ` threw ${print(result, LONGEST_OUTCOME)}`;
  if (outcome === 'incomplete' || kind === 'assignment') return '';
  if (memberOf(result)?.parent === member) return ' → a mock';
  const settlement = details?.settlement ?? (isPromise(result) ? inspector.settlementOf(result) : undefined);
  if (settlement) return ` → ${settlement.type} with ${print(settlement.value, LONGEST_OUTCOME)}`;
  return ` → ${print(result, LONGEST_OUTCOME)}${isMiss ? ' (no stub)' : ''}`;
}

/** The end of the log, which shows the way that the code took. Reads that gave a mock have a note of their own. */
export function lastInvocations(
  log: Invocation[],
  heading = "The test's last invocations:",
): string | undefined {
  const recent = log.slice(-500).filter(({ status }) => status !== 'incidental' && status !== 'lookup');
  const entries = folded(asChains(recent).map((chain) => chainEntry(chain, outcomeText(chain.at(-1)!))));
  if (entries.length === 0) return undefined;
  return lines(heading, entries.length > LAST_SHOWN && '  …', ...entries.slice(-LAST_SHOWN).map(indent));
}

function haveSamePath(a: Member | undefined, b: Member | undefined): boolean {
  return a && b ? a.key === b.key && haveSamePath(a.parent, b.parent) : a === b;
}

function hasExactArgument({ args }: Pattern): boolean {
  return args.some((arg) => !isMatcher(arg));
}

/** Whether the invocation would match the pattern, had it been made on the pattern's member. */
function matchesButForMember(pattern: Pattern, invocation: Invocation): boolean {
  return matchesKind(pattern, invocation.kind) && differences(pattern, invocation).length === 0;
}

/** The wanted invocation, made on the wrong mock. */
export function sameOnAnotherMock(pattern: Pattern, log: Invocation[]): Invocation | undefined {
  const { member } = pattern;
  // Any call of any function mock would pass for it.
  if (!member.parent && !hasExactArgument(pattern)) return undefined;
  return log
    .slice(-SEARCHED)
    .find(
      (each) =>
        each.member.mock !== member.mock &&
        haveSamePath(each.member, member) &&
        matchesButForMember(pattern, each),
    );
}

export function anotherMockNote(elsewhere: Invocation | undefined): string | undefined {
  return (
    elsewhere &&
    lines(
      `Another mock got this ${elsewhere.kind}: ${asCode(elsewhere)}`,
      placeLine('at', elsewhere.details?.site),
      placeLine('that mock was made at', elsewhere.member.mock.site),
    )
  );
}

/** The code may have called `log.info(text)` for `log.warn(text)`. In a long list, that call would be cut off. */
function onAnotherMember(pattern: Pattern, own: Invocation[]): string | undefined {
  if (own.length <= LISTED || !hasExactArgument(pattern)) return undefined;
  const alike = own
    .slice(-SEARCHED)
    .filter((each) => each.isMiss && each.status !== 'verified' && matchesButForMember(pattern, each));
  return listInvocations(
    `These arguments went to another member of ${nameOf(rootOf(pattern.member))}:`,
    alike,
  );
}

/** What happened instead, for a pattern that nothing matched. */
export function whatHappenedInstead(
  pattern: Pattern,
  log: Invocation[],
  misses = usesOfMember(log, pattern),
  isForStub = false,
): string {
  const isMeant = (call: Invocation): boolean =>
    misses.length > 0 ? wouldMatch(pattern, call) : pathTo(pattern, call) !== undefined;
  const inSetUp = setUpNote(isMeant, isForStub);
  if (inSetUp) return paragraphs(inSetUp, closestCall(pattern, misses));
  const root = rootOf(pattern.member);
  const elsewhere = sameOnAnotherMock(pattern, log);
  const nearest = closestCall(pattern, misses);
  if (nearest) return paragraphs(nearest, anotherMockNote(elsewhere));
  const own = interactionsWith([root], log);
  const misdirected = !elsewhere && onAnotherMember(pattern, own);
  if (misdirected) return misdirected;
  const others = log.slice(-SEARCHED).filter((each) => each.member.mock !== root.mock && each !== elsewhere);
  return paragraphs(
    listInvocations(`What ${nameOf(root)} got instead:`, own) ??
      setUpNote((call) => isCall(call) && isInteractionWith([root], call), isForStub) ??
      `There was no interaction with ${nameOf(root)}.`,
    anotherMockNote(elsewhere),
    !(elsewhere && hasExactArgument(pattern)) &&
      lastInvocations(others, own.length > 0 ? 'The last invocations on other mocks:' : undefined),
  );
}
