import { NOTHING } from '../../model/answer.js';
import { stubsReads, stubsWithin } from '../../model/ledger.js';
import { findLedger, someLedger } from '../../model/ledgers.js';
import { isProperty } from '../../model/member.js';
import type { Pattern } from '../../model/pattern.js';
import { isReserved } from '../../model/reserved-names.js';
import { optionsIn, type Scope } from '../../model/scope.js';
import type { Unlogged } from '../../report/misuse.js';
import { plainValue } from '../answer/unstubbed.js';

/** Why the log cannot hold such an interaction. Verifying one would pass or fail whatever the code did. */
export function whyUnlogged(scope: Scope, { member, kind, rules, via }: Pattern): Unlogged | undefined {
  // A drop-in entry's check gets the other library's verdict.
  if (via || !isProperty(member) || kind === 'assignment' || rules) return undefined;
  if (member.original?.isReplaced?.()) return 'plain function';
  if (someLedger(scope, member, kind === 'read' ? stubsReads : stubsWithin)) return undefined;
  if (member.mock.isSpy) {
    const isWrapped = typeof member.original?.value === 'function';
    if (kind === 'read') return member.original ? undefined : 'behind a property';
    return isWrapped ? undefined : 'behind a property';
  }
  const plain = plainValue(scope, member, optionsIn(scope, member.mock));
  if (typeof plain === 'function') return 'plain function';
  if (plain !== NOTHING) return undefined;
  if (!member.mock.habits && isReserved(member.parent!, member.key)) return 'built-in';
  return kind === 'read' && findLedger(scope, member)?.role === 'member' ? 'lookup' : undefined;
}
