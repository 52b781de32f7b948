import type { AnyFunction } from '../../base/values.js';
import type { Invocation } from '../../model/invocation.js';
import type { Interaction, Member } from '../../model/member.js';

/** How many real methods of each spy are on the stack. */
const running = new WeakMap<object, number>();

export function isInsideOriginal(member: Member): boolean {
  return (running.get(member.mock) ?? 0) > 0;
}

/** Calls or constructs a real function in a member's place. For a construction, `receiver` is `new.target`. */
export function invoke(real: unknown, { member, kind, args }: Interaction, receiver: unknown): unknown {
  if (kind === 'call') return Reflect.apply(real as AnyFunction, receiver, args);
  return Reflect.construct(
    real as AnyFunction,
    args,
    (receiver === member.value ? real : receiver) as AnyFunction,
  );
}

export function readOriginal({ original }: Member, receiver: unknown): unknown {
  return original?.get ? original.get.call(receiver) : original?.value;
}

/** Does to the real member what was done to the spy or the mocked class. */
export function runOriginal(interaction: Interaction, receiver: unknown): unknown {
  const { member, kind, args } = interaction;
  if (kind === 'read') return readOriginal(member, receiver);
  if (kind === 'assignment') return member.original?.set?.call(receiver, args[0]);
  return invoke(readOriginal(member, member.parent?.value), interaction, receiver);
}

/** As `runOriginal`, and keeps track of it so that an object's own field writes can be told apart. */
export function runTrackedOriginal(invocation: Invocation): unknown {
  const { mock } = invocation.member;
  const depth = running.get(mock) ?? 0;
  running.set(mock, depth + 1);
  try {
    return runOriginal(invocation, invocation.receiver);
  } finally {
    running.set(mock, depth);
  }
}
