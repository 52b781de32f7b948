import { RESULT, rootOf, valueOf, type Member } from '../mock/member.js';
import { argumentsAtCall, type Invocation, type InvocationKind } from './invocation.js';

/** How an invocation ended. It is `incomplete` while it is still running. */
export interface Outcome {
  type: 'return' | 'throw' | 'incomplete';
  value: unknown;
}

/** One entry of the log, as `invocationsOf` and `fallback` see it. */
export interface InvocationInfo<T = unknown> {
  /** The mock itself, also when a member at some depth was used. */
  mock: T;
  kind: InvocationKind;
  /** The member's key, a path such as `users.find` at more depth, or `undefined` for the mock itself. */
  member: string | symbol | undefined;
  args: unknown[];
  outcome: Outcome;
}

function pathOf({ parent, key }: Member): string | symbol | undefined {
  if (!parent) return undefined;
  const above = pathOf(parent);
  if (key === RESULT) return `${String(above ?? '')}()`;
  return above === undefined ? key : `${String(above)}.${String(key)}`;
}

export function outcomeOf({ outcome, result }: Invocation): Outcome {
  return { type: outcome, value: result };
}

export function infoOf(invocation: Invocation): InvocationInfo {
  const { member, kind } = invocation;
  return {
    mock: valueOf(rootOf(member)),
    kind,
    member: pathOf(member),
    args: [...argumentsAtCall(invocation)],
    outcome: outcomeOf(invocation),
  };
}
