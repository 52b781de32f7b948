import { inMode, quietly } from '../../core/base/mode.js';
import { type AnyFunction, getOrCreate } from '../../core/base/values.js';
import { perform } from '../../core/engine/answer/perform.js';
import { chainedResult } from '../../core/engine/answer/results.js';
import { misuseInCode } from '../../core/engine/scope/violation.js';
import { NOTHING } from '../../core/model/answer.js';
import { instanceMocks, type Invocation } from '../../core/model/invocation.js';
import { hasReadStub } from '../../core/model/member-states.js';
import { AWAITED, childOf, type Member } from '../../core/model/member.js';
import { memberOf, valueOf } from '../../core/model/registry.js';
import type { Scope } from '../../core/model/scope.js';
import { currentScope, state } from '../../core/model/state.js';
import { emptyObservable } from './ask-compiler.js';
import type { Base, Deep } from '../../type-reader/store/graph.js';
import { objectTypeOf, typeOf, typeOfResult } from './member-types.js';
import { neverMessage, unclearOverloadMessage, unresolvedMessage } from './messages.js';

// The values that `defaults` answers with.

const EMPTY: Record<Exclude<Extract<Deep, string>, 'this' | 'never'>, () => unknown> = {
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
  if (type === 'never') throw new Error(neverMessage(used));
  if (typeof type === 'string') return EMPTY[type]();
  if ('unresolved' in type)
    throw misuseInCode(currentScope(), used, unresolvedMessage(used, type.unresolved));
  if ('promise' in type) return Promise.resolve(create(type.promise, used, holder));
  if ('literal' in type) return type.literal;
  if ('bigint' in type) return BigInt(type.bigint);
  if ('nullish' in type) return EMPTY[type.nullish]();
  if ('record' in type) return {};
  return 'object' in type ? valueOf(holder()) : createTuple(type.tuple, used, holder());
}

/** A real array, whose elements are the members of `tuple`. */
function createTuple(elements: Deep[], used: Member, tuple: Member): unknown[] {
  const array = elements.map((element, index) => {
    const member = childOf(tuple, String(index));
    return hasReadStub(currentScope(), member)
      ? inMode('live', perform, member, 'read', [], tuple.value, createTuple)
      : create(element, used, () => member);
  });
  instanceMocks.set(array, tuple);
  return array;
}

export function tupleFor(result: Member): object | undefined {
  const type = typeOf(result)?.type;
  return typeof type === 'object' && 'tuple' in type
    ? quietly(createTuple, type.tuple, result.parent!, result)
    : undefined;
}

/** What a read of the member gives by its type, or `NOTHING`. On a deep mock it stays the same for the test. */
export function defaultOfRead(scope: Scope, member: Member): unknown {
  const type = typeOf(member)?.type;
  if (!type) return NOTHING;
  // A stub that has chosen the arm of a union has had its effect, even if the code reads only other members.
  for (const stub of (member.parent && typeOf(member.parent)?.narrowedBy) ?? []) {
    stub.wasShown = true;
    state.audit?.noteRead(stub);
  }
  if (!member.mock.typing.isDeep) return quietly(create, type, member, () => member);
  const given = (scope.values.madeUp ??= new Map<Member, unknown>());
  return getOrCreate(given, member, () => quietly(create, type, member, () => member));
}

/** What a call or a construction gives by its type, or `NOTHING`. */
export function defaultOfCall(scope: Scope, invocation: Invocation): unknown {
  const { member } = invocation;
  const typed = typeOfResult(invocation);
  if (typed === 'unclear overload')
    throw misuseInCode(scope, member, quietly(unclearOverloadMessage, invocation));
  const type = typed?.type;
  let result: Member | undefined;
  return type
    ? quietly(create, type, member, () => (result ??= memberOf(chainedResult(scope, invocation))!))
    : NOTHING;
}

/** For `Row[] & { total }`, the real empty array that has the array methods. Each test has its own. */
export function baseValueOf(member: Member, base: Base): object {
  if (typeof base === 'object') return quietly(() => emptyObservable(base.rxjs));
  const scope = currentScope();
  const createBase = (): unknown =>
    base === 'promise' ? Promise.resolve(defaultOfRead(scope, childOf(member, AWAITED))) : EMPTY[base]();
  return getOrCreate(
    (scope.values.madeUp ??= new Map<Member, unknown>()),
    childOf(member, BASE),
    createBase,
  ) as object;
}

/** `then` and its kin on a deep mock whose type can be awaited. */
export function promiseMethodOf(member: Member, key: 'then' | 'catch' | 'finally'): unknown {
  if (!objectTypeOf(member)?.awaited) return undefined;
  return (...args: unknown[]): unknown => {
    const promise = Promise.resolve(defaultOfRead(currentScope(), childOf(member, AWAITED)));
    return (promise[key] as AnyFunction).apply(promise, args);
  };
}
