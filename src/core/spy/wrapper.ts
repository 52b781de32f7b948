import { perform } from '../invocation/perform.js';
import type { Member } from '../mock/member.js';
import { presentMember } from '../mock/proxy.js';
import { isHiddenFromRunner, RUNNER_VIEW } from '../mock/runner-view.js';
import type { Key } from '../values.js';

/* eslint-disable @typescript-eslint/unbound-method -- a trap passes itself only to mark where stacks start */
class WrapperTraps implements ProxyHandler<object> {
  constructor(private readonly member: Member) {}

  apply(_target: object, receiver: unknown, args: unknown[]): unknown {
    return perform(this.member, 'call', args, receiver, this.apply);
  }

  construct(_target: object, args: unknown[], newTarget: unknown): object {
    return perform(this.member, 'construction', args, newTarget, this.construct) as object;
  }

  get(target: object, key: Key): unknown {
    const view = RUNNER_VIEW.get(key);
    // A proxy must report a fixed property as it is.
    const isFixed = view && Object.getOwnPropertyDescriptor(target, key)?.configurable === false;
    return view && !isFixed ? view(this.member) : Reflect.get(target, key);
  }

  has(target: object, key: Key): boolean {
    return (RUNNER_VIEW.has(key) && !isHiddenFromRunner(key)) || key in target;
  }
}
/* eslint-enable @typescript-eslint/unbound-method */

/** A spy's function keeps the real one's name, length, prototype and other properties. */
export function presentSpied(member: Member): object {
  const real: unknown = member.original?.value;
  return typeof real === 'function' ? new Proxy(real, new WrapperTraps(member)) : presentMember(member);
}
