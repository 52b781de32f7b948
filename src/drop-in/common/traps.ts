import {
  activeRecorder,
  CHAI_INSPECT,
  childOf,
  currentMode,
  currentScope,
  describingBuiltIn,
  getMember,
  nearestResult,
  presentMember,
  shortName,
  someLedger,
  stubsReads,
  stubsWithin,
  useMember,
  type AnyFunction,
  type Key,
  type Member,
  type Mock,
} from '../../surfaces/drop-in.js';
import { assign, stores } from './store.js';

/** What the proxies of both entries share: the native API works on them, and assignments are logged. */
export abstract class DropInTraps implements ProxyHandler<object> {
  constructor(protected readonly member: Member) {}

  /** What the other library gives for a name that the native API has no say in. */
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

  apply(_store: object, receiver: unknown, args: unknown[]): unknown {
    return useMember(this.member, 'call', args, receiver, this.apply);
  }

  construct(_store: object, args: unknown[], newTarget: unknown): object {
    return useMember(this.member, 'construction', args, newTarget, this.construct) as object;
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
    return (
      child !== undefined && (someLedger(scope, child, stubsReads) || someLedger(scope, child, stubsWithin))
    );
  }
}

export function proxyFor<T extends object>(member: Member, store: T, traps: DropInTraps): T {
  stores.set(member, store);
  return new Proxy<T>(store, traps);
}

/** The results in a chain come from native stubs, and are native mocks. */
export function presentWith(presentFunction: (member: Member) => object): Mock['present'] {
  return (member) => (nearestResult(member) ? presentMember(member) : presentFunction(member));
}
