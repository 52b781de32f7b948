import { quietly } from '../../base/mode.js';
import { renewMemberState } from '../../model/member-states.js';
import { isWithinAny, type Member } from '../../model/member.js';
import { outermostScope, type Scope } from '../../model/scope.js';
import { state, warnOnce } from '../../model/state.js';
import { RESET_HIDES_STUBS } from '../../report/texts.js';
import { removeFromLog } from './log.js';
import { isUnmet } from './unmet.js';

export type MemberFilter = (member: Member) => boolean;

export function within(subjects: Member[]): MemberFilter {
  return (member) => isWithinAny(member, subjects);
}

function forgetFileWide(scope: Scope, isSelected: MemberFilter): void {
  const outermost = outermostScope(scope);
  outermost.log.fileWide = outermost.log.fileWide.filter(({ member }) => !isSelected(member));
}

export function forgetInvocations(scope: Scope, isSelected: MemberFilter): void {
  forgetFileWide(scope, isSelected);
  removeFromLog(scope, ({ member }) => isSelected(member));
  scope.log.unattributed = scope.log.unattributed?.filter(({ member }) => !isSelected(member));
  scope.log.loopGuard = undefined;
  scope.problems.nearMisses = scope.problems.nearMisses.filter(({ member }) => !isSelected(member));
  for (const [member, memberState] of scope.stubs.members) if (isSelected(member)) memberState.logged = 0;
}

/** Drops the scope's stubs, actions and assignments on the selected members. */
export function forgetStubs(scope: Scope, isSelected: MemberFilter): void {
  for (const expectation of scope.stubs.expectations) {
    if (!isSelected(expectation.pattern.member)) continue;
    if (scope.phase === 'afterEach' && isUnmet(scope, expectation)) warnOnce(RESET_HIDES_STUBS);
    expectation.withdraw();
  }
  scope.stubs.expectations = scope.stubs.expectations.filter((expectation) => !expectation.isWithdrawn());
  for (const member of scope.stubs.members.keys()) if (isSelected(member)) renewMemberState(scope, member);
  for (const values of [scope.values.assigned, scope.values.defaults]) {
    for (const member of values?.keys() ?? []) if (isSelected(member)) values!.delete(member);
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
  const isCleared: MemberFilter = ({ mock }) => mock.dialect.isClearedByRunner;
  if (includesTest) forgetInvocations(scope, isCleared);
  else forgetFileWide(scope, isCleared);
  if (action === 'clear') return;
  state.runnerResets++;
  const isReset: MemberFilter = ({ mock }) => mock.dialect.isResetByRunner;
  const outermost = outermostScope(scope);
  forgetStubs(outermost, isReset);
  if (includesTest) forgetStubs(scope, isReset);
  outermost.stubs.ended?.dropResetByRunner();
}
