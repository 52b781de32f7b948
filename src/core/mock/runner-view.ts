import { misuse } from '../errors.js';
import { argumentsAtCall, type Invocation, type Settlement } from '../invocation/invocation.js';
import { outcomeOf, type Outcome } from '../invocation/info.js';
import { noteUsedAsMember } from '../invocation/lookups.js';
import { runnerMethodMessage } from '../messages/misuse.js';
import { nameOf } from '../messages/names.js';
import { scopeFor } from '../scope/ownership.js';
import { quietly, state } from '../state.js';
import { tagOf, type Key } from '../values.js';
import type { BuiltIn } from './built-ins.js';
import { memberOf, type Member } from './member.js';

function settlementOf({ outcome, result, details }: Invocation): Settlement | Outcome {
  if (outcome === 'throw') return { type: 'rejected', value: result };
  if (outcome === 'incomplete' || (!memberOf(result) && tagOf(result) === 'Promise')) {
    return details?.settlement ?? { type: 'incomplete', value: undefined };
  }
  return { type: 'fulfilled', value: result };
}

/** The `mock` property of a `jest.fn` or `vi.fn`, built from the current test's log. */
function mockProperty(member: Member): object {
  const calls = (): Invocation[] => {
    const scope = scopeFor(member);
    noteUsedAsMember(scope, member);
    return scope.log.filter(
      (entry) => entry.member === member && (entry.kind === 'call' || entry.kind === 'construction'),
    );
  };
  const each = <T>(view: (call: Invocation) => T): T[] => quietly(() => calls().map(view));
  return {
    get calls(): unknown[][] {
      return each((call) => [...argumentsAtCall(call)]);
    },
    get lastCall(): unknown[] | undefined {
      return each((call) => [...argumentsAtCall(call)]).at(-1);
    },
    get results(): Outcome[] {
      return each(outcomeOf);
    },
    get settledResults(): unknown[] {
      return each(settlementOf);
    },
    get invocationCallOrder(): number[] {
      return each((call) => call.order);
    },
  };
}

/** What the runners' `toHaveBeenCalled…`, `toHaveReturned…` and `toHaveResolved…` read from a function. */
export const RUNNER_VIEW = new Map<Key, BuiltIn>([
  ['_isMockFunction', (): boolean => true],
  ['getMockName', (member) => (): string => nameOf(member)],
  ['mock', mockProperty],
]);

/** Whether `in` must deny the name. Jest's matchers only read the flag; it asks with `in` before it clears a global. */
export function isHiddenFromRunner(key: Key): boolean {
  return key === '_isMockFunction' && state.runner?.clearsGlobalMocks === true;
}

/** Methods of `jest.fn` and `vi.fn`. As members they would take the call and silently do nothing. */
export const RUNNER_METHODS = [
  ...['mockImplementation', 'mockReturnValue', 'mockResolvedValue', 'mockRejectedValue'].flatMap((name) => [
    name,
    `${name}Once`,
  ]),
  ...['mockReturnThis', 'mockClear', 'mockReset', 'mockRestore'],
].map((method): [Key, BuiltIn] => [
  method,
  (member) => (): never => {
    throw misuse(runnerMethodMessage(member, method));
  },
]);
