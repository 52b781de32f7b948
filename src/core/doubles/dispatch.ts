import type { AnyFunction } from '../base/values.js';
import { perform } from '../engine/answer/perform.js';
import { read } from '../engine/answer/read.js';
import { activeRecorder } from '../engine/describe/recorder.js';
import type { Member } from '../model/member.js';

// Where each operation on a double goes: to the recorder while a callback describes, and else to the engine.

export function getMember(member: Member, receiver: unknown, entry: AnyFunction): unknown {
  const recorder = activeRecorder();
  return recorder ? recorder.read(member, receiver) : read(member, receiver, entry);
}

/* eslint-disable @typescript-eslint/unbound-method -- a trap passes itself only to mark where stacks start */
/** The traps that all proxies of functions have in common. */
export class CallTraps implements ProxyHandler<object> {
  constructor(protected readonly member: Member) {}

  protected afterCall?(): void;

  apply(_target: object, receiver: unknown, args: unknown[]): unknown {
    try {
      return useMember(this.member, 'call', args, receiver, this.apply);
    } finally {
      this.afterCall?.();
    }
  }

  construct(_target: object, args: unknown[], newTarget: unknown): object {
    try {
      return useMember(this.member, 'construction', args, newTarget, this.construct) as object;
    } finally {
      this.afterCall?.();
    }
  }
}
/* eslint-enable @typescript-eslint/unbound-method */

export const useMember: typeof perform = (member, kind, args, receiver, entry) => {
  const recorder = activeRecorder();
  return recorder
    ? recorder.interact(member, kind, args, receiver, entry)
    : perform(member, kind, args, receiver, entry);
};
