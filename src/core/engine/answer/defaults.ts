import { quietly } from '../../base/mode.js';
import type { AnyFunction } from '../../base/values.js';
import { NOTHING } from '../../model/answer.js';
import type { Deep } from '../../model/declared-type.js';
import { declaredMember } from '../../model/declared.js';
import { AWAITED, baseOf, objectTypeOf, typeOf, typeOfResult } from '../../model/deep-type.js';
import type { Invocation } from '../../model/invocation.js';
import { childOf, type Member } from '../../model/member.js';
import { memberOf, valueOf } from '../../model/registry.js';
import type { Scope } from '../../model/scope.js';
import { currentScope, platform } from '../../model/state.js';
import { unclearOverloadMessage, unresolvedMessage } from '../../report/misuse.js';
import { misuseInCode } from '../scope/violation.js';
import { chainedResult } from './chains.js';

// The values that `defaults` answers with.

const EMPTY: Record<Exclude<Extract<Deep, string>, 'this'>, () => unknown> = {
  false: () => false,
  zero: () => 0,
  bigint: () => 0n,
  string: () => '',
  undefined: () => undefined,
  null: () => null,
  array: () => [],
  set: () => new Set(),
  map: () => new Map(),
  record: () => ({}),
  date: () => new Date(0),
  // It matches nothing, where the empty expression would accept any text.
  regexp: () => /(?!)/,
  generic: () => undefined,
  symbol: () => Symbol(),
  iterator: function* () {},
  asyncIterator: async function* () {},
};

/** The key under which a scope keeps the value of a member's base. */
const BASE = Symbol.for('mockwright.base');

/** Makes the default of a type. If that is a mock, `holder` is called for the member that stands for it. */
function create(type: Deep, used: Member, holder: () => Member): unknown {
  if (type === 'this') return valueOf(used.parent ?? used);
  if (typeof type === 'string') return EMPTY[type]();
  if ('unresolved' in type)
    throw misuseInCode(currentScope(), used, unresolvedMessage(used, type.unresolved));
  if ('promise' in type) return Promise.resolve(create(type.promise, used, holder));
  if ('literal' in type) return type.literal;
  if ('bigint' in type) return BigInt(type.bigint);
  if ('nullish' in type) return EMPTY[type.nullish]();
  if ('object' in type) return valueOf(holder());
  return type.tuple.map((element, index) => create(element, used, () => childOf(holder(), String(index))));
}

/** What a read of the member gives by its type, or `NOTHING`. On a deep mock it stays the same for the test. */
export function defaultOfRead(scope: Scope, member: Member): unknown {
  const typed = typeOf(member);
  const type = typed?.type ?? declaredMember(member)?.read;
  if (!type) return NOTHING;
  if (!typed) return quietly(create, type, member, () => member);
  const given = (scope.values.defaults ??= new Map<Member, unknown>());
  if (!given.has(member))
    given.set(
      member,
      quietly(create, type, member, () => member),
    );
  return given.get(member);
}

/** What a call or a construction gives by its type, or `NOTHING`. */
export function defaultOfCall(scope: Scope, invocation: Invocation): unknown {
  const { member, kind } = invocation;
  const typed = typeOfResult(invocation);
  if (typed === 'unclear overload')
    throw misuseInCode(scope, member, quietly(unclearOverloadMessage, invocation));
  const type = typed?.type ?? (kind === 'call' ? declaredMember(member)?.call : undefined);
  let result: Member | undefined;
  return type
    ? quietly(create, type, member, () => (result ??= memberOf(chainedResult(scope, invocation))!))
    : NOTHING;
}

/** The empty real array, Observable or the like that answers for that half of a deep mock. Each test has its own. */
export function baseValueOf(member: Member): object {
  const base = baseOf(member)!;
  if (typeof base === 'object') return quietly(() => platform().emptyObservable(base.rxjs));
  const scope = currentScope();
  const [given, holder] = [(scope.values.defaults ??= new Map<Member, unknown>()), childOf(member, BASE)];
  if (!given.has(holder))
    given.set(
      holder,
      base === 'promise' ? Promise.resolve(defaultOfRead(scope, childOf(member, AWAITED))) : EMPTY[base](),
    );
  return given.get(holder) as object;
}

/** `then` and its kin on a deep mock whose type can be awaited. */
export function promiseMethodOf(member: Member, key: 'then' | 'catch' | 'finally'): unknown {
  if (!objectTypeOf(member)?.awaited) return undefined;
  return (...args: unknown[]): unknown => {
    const promise = Promise.resolve(defaultOfRead(currentScope(), childOf(member, AWAITED)));
    return (promise[key] as AnyFunction).apply(promise, args);
  };
}
