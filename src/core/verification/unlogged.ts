import { NOTHING, plainValue } from '../invocation/unstubbed.js';
import type { Pattern } from '../matching/pattern.js';
import { builtInFor } from '../mock/built-ins.js';
import { isProperty } from '../mock/member.js';
import { findLedger, someLedger, stubsReads, stubsWithin } from '../scope/ledger.js';
import { optionsIn } from '../scope/ownership.js';
import type { Scope } from '../scope/scope.js';

export type Unlogged = 'lookup' | 'plain function' | 'built-in' | 'behind a property' | 'real result';

/** Why the log cannot hold such an interaction. Verifying one would pass or fail whatever the code did. */
export function whyUnlogged(scope: Scope, { member, kind }: Pattern): Unlogged | undefined {
  if (!isProperty(member) || kind === 'assignment') return undefined;
  if (someLedger(scope, member, kind === 'read' ? stubsReads : stubsWithin)) return undefined;
  if (member.mock.isSpy) {
    const isWrapped = typeof member.original?.value === 'function';
    if (kind === 'read') return member.original ? undefined : 'behind a property';
    return isWrapped ? undefined : 'behind a property';
  }
  const plain = plainValue(scope, member, optionsIn(scope, member.mock));
  if (typeof plain === 'function') return 'plain function';
  if (plain !== NOTHING) return undefined;
  if (builtInFor(member.parent!, member.key)) return 'built-in';
  return kind === 'read' && findLedger(scope, member)?.role === 'member' ? 'lookup' : undefined;
}
