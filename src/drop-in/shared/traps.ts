import { currentMode } from '../../core/base/mode.js';
import { type AnyFunction, CHAI_INSPECT, type Key } from '../../core/base/values.js';
import { describingBuiltIn } from '../../core/doubles/built-ins.js';
import { CallTraps, getMember, useMember } from '../../core/doubles/dispatch.js';
import { activeRecorder } from '../../core/engine/describe/recorder.js';
import { hasReadStub, hasStubWithin } from '../../core/model/member-states.js';
import { childOf, type Member } from '../../core/model/member.js';
import { currentScope } from '../../core/model/state.js';
import { shortName } from '../../core/report/names.js';
import { assign, stores } from './store.js';

/** What the proxies of both entries share: the native API works on them, and assignments are logged. */
export abstract class DropInTraps extends CallTraps {
  /**
   * What the other library gives for a name. It is not asked inside the callback of a native `when` or `verify`.
   */
  protected abstract lookUp(store: object, key: Key, receiver: unknown, entry: AnyFunction): unknown;

  /* eslint-disable @typescript-eslint/unbound-method -- a trap passes itself only to mark where stacks start */
  get(store: object, key: Key, receiver: unknown): unknown {
    const { member } = this;
    if (key === CHAI_INSPECT) return (): string => shortName(member);
    if (activeRecorder() && !this.isApi(key)) {
      return describingBuiltIn(member, key) ?? getMember(childOf(member, key), receiver, this.get);
    }
    return this.lookUp(store, key, receiver, this.get);
  }

  set(_store: object, key: Key, value: unknown, receiver: unknown): boolean {
    const child = childOf(this.member, key);
    if (currentMode() === 'quiet') assign({ member: child, kind: 'assignment', args: [value] });
    else useMember(child, 'assignment', [value], receiver, this.set);
    return true;
  }
  /* eslint-enable @typescript-eslint/unbound-method */

  /** Whether the name belongs to the other library's API, or to data, even while a callback describes. */
  protected isApi(key: Key): boolean {
    return key === '__proto__';
  }

  /** Whether a stub of the current test or its blocks covers the name. */
  protected isStubbed(key: Key): boolean {
    const child = this.member.children?.get(key);
    const scope = currentScope();
    return child !== undefined && (hasReadStub(scope, child) || hasStubWithin(scope, child));
  }
}

export function proxyFor<T extends object>(member: Member, store: T, traps: DropInTraps): T {
  stores.set(member, store);
  return new Proxy<T>(store, traps);
}
