import { wouldMatch } from '../matching/pattern.js';
import { backingOf } from '../model/backing.js';
import type { Expectation } from '../model/expectation.js';
import type { Invocation } from '../model/invocation.js';
import { candidatesFor } from '../model/member-states.js';
import { optionsIn, type Scope } from '../model/scope.js';
import { visibleLog } from '../model/set-up-log.js';
import { leniencyIn, state } from '../model/state.js';
import { closestCall, usesOfMember } from './closest.js';
import { reportNameOf } from './mock-names.js';
import { nameOf, optionHint, untypedHint } from './names.js';
import {
  asCode,
  asShortCode,
  capitalised,
  codeOf,
  invocationEntry,
  lines,
  list,
  paragraphs,
  placeLine,
  plural,
  printCount,
  roleOf,
} from './phrases.js';
import { sameOnAnotherMock, whatHappenedInstead } from './what-happened.js';

/** The stub that outranks `expectation` and has taken the calls that were meant for it. */
function findHider(
  scope: Scope,
  expectation: Expectation,
  call: Invocation | undefined,
): Expectation | undefined {
  const code = codeOf(expectation.pattern);
  const own = new Set(scope.stubs.expectations);
  return candidatesFor(scope, expectation.pattern).findLast((other) => {
    if (other.rank >= expectation.rank || other.action || !own.has(other)) return false;
    return call
      ? other.order < call.order && wouldMatch(other.pattern, call)
      : codeOf(other.pattern) === code;
  });
}

/** Whether the code made a call that may have been meant for the stub. Advice to excuse the stub would then hide a bug. */
function hasSuspect(scope: Scope, { pattern }: Expectation): boolean {
  const { invocations } = scope.log;
  return (
    invocations.some((each) => each.isMiss && each.member.mock === pattern.member.mock) ||
    usesOfMember(scope.problems.nearMisses, pattern).length > 0 ||
    sameOnAnotherMock(pattern, invocations) !== undefined
  );
}

function explainUnused(expectation: Expectation, scope: Scope, matching: Invocation[]): string {
  const call = matching.find(({ order }) => order > expectation.order);
  const hider = findHider(scope, expectation, call);
  if (hider) {
    return paragraphs(
      lines(
        `It is hidden by ${expectation.action ? 'a' : 'a later'} stub: ${asCode(hider.pattern)}`,
        placeLine('declared at', hider.site),
      ),
      'Remove one of them, or add .anyTimes() to a default that tests may override.',
    );
  }
  const [early] = matching;
  const earlier = !call && (matching.at(-1)?.answeredBy as Expectation | undefined);
  if (earlier) {
    return paragraphs(
      lines(
        `No matching ${expectation.pattern.kind} came after it. Another stub had answered the one before: ${asCode(earlier.pattern, 40)}`,
        placeLine('declared at', earlier.site),
      ),
      'Remove this stub, or run the code again after it.',
    );
  }
  if (early && !call) {
    return paragraphs(
      lines(
        `A matching ${early.kind} came before it was declared: ${asCode(early)}`,
        placeLine('at', early.details?.site),
      ),
      `Declare the ${roleOf(expectation)} before running the code.`,
    );
  }
  const { action, pattern } = expectation;
  const blocking = action?.whyBlocked(false);
  const log = scope.log.invocations;
  const uses = usesOfMember(log, pattern);
  // The calls that other stubs have answered were meant for those.
  const missed = uses.filter((each) => scope.problems.nearMisses.includes(each) || each.isMiss);

  return paragraphs(
    list(`Matching ${pattern.kind}s that it did not answer:`, matching, invocationEntry) ??
      whatHappenedInstead(pattern, log, missed.length > 0 ? missed : uses, true),
    blocking && `It is still ${blocking}.`,
    !call &&
      !hasSuspect(scope, expectation) &&
      pattern.member.mock.dialect.isNative &&
      `If the ${pattern.kind} is optional, add .anyTimes().`,
  );
}

function leniencyHint(expectation: Expectation, scope: Scope): string | false {
  const { mock } = expectation.pattern.member;
  const { lenient: setting } = state.settings;
  const isExcusedBySetting = setting === 'beforeEach' ? expectation.isFromBeforeEach : Boolean(setting);
  const isLeftOpen = optionsIn(scope, mock)?.given?.lenient === undefined;
  if (
    isExcusedBySetting &&
    isLeftOpen &&
    expectation.isIdle() &&
    !expectation.action &&
    !leniencyIn(scope, mock)
  )
    return `configure({ lenient }) came too late: ${reportNameOf(mock)} had been made already. Call it in a setup file.`;
  if (!expectation.isFromBeforeEach || !expectation.isIdle()) return false;
  return leniencyIn(scope, mock) === 'beforeEach'
    ? expectation.isSatisfied() &&
        'A stub from beforeEach may go unused, but this test called its member and nothing answered.'
    : !hasSuspect(scope, expectation) &&
        "It comes from beforeEach. To let such stubs go unused, set lenient: 'beforeEach'.";
}

export function unmetMessage(expectation: Expectation, scope: Scope): string {
  const { pattern, site, uses } = expectation;
  const role = capitalised(roleOf(expectation));
  const ofMember = usesOfMember(visibleLog(scope), pattern);
  const matching = ofMember.filter((invocation) => wouldMatch(pattern, invocation));
  const declared = placeLine('declared at', site);
  if (uses === 0) {
    return paragraphs(
      lines(
        `${role} never used: ${(ofMember.length > matching.length ? asShortCode : asCode)(pattern)}`,
        declared,
      ),
      explainUnused(expectation, scope, matching),
      ofMember.length === 0 && backingOf(pattern.member).whyUnused?.(pattern.member),
      leniencyHint(expectation, scope),
      untypedHint(pattern.member),
      optionHint(pattern.member),
    );
  }
  const matched = new Set(matching);
  return paragraphs(
    lines(
      `${role} used too few times: ${asCode(pattern)}`,
      declared,
      `  expected ${printCount(expectation, pattern.kind)}, received ${plural(uses, pattern.kind)}`,
    ),
    list(`Matching ${pattern.kind}s:`, matching, invocationEntry),
    closestCall(
      pattern,
      ofMember.filter((invocation) => !matched.has(invocation)),
    ),
    expectation.steps.length > 1 && 'Every step of a sequence must be reached.',
  );
}

export function unfinishedMessage({ pattern, site }: Expectation): string {
  return paragraphs(
    lines(`Unfinished stub: ${asCode(pattern)}`, placeLine('declared at', site)),
    'Give it an answer such as .thenReturn(value), or a count such as .once().',
  );
}

export function unusedReadMessage({ member, details }: Invocation): string {
  const name = nameOf(member);
  return paragraphs(
    lines(`Unstubbed read on a strict mock: ${name}`, placeLine('at', details?.site)),
    `The code got a mock in place of a value, and a mock is truthy.\nStub it: when(() => ${nameOf(member)}).thenReturn(value).`,
    optionHint(member),
  );
}
