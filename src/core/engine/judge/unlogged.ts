import { backingOf, type Unlogged } from '../../model/backing.js';
import { baseOf, typeOf } from '../../model/deep-type.js';
import { hasReadStub, hasStubWithin } from '../../model/member-states.js';
import { isProperty } from '../../model/member.js';
import type { Pattern } from '../../model/pattern.js';
import type { Scope } from '../../model/scope.js';

/** Why the log cannot hold such an interaction. Verifying one would pass or fail whatever the code did. */
export function whyUnlogged(scope: Scope, { member, kind, via }: Pattern): Unlogged | undefined {
  // The half of a deep mock that its base supplies is a real object.
  if (
    isProperty(member) &&
    baseOf(member.parent!) &&
    !typeOf(member) &&
    !hasStubWithin(scope, member) &&
    !hasReadStub(scope, member)
  )
    return 'real result';
  if (via || !isProperty(member) || kind === 'assignment') return undefined;
  if (member.original?.isReplaced?.()) return 'plain function';
  const isStubbed = kind === 'read' ? hasReadStub(scope, member) : hasStubWithin(scope, member);
  return isStubbed ? undefined : backingOf(member).whyUnlogged(scope, member, kind);
}
