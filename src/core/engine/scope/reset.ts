import { quietly } from '../../base/mode.js';
import { copyOfInvocation, type Invocation, isCall, tick } from '../../model/invocation.js';
import { memberStateOf, renewMemberState } from '../../model/member-states.js';
import { isWithinAny, type Member } from '../../model/member.js';
import { outermostScope, type Scope } from '../../model/scope.js';
import { setUpLogOf } from '../../model/set-up-log.js';
import { state } from '../../model/state.js';
import { removeFromLog } from './log.js';
import { noteUsedAsMember } from './lookups.js';
import { settled, unmetProblems } from './unmet.js';

const MISSES_KEPT = 50;

export type MemberFilter = (member: Member) => boolean;

export function within(subjects: Member[]): MemberFilter {
  return (member) => isWithinAny(member, subjects);
}

/** The invocations that outlive their block are cleared for good, and not only for one test. */
function forgetFileWide(scope: Scope, isSelected: MemberFilter): void {
  removeFromLog(outermostScope(scope), ({ member }) => !member.mock.dialect.isNative && isSelected(member));
}

export function forgetInvocations(scope: Scope, isSelected: MemberFilter): void {
  if (scope.phase === 'afterEach') {
    const misses = scope.log.invocations.filter(({ isMiss, member }) => isMiss && isSelected(member));
    scope.problems.clearedMisses.push(...misses.slice(-MISSES_KEPT));
  }
  forgetFileWide(scope, isSelected);
  removeFromLog(scope, ({ member }) => isSelected(member));
  for (const earlier of setUpLogOf(scope))
    if (isSelected(earlier.member)) (scope.log.dismissed ??= new Set()).add(earlier);
  scope.log.unattributed = scope.log.unattributed?.filter(({ member }) => !isSelected(member));
  scope.log.loopGuard = undefined;
  scope.problems.nearMisses = scope.problems.nearMisses.filter(({ member }) => !isSelected(member));
  for (const [member, memberState] of scope.stubs.members) if (isSelected(member)) memberState.logged = 0;
}

/** Puts the set-up's invocations at the start of the test's log. They are copies, since each test verifies its own. */
export function includeSetUp(test: Scope, isSelected: MemberFilter): void {
  const included = (test.log.included ??= new Map<Invocation, Invocation>());
  const copies: Invocation[] = [];
  for (const earlier of setUpLogOf(test)) {
    if (!isSelected(earlier.member) || included.has(earlier)) continue;
    const copy = copyOfInvocation(earlier);
    included.set(earlier, copy);
    (test.log.dismissed ??= new Set()).add(earlier);
    if (copy.status === 'lookup') {
      const memberState = memberStateOf(test, copy.member);
      if (memberState.role === 'member') continue;
      if (copy.order < (memberState.firstLookup?.order ?? Infinity)) memberState.firstLookup = copy;
    }
    copies.push(copy);
  }
  test.log.invocations = copies.concat(test.log.invocations).sort((a, b) => a.order - b.order);
  for (const { member } of copies.filter(isCall)) noteUsedAsMember(test, member);
}

/** Drops the scope's stubs, actions and assignments on the selected members. */
export function forgetStubs(scope: Scope, isSelected: MemberFilter): void {
  const dropped = scope.stubs.expectations.filter(({ pattern }) => isSelected(pattern.member));
  // A reset in `afterEach` comes before the check of the test, and must not hide anything from that.
  const unmet = scope.phase === 'afterEach' ? unmetProblems(scope, dropped).map(settled) : [];
  if (unmet.length > 0) scope.problems.checks.push(() => unmet);
  for (const expectation of dropped) expectation.withdraw();
  scope.stubs.expectations = scope.stubs.expectations.filter((expectation) => !expectation.isWithdrawn());
  for (const member of scope.stubs.members.keys()) if (isSelected(member)) renewMemberState(scope, member);
  for (const values of [scope.values.assigned, scope.values.madeUp]) {
    for (const member of values?.keys() ?? []) if (isSelected(member)) values?.delete(member);
  }
}

/**
 * Does to our mocks what `clearAllMocks` or `resetAllMocks` has done to the runner's. Jest has no event for those,
 * so we ask before each use of a mock. A concurrent test is left alone, since another test may have made the call.
 */
export function applyClearAllMocks(scope: Scope): void {
  const action = scope.ended ? undefined : state.runner?.mocks?.pollClearAll();
  if (action) quietly(applyClearAll, scope, action, !scope.isConcurrent);
}

/** To be called when a setting such as `clearMocks` has just cleared the runner's mocks. What the test has done so far stays. */
export function applyClearSettings(scope: Scope): void {
  const action = state.runner?.mocks?.pollClearAll();
  if (action) quietly(applyClearAll, scope, action, false);
}

function applyClearAll(scope: Scope, action: 'clear' | 'reset', includesTest: boolean): void {
  // The stubs go first, since the report on an unused one needs the log.
  if (action === 'reset') {
    state.runnerResets.push(tick());
    for (const holder of includesTest ? [outermostScope(scope), scope] : [outermostScope(scope)])
      forgetStubs(holder, ({ mock }) => mock.dialect.isResetByRunner);
  }
  (includesTest ? forgetInvocations : forgetFileWide)(scope, ({ mock }) => mock.dialect.isClearedByRunner);
}
