import { isObject } from '../../base/values.js';
import { pathTo } from '../../matching/path.js';
import type { Expectation } from '../../model/expectation.js';
import { accountFor, type Invocation } from '../../model/invocation.js';
import { ledgerOf } from '../../model/ledgers.js';
import { resultOf, type Member } from '../../model/member.js';
import { valueOf } from '../../model/registry.js';
import type { Scope } from '../../model/scope.js';
import { MEMBER_WEIGHT } from '../scope/limits.js';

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

/** Credits the calls that led to an invocation to the chain whose end has taken it. Until now, any chain might have. */
export function completeChain(end: Expectation, invocation: Invocation): void {
  for (const { link, via } of pathTo(end.pattern, invocation) ?? []) {
    if (end.isRequired()) accountFor(link);
    const start = end.starts?.find(({ pattern }) => pattern === via);
    if (!start || !link.details?.claim) continue;
    link.details.claim.uses--;
    link.details.claim = undefined;
    start.uses++;
  }
}
