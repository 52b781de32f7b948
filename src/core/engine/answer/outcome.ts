import { tagOf } from '../../base/values.js';
import { detailsOf, type Invocation, isSelfReturning } from '../../model/invocation.js';
import type { Member } from '../../model/member.js';
import { memberOf } from '../../model/registry.js';
import type { Scope } from '../../model/scope.js';
import { platform, state } from '../../model/state.js';
import { notifyWaiters } from '../scope/log.js';

/**
 * A handler hides a rejection that the code leaves unhandled, so a promise gets one only where the inspector cannot
 * tell its outcome later. A drop-in mock's gets one too, as under the library that it stands in for.
 */
function watchPromise(invocation: Invocation, result: object): void {
  if (invocation.details?.settlement || memberOf(result) || !(result instanceof Promise)) return;
  if (tagOf(result) !== 'Promise' || result.then !== Promise.prototype.then) return;
  if (invocation.member.mock.dialect.hidesProbedNames && platform().canInspect()) return;
  const details = detailsOf(invocation);
  result.then(
    (value: unknown) => (details.settlement = { type: 'fulfilled', value }),
    (value: unknown) => (details.settlement = { type: 'rejected', value }),
  );
}

function noteReturned(scope: Scope, given: Member, invocation: Invocation): void {
  const sources = (scope.log.lastReturnedBy ??= new Map<Member, readonly Invocation[]>());
  const earlier = isSelfReturning(invocation) ? sources.get(given) : undefined;
  sources.set(given, [...(earlier?.filter(({ member }) => member !== invocation.member) ?? []), invocation]);
}

export function noteOutcome(
  scope: Scope,
  invocation: Invocation,
  outcome: 'return' | 'throw',
  result: unknown,
): void {
  invocation.outcome = outcome;
  invocation.result = result;
  const given = outcome === 'return' ? memberOf(result) : undefined;
  if (given && given !== invocation.member) noteReturned(scope, given, invocation);
  const mayBePromise = outcome === 'return' && invocation.kind === 'call' && typeof result === 'object';
  if (mayBePromise && result && state.runner?.watchesPromises) watchPromise(invocation, result);
  notifyWaiters(scope, invocation);
}
