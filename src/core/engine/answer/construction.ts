import { type AnyFunction, inheritsFrom, isObject } from '../../base/values.js';
import { constructions, instanceMocks } from '../../model/instances.js';
import type { Invocation } from '../../model/invocation.js';
import type { Member } from '../../model/member.js';
import { memberOf } from '../../model/registry.js';
import type { Scope } from '../../model/scope.js';
import { chainedResult } from './chains.js';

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
