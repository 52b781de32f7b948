import { quietly } from '../../base/mode.js';
import { type AnyFunction, getOrCreate, inheritsFrom, isObject, isPlainObject } from '../../base/values.js';
import { tryMatch } from '../../matching/captures.js';
import { digestOf } from '../../matching/digest.js';
import { equals } from '../../matching/equality.js';
import { pathTo } from '../../matching/path.js';
import type { Expectation } from '../../model/expectation.js';
import {
  argumentsAtCall,
  constructions,
  instanceMocks,
  type Invocation,
  markVerified,
} from '../../model/invocation.js';
import { type Member, resultOf } from '../../model/member.js';
import { memberOf, valueOf } from '../../model/registry.js';
import type { Scope } from '../../model/scope.js';
import { MEMBER_WEIGHT } from '../scope/limits.js';

/** How many earlier calls with the same digest are compared with a new one. */
const COMPARED = 100;

function withoutOmitted(args: readonly unknown[]): readonly unknown[] {
  return args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1);
}

const keyOf = (args: readonly unknown[]): string =>
  quietly(() =>
    withoutOmitted(args)
      .map((arg) => digestOf(arg, isPlainObject))
      .join(';'),
  );

/** The mock that an earlier call of the member with these arguments gave. */
export function earlierResult(
  callee: Member,
  given: readonly unknown[],
  key = keyOf(given),
): Member | undefined {
  const args = withoutOmitted(given);
  const hasTheseArguments = ({ origin }: Member): boolean => {
    const earlier = withoutOmitted(argumentsAtCall(origin as Invocation));
    const isEqual = (arg: unknown, index: number): boolean =>
      equals(arg, args[index]) && equals(args[index], arg);
    return earlier.length === args.length && tryMatch(() => earlier.every(isEqual));
  };
  return quietly(() => callee.results?.get(key)?.slice(-COMPARED).findLast(hasTheseArguments));
}

/** The mock that a construction, or a call inside a chain, gives. Equal calls give the same one, in any test. */
export function chainedResult(scope: Scope, invocation: Invocation): object {
  const { member, kind, args } = invocation;
  if (member.mock.typing.returnsReceiver(invocation)) return valueOf(member.parent!);
  const isKept = kind === 'call' && (member.mock.typing.isDeep || !args.some(isObject));
  const key = isKept ? keyOf(args) : undefined;
  const earlier = key !== undefined && earlierResult(member, args, key);
  if (earlier) return valueOf(earlier);
  const result = resultOf(invocation);
  scope.log.weight += MEMBER_WEIGHT;
  if (key !== undefined)
    getOrCreate((member.results ??= new Map<string, Member[]>()), key, () => []).push(result);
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
  if (!isObject(answer) && memberOf(newTarget) && member.mock.dialect.isNative)
    return chainedResult(scope, invocation);
  const given = memberOf(answer);
  const own = given?.origin === invocation ? given : undefined;
  if (given && !own && member.mock.dialect.isNative && given.instanceOf !== member) {
    // The class's prototype stands for the mock that the stub gave, as for any other instance.
    const classes = (given.mock.constructedAs ??= new Map<Member, Member>());
    if (!classes.has(given)) scope.atEnd(() => classes.delete(given));
    classes.set(given, member);
  }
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
