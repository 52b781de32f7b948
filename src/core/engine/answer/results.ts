import { realJson } from '../../base/unspied.js';
import { type AnyFunction, inheritsFrom, isObject } from '../../base/values.js';
import { pathTo } from '../../matching/path.js';
import type { Expectation } from '../../model/expectation.js';
import { constructions, instanceMocks, type Invocation, markVerified } from '../../model/invocation.js';
import { memberStateOf } from '../../model/member-states.js';
import { type Member, resultOf } from '../../model/member.js';
import { memberOf, valueOf } from '../../model/registry.js';
import type { Scope } from '../../model/scope.js';
import { MEMBER_WEIGHT } from '../scope/limits.js';

function keyOf({ kind, args }: Invocation): string | undefined {
  if (kind !== 'call' || args.some((arg) => isObject(arg) || typeof arg === 'symbol')) return undefined;
  return realJson.stringify(args.map((arg) => `${typeof arg} ${String(arg)}`));
}

/** The mock that a construction, or a call inside a chain, gives. Equal calls give the same one. */
export function chainedResult(scope: Scope, invocation: Invocation): object {
  if (invocation.member.mock.typing.returnsReceiver(invocation)) return valueOf(invocation.member.parent!);
  const key = keyOf(invocation);
  const memberState = memberStateOf(scope, invocation.member);
  let result = key === undefined ? undefined : memberState.results?.get(key);
  if (result?.parent !== invocation.member) {
    result = resultOf(invocation);
    scope.log.weight += MEMBER_WEIGHT;
    if (key !== undefined) (memberState.results ??= new Map<string, Member>()).set(key, result);
  }
  return valueOf(result);
}

/** What the start of a chain answers with. */
export function startOfChain(scope: Scope, invocation: Invocation): object {
  const mock = chainedResult(scope, invocation);
  return invocation.member.mock.typing.valueOfResult(memberOf(mock)!) ?? mock;
}

/**
 * Two stubs may start alike, as `db.table().first()` and `db.table().last()` do, and either start may have
 * answered `table()`. Now that the end is known, this moves the use to the start that belongs to it.
 */
export function completeChain(end: Expectation, invocation: Invocation): void {
  for (const { link, via } of pathTo(end.pattern, invocation) ?? []) {
    if (end.isRequired()) markVerified(link);
    const start = end.starts?.find(({ pattern }) => pattern === via);
    if (!start || !link.details?.creditedTo) continue;
    link.details.creditedTo.uses--;
    link.details.creditedTo = undefined;
    start.uses++;
  }
}

/** Runs the function of a `thenCall` for a construction. An arrow function has neither `this` nor `new.target`. */
export function constructWith(compute: AnyFunction, scope: Scope, invocation: Invocation): unknown {
  const { args, receiver: newTarget } = invocation;
  if (isObject(compute.prototype)) return Reflect.construct(compute, args, newTarget as AnyFunction);
  const instance = instanceFor(scope, invocation, undefined);
  const result: unknown = Reflect.apply(compute, instance, args);
  return isObject(result) ? result : instance;
}

/** What a construction gives, if `answer` is what its stub, its original or its options gave. */
export function instanceFor(scope: Scope, invocation: Invocation, answer: unknown): object {
  const { member } = invocation;
  const newTarget = invocation.receiver as AnyFunction;
  let instance = answer;
  if (!isObject(answer) && memberOf(newTarget) && member.mock.dialect.constructsMocks)
    return chainedResult(scope, invocation);
  const given = memberOf(answer);
  const own = given?.origin === invocation ? given : undefined;
  // Through `super()`, the result becomes the subclass's `this`, and must have its methods.
  if (!isObject(answer) || (own && !memberOf(newTarget)))
    instance = Object.create(newTarget.prototype as object);
  if (!memberOf(instance)) linkInstance(instance as object, scope, invocation, own);
  return instance as object;
}

function linkInstance(instance: object, scope: Scope, invocation: Invocation, own: Member | undefined): void {
  if (invocation.member.original) constructions.set(instance, invocation);
  const prototype = invocation.member.prototypeMember?.value;
  if (prototype && inheritsFrom(instance, prototype) && !instanceMocks.has(instance))
    instanceMocks.set(instance, own ?? memberOf(chainedResult(scope, invocation))!);
}
