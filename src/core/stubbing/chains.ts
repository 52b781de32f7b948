import type { Invocation } from '../invocation/invocation.js';
import { MEMBER_WEIGHT } from '../invocation/log.js';
import { resultOf, valueOf, type Member } from '../mock/member.js';
import { ledgerOf } from '../scope/ledger.js';
import type { Scope } from '../scope/scope.js';
import { isObject } from '../values.js';

function keyOf({ kind, args }: Invocation): string | undefined {
  if (kind !== 'call' || args.some((arg) => isObject(arg) || typeof arg === 'symbol')) return undefined;
  return JSON.stringify(args.map((arg) => `${typeof arg} ${String(arg)}`));
}

/** The mock that a construction, or a call inside a chain, gives. Equal calls give the same one. */
export function chainedResult(scope: Scope, invocation: Invocation): object {
  const key = keyOf(invocation);
  const ledger = ledgerOf(scope, invocation.member);
  let result = key === undefined ? undefined : ledger.results?.get(key);
  if (result?.parent !== invocation.member) {
    result = resultOf(invocation);
    scope.weight += MEMBER_WEIGHT;
    if (key !== undefined) (ledger.results ??= new Map<string, Member>()).set(key, result);
  }
  return valueOf(result);
}
