import { shared } from '../../base/shared.js';
import type { AnyFunction } from '../../base/values.js';
import { isCall, type Invocation } from '../../model/invocation.js';
import type { Interaction, Member } from '../../model/member.js';
import { whileSpyRuns } from './running-spies.js';

/**
 * For a call that comes through `promisify`: what to run in place of the real function. The key is the callback
 * that ends the call's arguments.
 */
export const promisifiedCalls = shared('promisifiedCalls', () => new WeakMap<object, () => unknown>());

/** Calls or constructs a real function in a member's place. For a construction, `receiver` is `new.target`. */
export function invoke(real: unknown, { member, kind, args }: Interaction, receiver: unknown): unknown {
  const promisified = promisifiedCalls.get(args.at(-1) as object);
  if (promisified) return promisified();
  if (kind === 'call') return Reflect.apply(real as AnyFunction, receiver, args);
  return Reflect.construct(
    real as AnyFunction,
    args,
    (receiver === member.value ? real : receiver) as AnyFunction,
  );
}

export function readOriginal({ original }: Member, receiver: unknown): unknown {
  return original?.get ? original.get.call(receiver) : (original?.inherited?.() ?? original?.value);
}

/** Does to the real member what was done to the spy or the mocked class: the same call, read or assignment. */
export function runOriginal(interaction: Interaction, receiver: unknown): unknown {
  const { member, kind, args } = interaction;
  if (kind === 'read') return readOriginal(member, receiver);
  if (kind === 'assignment') return member.original?.set?.call(receiver, args[0]);
  return invoke(readOriginal(member, member.parent?.value), interaction, receiver);
}

/**
 * As `runOriginal`, and notes that the spy's own code is running, so that its writes to its own fields can be told
 * from those of other code.
 */
export function runTrackedOriginal(invocation: Invocation): unknown {
  const { mock } = invocation.member;
  const pastAwaits = mock.patch?.hasFields === true && isCall(invocation);
  return whileSpyRuns(mock, pastAwaits, () => runOriginal(invocation, invocation.receiver));
}
