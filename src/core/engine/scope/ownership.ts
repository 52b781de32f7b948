import type { Member } from '../../model/member.js';
import { ownerOf, type Scope } from '../../model/scope.js';
import { currentScope, state } from '../../model/state.js';
import { leakMessage } from '../../report/violations.js';
import { followRunner } from './reset.js';
import { violation } from './violation.js';

/** The scope in which a use of `member` counts. Throws if its mock has leaked from another test. */
export function scopeFor(member: Member): Scope {
  const scope = currentScope();
  followRunner(scope);
  return scopeByOwner(scope, member);
}

/** As `scopeFor`, but its log may still hold what the runner's `clearAllMocks` has cleared. Asking for that is a fifth of a call. */
export function scopeByOwner(scope: Scope, member: Member): Scope {
  const owner = ownerOf(member.mock);
  if (owner === scope || owner.kind !== 'test') return scope;
  // Callbacks can lose their test's async context, but a running test's mock still says whose they are.
  if (scope.kind !== 'test') return owner.ended ? scope : owner;
  if (scope.ended) return scope;
  // A failed test leaves work behind. Blaming the next test for it would bury the real failure.
  if (owner.failed && state.runner?.isLeftOverFrom(owner)) return owner;
  throw violation(scope, member, (site) => leakMessage(member, site));
}

export function scopeOfSubjects(subjects: Member[]): Scope {
  return scopeFor(subjects[0]!);
}
