import { countOf } from '../../core/base/count.js';
import { quietly } from '../../core/base/mode.js';
import { judgeCount } from '../../core/engine/judge/counts.js';
import { searchAfter } from '../../core/engine/judge/order.js';
import { carryOut, type Verdict } from '../../core/engine/judge/verdict.js';
import { noteUsedAsMember } from '../../core/engine/scope/lookups.js';
import { scopeFor } from '../../core/engine/scope/ownership.js';
import { forgetInvocations, type MemberFilter } from '../../core/engine/scope/reset.js';
import type { Invocation } from '../../core/model/invocation.js';
import type { Member } from '../../core/model/member.js';
import type { Pattern } from '../../core/model/pattern.js';
import type { Problem } from '../../core/model/scope-data.js';
import { visibleLog } from '../../core/model/set-up-log.js';
import { currentScope, state } from '../../core/model/state.js';
import { asCode, invocationEntry, lines, list } from '../../core/report/phrases.js';

/** The member's invocations in the current test, without the lookups of it. */
export function callsOf(member: Member): Invocation[] {
  return visibleLog(scopeFor(member)).filter((each) => each.member === member && each.status !== 'lookup');
}

export function clearCalls(member: Member, isSelected: MemberFilter): void {
  quietly(forgetInvocations, scopeFor(member), isSelected);
}

/** Says that the member is a method, so that getting it is not a read. */
export function markAsMethod(member: Member): void {
  noteUsedAsMember(scopeFor(member), member);
}

export function checkAtTestEnd(check: () => Problem[]): void {
  currentScope().problems.checks.push(check);
}

/** The name that the runner gives to a function mock that has none, such as `jest.fn()`. */
export function runnerMockName(): string | undefined {
  return state.runner?.mocks?.defaultName();
}

// These checks count as no assertion, or a suite's `expect.assertions(n)` would break when it moves in.

export function verifyCount(pattern: Pattern, min: number, max: number): void {
  carryOut(quietly(judgeCount, pattern, countOf(min, max)));
}

/** Checks that the first match of `earlier` came before that of `later`. With `mayBeOne`, one call may be both. */
export function verifyFirstCalls(earlier: Pattern, later: Pattern, mayBeOne: boolean): void {
  carryOut(quietly(judgeOrder, earlier, later, mayBeOne));
}

function judgeOrder(earlier: Pattern, later: Pattern, mayBeOne: boolean): Verdict {
  for (const pattern of [earlier, later]) {
    const verdict = judgeCount(pattern);
    if (!verdict.pass) return verdict;
  }
  const searches = [earlier, later].map((pattern) => searchAfter([], pattern, undefined));
  const [first, second] = searches.map(({ found }) => found[0]) as [Invocation, Invocation];
  return {
    pass: first.order < second.order || (mayBeOne && first === second),
    explain: () =>
      lines(
        `Expected ${asCode(earlier)} before ${asCode(later)}`,
        list('The first of each came in this order:', [second, first], invocationEntry),
      ),
    commit: () => searches.forEach((search) => search.commit()),
  };
}
