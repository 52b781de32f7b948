// In the other libraries, a test's stubs and calls stay until something resets them. Here they end with the test. So the
// latest ones are remembered, and the report of a test that depends on one can say so.

import { shared } from '../../core/base/shared.js';
import { getOrCreate } from '../../core/base/values.js';
import type { MemberFilter } from '../../core/engine/scope/reset.js';
import { wouldMatch } from '../../core/matching/pattern.js';
import { Expectation } from '../../core/model/expectation.js';
import { Invocation, isCall, tick } from '../../core/model/invocation.js';
import { Member, type Mock } from '../../core/model/member.js';
import type { Pattern } from '../../core/model/pattern.js';
import { ScopeLocal } from '../../core/model/scope-local.js';
import { outermostScope, Scope } from '../../core/model/scope.js';
import { currentScope, state } from '../../core/model/state.js';
import { asCode, lines, placeLine } from '../../core/report/phrases.js';
import { cut } from '../../core/report/print.js';

const KEPT = 100;

interface Remembered {
  stubs: WeakMap<Mock, { expectation: Expectation; test: Scope; droppedAt?: number }[]>;
  calls: { call: Invocation; test: string }[];
}

const memory = shared('earlier tests', () => new ScopeLocal<Remembered>());

function remembered(scope: Scope): Remembered {
  const outermost = outermostScope(scope);
  return memory.get(outermost) ?? memory.set(outermost, { stubs: new WeakMap(), calls: [] });
}

export function rememberStub(test: Scope, expectation: Expectation): void {
  const stubs = getOrCreate(remembered(test).stubs, expectation.pattern.member.mock, () => []);
  if (stubs.push({ expectation, test }) > KEPT) stubs.shift();
}

/** The other library would have dropped these stubs now too. */
export function noteDropped(scope: Scope, mock: Mock, isSelected: MemberFilter): void {
  for (const stub of remembered(scope).stubs.get(mock) ?? [])
    if (isSelected(stub.expectation.pattern.member)) stub.droppedAt ??= tick();
}

export function rememberCalls(test: Scope): void {
  const { calls } = remembered(test);
  for (const call of test.log.invocations.slice(-KEPT))
    if (isCall(call) && isDropInMock(call.member) && calls.push({ call, test: test.name }) > KEPT)
      calls.shift();
}

export function isDropInMock({ mock }: Member): boolean {
  return !mock.dialect.isNative;
}

export function whyMissed(miss: Invocation): string | undefined {
  const { mock } = miss.member;
  const lastReset = mock.dialect.isResetByRunner
    ? state.runnerResets.findLast((time) => time < miss.order)
    : 0;
  const stub = remembered(currentScope())
    .stubs.get(mock)
    ?.findLast(({ expectation, test, droppedAt = Infinity }) => {
      const wasInForce =
        expectation.order > (lastReset ?? 0) && droppedAt > miss.order && !expectation.isRetired();
      return test.ended && wasInForce && wouldMatch(expectation.pattern, miss);
    });
  if (!stub) return undefined;
  return lines(
    `No stub answered: ${asCode(miss)}`,
    placeLine('at', miss.details?.site),
    `A stub of an earlier test would have: ${asCode(stub.expectation.pattern)}`,
    placeLine('declared at', stub.expectation.site),
    `  in the test "${cut(stub.test.name, 200)}"`,
    'Stubs end with their test. Declare it in this test, or in beforeEach.',
  );
}

export function whyAbsent(pattern: Pattern): string | undefined {
  const earlier = remembered(currentScope()).calls.findLast(({ call }) => wouldMatch(pattern, call));
  if (!earlier) return undefined;
  return lines(
    `An earlier test made this call: ${asCode(earlier.call)}`,
    placeLine('at', earlier.call.details?.site),
    `  in the test "${cut(earlier.test, 200)}"`,
    'Calls end with their test. Make it in this test, or in beforeEach.',
  );
}
