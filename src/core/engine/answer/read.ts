import { currentMode } from '../../base/mode.js';
import type { AnyFunction, Key } from '../../base/values.js';
import { NOTHING } from '../../model/answer.js';
import { backingOf } from '../../model/backing.js';
import { findMemberState, hasReadStub, hasStubWithin } from '../../model/member-states.js';
import { childOf, type Member } from '../../model/member.js';
import { valueOf } from '../../model/registry.js';
import { optionsIn } from '../../model/scope.js';
import { currentScope } from '../../model/state.js';
import { isStuck, throwNowAndThen } from '../scope/limits.js';
import { noteLookup, noteUsedAsMember } from '../scope/lookups.js';
import { scopeOfUse } from '../scope/ownership.js';
import { applyClearAllMocks } from '../scope/reset.js';
import { perform } from './perform.js';
import { valuesFor } from './plain-values.js';

/** The usual case: a method that the running test has stubbed. Looking it up changes nothing, so a proxy may skip `read`. */
export function isStubbedMethod(member: Member): boolean {
  const mayBeStubbedElsewhere = member.depth > 1 || member.isKnownToBlocks;
  if (mayBeStubbedElsewhere || member.mock.dialect.isResetByRunner || currentMode() !== 'live') return false;
  const scope = currentScope();
  const memberState = findMemberState(scope, member);
  return memberState?.hasStubsWithin === true && !memberState.reads && !isStuck(scope);
}

/**
 * Handles `mock.member`. Where the member is known to be data, that is a read. Otherwise it is a lookup, and gives
 * the member's own mock.
 */
export function read(member: Member, receiver: unknown, entry: AnyFunction): unknown {
  if (currentMode() === 'quiet') return perform(member, 'read', [], receiver, entry);

  const current = currentScope();
  const scope = scopeOfUse(current, member);

  applyClearAllMocks(current);
  // A loop that only reads, as `while (mock.busy);` does, can be ended only by an error.
  if (isStuck(scope)) throwNowAndThen(scope);
  noteUsedAsMember(scope, member.parent!);
  if (!hasReadStub(scope, member)) {
    if (hasStubWithin(scope, member)) return valueOf(member);
    const backing = backingOf(member);
    const stored = backing.storedValue(scope, member);
    const role = stored === NOTHING ? backing.roleOf(member) : 'data';
    if (role !== 'data') {
      const value = valueOf(member);
      if (role === 'member') noteUsedAsMember(scope, member);
      else noteLookup(scope, member, optionsIn(scope, member.mock)!.strict, entry);
      return value;
    }
  }
  return perform(member, 'read', [], receiver, entry);
}

const NO_VALUES: object = Object.create(null) as object;

/** Whether the current test has stubbed or assigned this property, or `values` holds it. */
export function isConfigured(parent: Member, key: Key): boolean {
  const scope = currentScope();
  const options = optionsIn(scope, parent.mock);
  // Probes are frequent, and must not grow the tree.
  if (!parent.canonical.children?.has(key) && !(key in (valuesFor(parent, options) ?? NO_VALUES)))
    return false;
  const member = childOf(parent, key);
  return (
    hasReadStub(scope, member) ||
    hasStubWithin(scope, member) ||
    backingOf(member).storedValue(scope, member) !== NOTHING ||
    valuesFor(member, options) !== undefined
  );
}
