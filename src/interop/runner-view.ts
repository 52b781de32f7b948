import { misuse } from '../core/base/errors.js';
import { quietly } from '../core/base/mode.js';
import { type Key, tagOf } from '../core/base/values.js';
import { requireProofOfNoCalls } from '../core/engine/judge/proof.js';
import { noteUsedAsMember } from '../core/engine/scope/lookups.js';
import { scopeFor } from '../core/engine/scope/ownership.js';
import { outcomeOf } from '../core/model/info.js';
import { argumentsForTest, type Invocation, isCall, type Settlement } from '../core/model/invocation.js';
import { type Member, standsFor } from '../core/model/member.js';
import type { Outcome } from '../core/model/options.js';
import { memberOf } from '../core/model/registry.js';
import type { BuiltIn, RunnerMockApi } from '../core/model/runner.js';
import { visibleLog } from '../core/model/scope.js';
import { platform, state } from '../core/model/state.js';
import { runnerMethodMessage } from '../core/report/misuse.js';
import { shownName } from '../core/report/names.js';
import { callOrderOf } from '../matchers/call-order.js';

/** The `this` of a call, or what a construction made. */
export function contextOf({ kind, receiver, result }: Invocation): unknown {
  return kind === 'construction' ? result : receiver;
}

export function settlementOf({ member, outcome, result, details }: Invocation): Settlement | Outcome {
  if (outcome === 'throw') return { type: 'rejected', value: result };
  if (outcome === 'incomplete' || (!memberOf(result) && tagOf(result) === 'Promise')) {
    const isUnwatched = outcome === 'return' && member.mock.dialect.hidesProbedNames;
    const settlement = details?.settlement ?? (isUnwatched && platform().settlementOf(result as object));
    return settlement || { type: 'incomplete', value: undefined };
  }
  return { type: 'fulfilled', value: result };
}

/** The `mock` property of a `jest.fn` or `vi.fn`, built from the current test's log. */
function mockProperty(member: Member): object {
  const log = (): Invocation[] => {
    const scope = scopeFor(member);
    noteUsedAsMember(scope, member);
    const visible = visibleLog(scope);
    if (!visible.some(isOwnCall)) requireProofOfNoCalls(scope, member);
    return visible;
  };
  const isOwnCall = (entry: Invocation): boolean => standsFor(member, entry.member) && isCall(entry);
  const each = <T>(view: (call: Invocation) => T): T[] => quietly(() => log().filter(isOwnCall).map(view));
  return {
    get calls(): unknown[][] {
      return each((call) => argumentsForTest(call));
    },
    get lastCall(): unknown[] | undefined {
      const last = log().findLast(isOwnCall);
      return last && quietly(() => argumentsForTest(last));
    },
    get contexts(): unknown[] {
      return each(contextOf);
    },
    get instances(): unknown[] {
      return each(contextOf);
    },
    get results(): Outcome[] {
      return each(outcomeOf);
    },
    get settledResults(): unknown[] {
      return each(settlementOf);
    },
    get invocationCallOrder(): number[] {
      return quietly(() => callOrderOf(scopeFor(member), log().filter(isOwnCall)));
    },
  };
}

/** What the runners' `toHaveBeenCalled…`, `toHaveReturned…` and `toHaveResolved…` read from a function. */
const VIEW = new Map<Key, BuiltIn>([
  ['_isMockFunction', (): boolean => true],
  ['getMockName', (member) => (): string => shownName(member)],
  ['mock', mockProperty],
]);

/**
 * Jest's matchers only read `_isMockFunction`. Jest asks with `in` before it calls `mockClear` on a global, which
 * would throw on our mocks.
 */
function isHidden(key: Key): boolean {
  return key === '_isMockFunction' && state.runner?.clearsGlobalMocks === true;
}

/** Methods of `jest.fn`, `vi.fn` and mock-extended. As members they would take the call and silently do nothing. */
const METHODS = [
  ...['mockImplementation', 'mockReturnValue', 'mockResolvedValue', 'mockRejectedValue'].flatMap((name) => [
    name,
    `${name}Once`,
  ]),
  ...['mockReturnThis', 'mockClear', 'mockReset', 'mockRestore', 'mockName', 'mockThrow', 'mockThrowOnce'],
  ...['calledWith', 'whenCalledWith', 'withImplementation'],
].map((method): [Key, BuiltIn] => [
  method,
  (member) => (): never => {
    throw misuse(runnerMethodMessage(member, method));
  },
]);

export const runnerMockApi: RunnerMockApi = { view: VIEW, all: new Map([...VIEW, ...METHODS]), isHidden };
