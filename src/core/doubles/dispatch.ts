import type { AnyFunction } from '../base/values.js';
import { perform } from '../engine/answer/perform.js';
import { read } from '../engine/answer/read.js';
import { activeRecorder } from '../engine/describe/recorder.js';
import type { InvocationKind } from '../model/kind.js';
import type { Member } from '../model/member.js';

// Where each operation on a double goes: to the recorder while a callback describes, and else to the engine.

export function getMember(member: Member, receiver: unknown, entry: AnyFunction): unknown {
  const recorder = activeRecorder();
  return recorder ? recorder.read(member, receiver) : read(member, receiver, entry);
}

export function useMember(
  member: Member,
  kind: InvocationKind,
  args: unknown[],
  receiver: unknown,
  entry: AnyFunction,
): unknown {
  const recorder = activeRecorder();
  return recorder
    ? recorder.interact(member, kind, args, receiver, entry)
    : perform(member, kind, args, receiver, entry);
}
