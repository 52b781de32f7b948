import type { Key } from '../../base/values.js';
import type { Member } from '../../model/member.js';
import type { BuiltIn } from '../../model/runner.js';
import { platform } from '../../model/state.js';
import { useMember } from '../dispatch.js';
import { presentMember } from '../proxy.js';

/* eslint-disable @typescript-eslint/unbound-method -- a trap passes itself only to mark where stacks start */
class WrapperTraps implements ProxyHandler<object> {
  constructor(private readonly member: Member) {}

  apply(_target: object, receiver: unknown, args: unknown[]): unknown {
    return useMember(this.member, 'call', args, receiver, this.apply);
  }

  construct(_target: object, args: unknown[], newTarget: unknown): object {
    return useMember(this.member, 'construction', args, newTarget, this.construct) as object;
  }

  get(target: object, key: Key): unknown {
    const view = this.viewOf(key);
    // A proxy must report a fixed property as it is.
    const isFixed = view && Object.getOwnPropertyDescriptor(target, key)?.configurable === false;
    return view && !isFixed ? view(this.member) : Reflect.get(target, key);
  }

  has(target: object, key: Key): boolean {
    return (this.viewOf(key) !== undefined && !platform().imitation.isHidden(key)) || key in target;
  }

  /** The spy of a drop-in entry is no mock to the runner, which may want to spy on it in its turn. */
  private viewOf(key: Key): BuiltIn | undefined {
    return this.member.mock.habits ? undefined : platform().imitation.view.get(key);
  }
}
/* eslint-enable @typescript-eslint/unbound-method */

/** A spy's function keeps the real one's name, length, prototype and other properties. */
export function presentSpied(member: Member): object {
  const real: unknown = member.original?.value;
  return typeof real === 'function' ? new Proxy(real, new WrapperTraps(member)) : presentMember(member);
}
