import type { Site } from '../base/location.js';
import { isObject, orNothing, tagOf } from '../base/values.js';
import { wouldMatch } from '../matching/pattern.js';
import { ownerOf } from '../model/backing.js';
import type { Expectation } from '../model/expectation.js';
import type { Invocation } from '../model/invocation.js';
import { candidatesFor } from '../model/member-states.js';
import { type Member, rootOf } from '../model/member.js';
import type { Scope } from '../model/scope.js';
import { state } from '../model/state.js';
import { closestExpectation, usesOfMember } from './closest.js';
import { needsStubMessage } from './misuse.js';
import { nameOf, optionHint, untypedHint } from './names.js';
import {
  asCode,
  asShortCode,
  expectationEntry,
  indent,
  invocationEntry,
  lines,
  list,
  paragraphs,
  placeLine,
  plural,
  printCount,
  roleOf,
} from './phrases.js';
import { cut, formatNumber, print } from './print.js';

type Place = Site | undefined;

/** How far back the log is searched for the member that loops. */
const RECENT = 1000;

function headline(
  title: string,
  invocation: Invocation,
  site: Place,
  describe: typeof asShortCode = asCode,
): string {
  return lines(`${title}: ${describe(invocation)}`, placeLine('at', site));
}

function refusal(expectation: Expectation): string {
  const { pattern, uses, end = expectation } = expectation;
  const { action } = end;
  const closed = action?.whyClosed();
  if (closed) return closed;
  if (expectation.isRetired() || (action && uses >= end.max))
    return expectation.max === 0 ? 'it must never happen' : `used up after ${plural(uses, pattern.kind)}`;
  return action?.whyBlocked(true) ?? 'it did not match at the time';
}

export function unexpectedMessage(invocation: Invocation, scope: Scope, site: Place): string {
  const { member, kind } = invocation;
  const candidates = candidatesFor(scope, invocation);
  const refused = new Set(candidates.filter(({ pattern }) => wouldMatch(pattern, invocation)));
  const actions = scope.stubs.expectations.filter(({ action }) => action);
  const isScripted = actions.some(({ pattern }) => pattern.member.mock === member.mock);
  const ofMock = scope.stubs.expectations.filter(
    (each) => each.pattern.member.mock === member.mock && each.canAnswer(),
  );
  // The code may have called the wrong method, so these lead the list, and no stub is advised beside them.
  const unused = ofMock.filter((each) => each.isIdle());
  const nearest = refused.size === 0 && closestExpectation(invocation, candidates)?.text;
  return paragraphs(
    headline(`Unexpected ${kind}`, invocation, site, nearest ? asShortCode : asCode),
    list('These match, but cannot answer:', [...refused], (each) =>
      lines(expectationEntry(each), indent(refusal(each))),
    ),
    nearest,
    isScripted
      ? (list(
          'The script allows now:',
          actions.filter((each) => each.canAnswer()),
          expectationEntry,
        ) ?? 'The script allows nothing more.')
      : !nearest &&
          refused.size === 0 &&
          list(`Stubs of ${nameOf(rootOf(member))}:`, [...new Set([...unused, ...ofMock])], expectationEntry),
    !isScripted &&
      (nearest || unused.length > 0
        ? 'The mock is strict.'
        : `The mock is strict. If the ${kind} is right, stub it with when().`),
    untypedHint(member),
    optionHint(member),
  );
}

export function excessMessage(
  invocation: Invocation,
  expectation: Expectation,
  scope: Scope,
  site: Place,
): string {
  const [{ pattern, max, steps }, { kind }] = [expectation, invocation];
  const last = steps.at(-1)?.answer;
  if (last?.type === 'fail') return forbiddenMessage(invocation, expectation, site, last.message);
  // The report names no running total, so that the same excess in a loop is reported once.
  const answered = usesOfMember(scope.log.invocations.slice(0, RECENT), pattern)
    .filter(
      (earlier) =>
        earlier.order > expectation.order && earlier !== invocation && wouldMatch(pattern, earlier),
    )
    .slice(0, max);
  return paragraphs(
    headline(max === 0 ? `Forbidden ${kind}` : `Too many ${kind}s`, invocation, site),
    lines(
      `Its stub allows ${printCount(expectation, kind)}: ${asCode(pattern)}`,
      placeLine('declared at', expectation.site),
    ),
    list(`Earlier ${kind}s:`, answered, invocationEntry),
    max > 0 &&
      `If the ${kind} is right, raise the count, or add .thenFallThrough() to let other stubs answer.`,
  );
}

function forbiddenMessage(invocation: Invocation, ban: Expectation, site: Place, reason = ''): string {
  return paragraphs(
    headline(`Forbidden ${invocation.kind}`, invocation, site),
    cut(reason, 500),
    lines(
      `Its ${roleOf(ban)} ends in thenFail(): ${asCode(ban.pattern)}`,
      placeLine('declared at', ban.site),
    ),
  );
}

function errorText(error: unknown): string {
  const message = orNothing(() => {
    const isError = isObject(error) && (tagOf(error) === 'Error' || error instanceof Error);
    return isError ? String((error as Error).message) : undefined;
  });
  return message === undefined ? print(error) : cut(message.split('\n', 20).join('\n'), 1500);
}

export function threwMessage(culprit: string, invocation: Invocation, error: unknown, site: Place): string {
  return paragraphs(headline(`${culprit} threw on`, invocation, site), indent(errorText(error)));
}

export function leakMessage(member: Member, site: Place): string {
  const [owner, madeAt] = [ownerOf(member.mock), member.mock.site];
  return paragraphs(
    lines(`Leaked mock: ${nameOf(member)}`, placeLine('used at', site)),
    lines(`It belongs to another test: "${cut(owner.name, 200)}"`, placeLine('made at', madeAt)),
    'Make the mock in each test or outside any, or give it { shared: true }.',
  );
}

function busiest(log: Invocation[]): Member | undefined {
  const uses = new Map<Member, number>();
  for (const { member } of log.slice(-RECENT)) uses.set(member, (uses.get(member) ?? 0) + 1);
  return [...uses].sort((a, b) => b[1] - a[1])[0]?.[0];
}

export function conversionLoopMessage(member: Member, site: Place): string {
  return paragraphs(
    lines(
      `Too many failed conversions: ${nameOf(member)} seems to be in an endless loop`,
      placeLine('at', site),
    ),
    needsStubMessage(member),
  );
}

export type Limit = 'count' | 'depth' | 'memory';

export function limitMessage(exceeded: Limit, member: Member, log: Invocation[], site: Place): string {
  if (exceeded === 'depth') {
    return paragraphs(
      lines(`Endless path on a mock: ${nameOf(member)}`, placeLine('at', site)),
      'An unstubbed property is a mock again, so a loop along it never ends.\nStub the property that ends the loop.',
    );
  }
  return paragraphs(
    lines(
      `Too many invocations: ${nameOf(busiest(log) ?? member)} seems to be in an endless loop`,
      placeLine('at', site),
    ),
    exceeded === 'memory'
      ? `The ${formatNumber(log.length)} that this test has logged hold more data than the heap has room for.\nStub the answer that ends the loop, or call clearInvocations() along the way.`
      : `This test has logged more than maxInvocations (${formatNumber(state.settings.maxInvocations)}).\nStub the answer that ends the loop, or raise the limit with configure({ maxInvocations }).`,
  );
}
