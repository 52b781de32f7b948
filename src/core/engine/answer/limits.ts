// A limit is a stub or an action with an upper bound: `never()`, `thenFail()`, `once()`, `times` or `atMost`. A call
// counts against each limit that may mean it, whoever answers. So a stub of `erase(any())` does not undo a `never()` on
// `erase('/')`. Only a later stub that is surely no wider lifts the limit.

import { quietly } from '../../base/mode.js';
import { shared } from '../../base/shared.js';
import { getOrCreate, type Key } from '../../base/values.js';
import { candidatesIn } from '../../indexes/log-index.js';
import { ExpectationQueue } from '../../indexes/stub-index.js';
import { wouldMatch } from '../../matching/pattern.js';
import { isWithinPattern } from '../../matching/width.js';
import { backingOf, ownerOf } from '../../model/backing.js';
import { Expectation, type Meant } from '../../model/expectation.js';
import { Invocation, membersMeaning } from '../../model/invocation.js';
import type { Queue } from '../../model/member-state.js';
import { inheritedBy, Member } from '../../model/member.js';
import { misuseProblem, Stubs } from '../../model/scope-data.js';
import { Scope, scopesAround } from '../../model/scope.js';
import { keptSetUpOf } from '../../model/set-up-log.js';
import { state } from '../../model/state.js';
import { afterTestMessage, doubtMessage, unreachableMessage } from '../../report/doubts.js';
import { violation } from '../scope/violation.js';
import { meaningOf } from './meaning.js';

/** A limit, and the call that it has no room for. */
export interface Excess extends Meant {
  limit: Expectation;
}

const listed = shared('limits that are listed', () => new WeakSet<Expectation>());

/** To be called when an expectation's steps have changed. */
export function listIfLimit(scope: Scope, limit: Expectation): void {
  if (limit.allowedUses() === Infinity || listed.has(limit)) return;
  listed.add(limit);
  const { key, canonical } = limit.pattern.member;
  const limits = (scope.stubs.limits ??= new Map<Key, Map<Member, Queue>>());
  const byMember = getOrCreate(limits, key, () => new Map());
  const queue = getOrCreate(byMember, canonical, () => new ExpectationQueue());
  if (!limit.action || limit.forbids()) queue.add(limit);
  if (!limit.forbids() || scope.kind !== 'test') return;
  quietly(refuseIfSetUpDid, scope, limit);
  if (!backingOf(limit.pattern.member).whyUnreachable) return;
  scope.problems.checks.push(() => {
    const { pattern, site } = limit;
    const text = !limit.isWithdrawn() && unreachableMessage(scope, pattern.member);
    return text ? [misuseProblem(text, site, pattern.member)] : [];
  });
}

/** A test that forbids what its set-up has already done would pass by accident. */
function refuseIfSetUpDid(test: Scope, ban: Expectation): void {
  const { pattern } = ban;
  const isMeant = (call: Invocation): boolean => !call.isAccountedFor && !!meaningOf(pattern, call);
  const isIncluded = (call: Invocation): boolean => call.order < test.order && isMeant(call);
  const included = test.log.included && candidatesIn(test.log.invocations, pattern).find(isIncluded);
  const call = included ?? candidatesIn(keptSetUpOf(test).all, pattern).find(isMeant);
  const text = call && doubtMessage({ reason: included ? 'included' : 'set-up', call, pattern });
  if (text) test.problems.violations.push(misuseProblem(text, ban.site, pattern.member));
}

