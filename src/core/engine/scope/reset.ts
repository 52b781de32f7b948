import { quietly } from '../../base/mode.js';
import { openLedger } from '../../model/ledgers.js';
import { isWithinAny, type Member } from '../../model/member.js';
import { outermostScope, type Scope } from '../../model/scope.js';
import { state, warnOnce } from '../../model/state.js';
import { RESET_HIDES_STUBS } from '../../report/texts.js';
import { removeFromLog } from './log.js';
import { isUnmet } from './unmet.js';

export type Selection = (member: Member) => boolean;

export function within(subjects: Member[]): Selection {
  return (member) => isWithinAny(member, subjects);
}

function forgetCarried(scope: Scope, isSelected: Selection): void {
  const outermost = outermostScope(scope);
  outermost.carriedLog = outermost.carriedLog.filter(({ member }) => !isSelected(member));
}

export function forgetInvocations(scope: Scope, isSelected: Selection): void {
  forgetCarried(scope, isSelected);
  removeFromLog(scope, ({ member }) => isSelected(member));
  scope.strays = scope.strays?.filter(({ member }) => !isSelected(member));
  scope.loopGuard = undefined;
  scope.nearMisses = scope.nearMisses.filter(({ member }) => !isSelected(member));
  for (const [member, ledger] of scope.ledgers) if (isSelected(member)) ledger.logged = 0;
}

/** Drops the scope's stubs, actions and assignments on the selected members. */
export function forgetStubs(scope: Scope, isSelected: Selection): void {
  for (const expectation of scope.expectations) {
    if (!isSelected(expectation.pattern.member)) continue;
    if (scope.phase === 'afterEach' && isUnmet(scope, expectation)) warnOnce(RESET_HIDES_STUBS);
    expectation.withdraw();
  }
  scope.expectations = scope.expectations.filter((expectation) => !expectation.isWithdrawn());
  for (const member of scope.ledgers.keys()) if (isSelected(member)) openLedger(scope, member);
  for (const holder of scope.cells?.keys() ?? []) {
    if ('mock' in holder && isSelected(holder as Member)) scope.cells!.delete(holder);
  }
}

/**
 * Does to our mocks what `clearAllMocks` or `resetAllMocks` has done to the runner's. Jest tells
 * nobody of those, so this asks before each use. A concurrent test is left alone, as the sweep may be another's.
 */
export function followRunner(scope: Scope): void {
  const sweep = scope.ended ? undefined : state.runner?.mocks?.takeSweep();
  if (sweep) quietly(applySweep, scope, sweep, !scope.isConcurrent);
}

/** To be called when a setting such as `clearMocks` has just cleared the runner's mocks. What the test has done so far stays. */
export function followRunnerSettings(scope: Scope): void {
  const sweep = state.runner?.mocks?.takeSweep();
  if (sweep) quietly(applySweep, scope, sweep, false);
}

function applySweep(scope: Scope, sweep: 'clear' | 'reset', includesTest: boolean): void {
  const isCleared: Selection = ({ mock }) => mock.habits?.followsRunner !== false;
  if (includesTest) forgetInvocations(scope, isCleared);
  else forgetCarried(scope, isCleared);
  if (sweep === 'clear') return;
  state.runnerResets++;
  const isReset: Selection = ({ mock }) => mock.habits?.followsRunner === true;
  const outermost = outermostScope(scope);
  forgetStubs(outermost, isReset);
  if (includesTest) forgetStubs(scope, isReset);
  outermost.endedStubs?.followReset();
}
