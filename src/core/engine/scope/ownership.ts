import { ownerOf } from '../../model/backing.js';
import type { Member } from '../../model/member.js';
import type { Scope } from '../../model/scope.js';
import { currentScope } from '../../model/state.js';
import { leakMessage } from '../../report/violations.js';
import { applyClearAllMocks } from './reset.js';
import { violation } from './violation.js';

/** The scope in which a stub or a check of `member` counts. Throws if its mock has leaked from another test. */
export function scopeFor(member: Member): Scope {
  const scope = currentScope();
  applyClearAllMocks(scope);
  return scopeByOwner(scope, member);
}

/**
 * The scope in which the code's own use of `member` counts, while `current` runs. A failed test leaves
 * work behind, and blaming the next test for that would bury the real failure.
 */
export function scopeOfUse(current: Scope, member: Member): Scope {
  const owner = ownerOf(member.mock);
  return owner.failed ? owner : scopeByOwner(current, member);
}

function scopeByOwner(current: Scope, member: Member): Scope {
  const owner = ownerOf(member.mock);
  if (owner === current || owner.kind !== 'test') return current;
  // The body of a timed-out test is still running, and goes on to stub and verify.
  if (owner.timedOut) return owner;
  // A callback may have no async context, or a stale one. The mock of a running test still says whose call it is.
  if (current.kind !== 'test' || current.ended) return owner.ended ? current : owner;
  throw violation(current, member, (site) => leakMessage(member, site));
}

export function scopeOfSubjects(subjects: Member[]): Scope {
  return scopeFor(subjects[0]!);
}