/** The limits that the indexes cannot rule out for the call. */
function limitsNear(holders: Stubs[], call: Invocation, answerer: Expectation | undefined): Set<Expectation> {
  const { member } = call;
  const near = new Set<Expectation>();
  const exact = membersMeaning(call);
  const used = exact ?? [member, ...inheritedBy(member), ...member.mock.typing.aliasesOf(member)];
  for (const { limits, members } of holders) {
    // After a call in a chain, any member of the same name may be meant.
    const queues = exact
      ? exact.map((each) => limits?.get(each.key)?.get(each))
      : [...new Set(used.map(({ key }) => key))].flatMap((key) => [...(limits?.get(key)?.values() ?? [])]);
    for (const queue of queues) queue?.find(call, (limit) => void near.add(limit));
    // Actions take their turns among themselves. One of them stands for all where none of them answers.
    const actions = (answerer?.end ?? answerer)?.action
      ? undefined
      : used.flatMap(({ canonical }) => members.get(canonical)?.actions ?? []);
    const isCounted = (action: Expectation): boolean => {
      const reason = !action.forbids() && !action.isWithdrawn() && meaningOf(action.pattern, call);
      // A script refuses by itself a call that matches and that nothing answers.
      return answerer ? Boolean(reason) : Boolean(reason) && reason !== 'match';
    };
    const counted = actions?.filter(isCounted);
    const next = counted?.find((each) => each.spareUses() > 0) ?? counted?.[0];
    if (next) near.add(next);
  }
  return near;
}

/** Whether `stub`, which matches the call, takes it out of the limit's count. */
function lifts(stub: Expectation, limit: Expectation, reason: Meant['reason']): boolean {
  const end = stub.end ?? stub;
  if (end.forbids()) return false;
  // An action with no upper count never steps aside, so a later `never()` action has to be able to overrule it.
  if (end.action && limit.action)
    return end.max < Infinity || end.action.hasLabel() || end.order > limit.order;
  // `send('a')` and `send('a', options)` may each be expected once, in either order.
  const isExpected = reason !== 'match' && !limit.forbids() && end.isRequired();
  if (!limit.action && stub.order < limit.order && !isExpected) return false;
  return isWithinPattern(stub.pattern, limit.pattern, reason === 'further argument');
}

/** Counts the call against the limits that may mean it, and gives the first that has no room for it. */
function chargeLimits(holders: Stubs[], call: Invocation, answerer?: Expectation): Excess | undefined {
  for (const limit of limitsNear(holders, call, answerer)) {
    const reason = limit !== answerer && limit.allowedUses() < Infinity && meaningOf(limit.pattern, call);
    if (!reason || (answerer && lifts(answerer, limit, reason))) continue;
    const isLifting = (stub: Expectation): boolean =>
      stub !== limit &&
      !stub.action &&
      stub.canAnswer() &&
      wouldMatch(stub.pattern, call) &&
      lifts(stub, limit, reason);
    if (holders.some(({ expectations }) => expectations.some(isLifting))) continue;
    if (limit.spareUses() <= 0) return { limit, call, reason };
    (limit.meant ??= []).push({ call, reason });
  }
  return undefined;
}

/** Does that for the limits that hold where the call is made. */
export function excessOf(
  scope: Scope,
  call: Invocation,
  answerer: Expectation | undefined,
): Excess | undefined {
  if (scope.kind === 'block') chargeTestsAround(scope, call);
  let holders: Stubs[] | undefined;
  for (let holder: Scope | undefined = scope; holder && !holders; holder = holder.parent)
    if (holder.stubs.limits) holders = scopesAround(scope).map(({ stubs }) => stubs);
  // A ban that answers the call reports it by itself.
  return holders && !answerer?.forbids() ? chargeLimits(holders, call, answerer) : undefined;
}

/** A call outside any test may be the work of a concurrent test, or be left over from the test that made its mock. */
function chargeTestsAround(block: Scope, call: Invocation): void {
  const { member } = call;
  for (const test of state.runner?.testsAround?.() ?? []) {
    const { pattern, site } = chargeLimits([test.stubs], call)?.limit ?? {};
    const text = pattern && doubtMessage({ reason: 'unattributed', call, pattern });
    if (text) test.problems.violations.push(misuseProblem(text, site, member));
  }
  const owner = ownerOf(member.mock);
  const limit = owner.kind === 'test' && owner.lastStubs && chargeLimits([owner.lastStubs], call)?.limit;
  if (limit && limit.forbids())
    violation(block, member, (site) => afterTestMessage(call, limit, owner.name, site));
}
