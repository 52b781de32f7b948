import type { AnyFunction } from '../../base/values.js';
import type { Interaction, Member } from '../../model/member.js';
import { memberOf } from '../../model/registry.js';

/** Calls or constructs a real function in a member's place. For a construction, `receiver` is `new.target`. */
export function invoke(real: unknown, { member, kind, args }: Interaction, receiver: unknown): unknown {
  if (kind === 'call') return Reflect.apply(real as AnyFunction, receiver, args);
  const newTarget = receiver === member.value ? real : receiver;
  return Reflect.construct(real as AnyFunction, args, newTarget as AnyFunction);
}

export function readOriginal({ original }: Member, receiver: unknown): unknown {
  return original?.get ? original.get.call(receiver) : (original?.inherited?.() ?? original?.value);
}

/** Does to the real member what was done to the spy or the mocked class: the same call, read or assignment. */
export function runOriginal(interaction: Interaction, receiver: unknown): unknown {
  const { member, kind, args } = interaction;
  if (kind === 'read') return readOriginal(member, receiver);
  if (kind === 'assignment') return member.original?.set?.call(receiver, args[0]);
  const realHolder = kind === 'call' && memberOf(receiver) ? member.original?.receiver : undefined;
  return invoke(readOriginal(member, member.parent?.value), interaction, realHolder ?? receiver);
}
