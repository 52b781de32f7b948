import { leakMessage } from '../messages/violations.js';
import type { Member, Mock } from '../mock/member.js';
import type { Options } from '../mock/options.js';
import { state } from '../state.js';
import { currentScope, type Scope } from './scope.js';
import { violation } from './violation.js';

/** The scope in which a use of `member` counts. Throws if its mock has leaked from another test. */
export function scopeFor(member: Member): Scope {
  const scope = currentScope();
  const { owner } = member.mock;
  if (owner === scope || owner.kind !== 'test') return scope;
  // Callbacks can lose their test's async context, but a running test's mock still says whose they are.
  if (scope.kind !== 'test') return owner.ended ? scope : owner;
  if (scope.ended) return scope;
  // A failed test leaves work behind. Blaming the next test for it would bury the real failure.
  if (owner.failed && state.runner?.isLeftOverFrom(owner)) return owner;
  throw violation(scope, member, (site) => leakMessage(member, site));
}

/** A mock's options as seen from `scope`. None for a spy that only other tests or blocks hold. */
export function optionsIn(scope: Scope, mock: Mock): Options | undefined {
  if (!mock.hasScopedOptions) return mock.options;
  for (let holder: Scope | undefined = scope; holder; holder = holder.parent) {
    const options = holder.options?.get(mock);
    if (options) return options;
  }
  return mock.options;
}

export function setOptionsIn(scope: Scope, mock: Mock, options: Options): void {
  mock.hasScopedOptions = true;
  (scope.options ??= new Map()).set(mock, options);
}
