import type { Site } from '../../base/location.js';
import { quietly } from '../../base/mode.js';
import type { AnyFunction } from '../../base/values.js';
import { detailsOf, indexAfter, Invocation, NO_ARGUMENTS, tick } from '../../model/invocation.js';
import type { MemberState } from '../../model/member-state.js';
import { memberStateOf } from '../../model/member-states.js';
import { isProperty, type Member } from '../../model/member.js';
import { isProbedName } from '../../model/reserved-names.js';
import type { BareRead } from '../../model/scope-data.js';
import type { Scope } from '../../model/scope.js';
import { captureSite } from '../../model/state.js';
import { isStuck, MEMBER_WEIGHT } from './limits.js';
import { appendToLog, notifyWaiters, outlivesBlock } from './log.js';

/** A test that touches more members than this makes them up in a loop, and their reads get no location. */
const LOCATED_MEMBERS = 1000;

// When `m.x` is read, nothing says whether `x` is data or a method about to be called. So the
// read is logged, and taken back if the member is later called, stubbed or looked into.

export function noteLookup(scope: Scope, member: Member, isStrict: boolean, entry: AnyFunction): void {
  const memberState = memberStateOf(scope, member);
  if (memberState.role === 'member' || outlivesBlock(scope, member) || isStuck(scope)) return;
  const read = new Invocation(member, 'read', NO_ARGUMENTS, tick(), undefined);
  quietly(appendToLog, scope, read);
  const isProbe = isProbedName(member);
  read.status = isProbe ? 'incidental' : 'lookup';
  read.outcome = 'return';
  read.result = member.value;
  if (!memberState.firstLookup) {
    memberState.firstLookup = read;
    scope.log.weight += MEMBER_WEIGHT;
    if (scope.stubs.members.size <= LOCATED_MEMBERS) detailsOf(read).site = captureSite(entry);
    noteBareRead(scope, member, memberState, read.details?.site);
  }
  // A mock whose type `configure` asked for, and did not get, is judged as a strict one.
  const isJudged = isStrict || member.mock.typing.whyUnknown !== undefined;
  // lodash and its like read the `length` of any value, to tell whether it is like an array.
  if (isJudged && !memberState.strictLookup && member.key !== 'length' && !isProbe) {
    memberState.strictLookup = read;
    detailsOf(read).site ??= captureSite(entry);
  }
  notifyWaiters(scope, read);
}

/** The member may be data that nobody gave. Its declared type decides that at the end of the test. */
export function noteBareRead(scope: Scope, member: Member, state: MemberState, site: Site | undefined): void {
  const { dialect, typing } = member.mock;
  if (dialect.isNative && !typing.isDeep)
    (scope.problems.bareReads ??= new Map<Member, BareRead>()).set(member, { site, state });
}

/** Logs what may have been a call of the member, or a use of a built-in of that name. */
export function noteAmbiguousCall(scope: Scope, member: Member, args: unknown[], entry: AnyFunction): void {
  if (isStuck(scope)) return;
  const call = new Invocation(member, 'call', args, tick(), member.parent?.value);
  quietly(appendToLog, scope, call);
  call.status = 'ambiguous';
  call.outcome = 'return';
  detailsOf(call).site = captureSite(entry);
}

/** Takes the member's lookups out of the log. Nearly always there is one, at the very end. */
function withdrawLookups(log: Invocation[], first: Invocation): void {
  if (log.at(-1) === first) return void log.pop();
  const { canonical } = first.member;
  for (const later of log.splice(indexAfter(log, first.order - 1))) {
    const isLookup = later.status === 'lookup' || later.status === 'incidental';
    if (!isLookup || later.member.canonical !== canonical) log.push(later);
  }
}

export function settleAsMember(scope: Scope, member: Member, memberState: MemberState): void {
  if (memberState.role === 'member') return;
  member.canonical.wasUsedAsMember = true;
  memberState.role = 'member';
  if (memberState.firstLookup) withdrawLookups(scope.log.invocations, memberState.firstLookup);
}

export function noteUsedAsMember(scope: Scope, member: Member): void {
  if (isProperty(member)) settleAsMember(scope, member, memberStateOf(scope, member));
}

/**
 * The test has stubbed or verified this read, so the member is data, and a strict mock does not report the read.
 */
export function noteUsedAsData(scope: Scope, member: Member): void {
  const memberState = memberStateOf(scope, member);
  if (memberState.role === 'unknown') memberState.role = 'data';
}
