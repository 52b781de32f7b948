import { isObject } from '../../base/values.js';
import { pathTo } from '../../matching/path.js';
import { returnsReceiver } from '../../model/deep-type.js';
import type { Expectation } from '../../model/expectation.js';
import { type Invocation, markVerified } from '../../model/invocation.js';
import { memberStateOf } from '../../model/member-states.js';
import { type Member, resultOf } from '../../model/member.js';
import { valueOf } from '../../model/registry.js';
import type { Scope } from '../../model/scope.js';
import { MEMBER_WEIGHT } from '../scope/limits.js';

function keyOf({ kind, args }: Invocation): string | undefined {
  if (kind !== 'call' || args.some((arg) => isObject(arg) || typeof arg === 'symbol')) return undefined;
  return JSON.stringify(args.map((arg) => `${typeof arg} ${String(arg)}`));
}

/** The mock that a construction, or a call inside a chain, gives. Equal calls give the same one. */
export function chainedResult(scope: Scope, invocation: Invocation): object {
  if (invocation.member.mock.typeGraph && returnsReceiver(invocation))
    return valueOf(invocation.member.parent!);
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
