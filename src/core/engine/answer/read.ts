import { currentMode } from '../../base/mode.js';
import type { AnyFunction, Key } from '../../base/values.js';
import { NOTHING } from '../../model/answer.js';
import { isTypedAsMock, typeOf } from '../../model/deep-type.js';
import { declaredMember } from '../../model/defaults.js';
import { stubsReads, stubsWithin } from '../../model/ledger.js';
import { findLedger, someLedger } from '../../model/ledgers.js';
import { childOf, type Member } from '../../model/member.js';
import { valueOf } from '../../model/registry.js';
import { optionsIn, type Scope } from '../../model/scope.js';
import { currentScope } from '../../model/state.js';
import { isStuck, throwNowAndThen } from '../scope/limits.js';
import { noteLookup, noteUsedAsMember } from '../scope/lookups.js';
import { scopeOfUse } from '../scope/ownership.js';
import { followRunner } from '../scope/reset.js';
import { perform } from './perform.js';
import { plainValue, valuesFor } from './unstubbed.js';

/** The usual case, in which a lookup changes nothing. */
function isStubbedMethod(scope: Scope, member: Member): boolean {
  if (member.depth > 1 || member.mock.habits || member.isKnownToBlocks) return false;
  const ledger = findLedger(scope, member);
  return ledger !== undefined && ledger.hasStubsWithin && !ledger.reads && !isStuck(scope);
}

/** Gets a property: as a read where it is known to be data, and otherwise as a lookup of its member. */
export function read(member: Member, receiver: unknown, entry: AnyFunction): unknown {
  if (currentMode() === 'quiet') return perform(member, 'read', [], receiver, entry);

  const current = currentScope();
  const scope = scopeOfUse(current, member);
  if (isStubbedMethod(scope, member)) return valueOf(member);

  followRunner(current);
  // Only an error ends a loop that does nothing but read.
  if (isStuck(scope)) throwNowAndThen(scope);
  noteUsedAsMember(scope, member.parent!);
  if (!someLedger(scope, member, stubsReads)) {
    if (someLedger(scope, member, stubsWithin)) return valueOf(member);
    const options = optionsIn(scope, member.mock);
    const plain = plainValue(scope, member, options);
    if (typeof plain === 'function') return plain;
    const isData = typeOf(member) ? !isTypedAsMock(member) : declaredMember(member)?.read;
    if (plain === NOTHING && !member.mock.isSpy && !isData) {
      const value = valueOf(member);
      const isMethod =
        typeof member.original?.value === 'function' || declaredMember(member)?.call || typeOf(member);
      if (isMethod) noteUsedAsMember(scope, member);
      else noteLookup(scope, member, options!.strict, entry);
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
    someLedger(scope, member, stubsReads) ||
    someLedger(scope, member, stubsWithin) ||
    plainValue(scope, member, options) !== NOTHING
  );
}
