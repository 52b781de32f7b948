import { isStored, NOTHING } from '../../model/answer.js';
import { isTypedAsMock } from '../../model/deep-type.js';
import { Invocation } from '../../model/invocation.js';
import { stubsReads, stubsWithin } from '../../model/ledger.js';
import { someLedger } from '../../model/ledgers.js';
import type { Member } from '../../model/member.js';
import { optionsIn, type Scope } from '../../model/scope.js';
import { pendingAnswer } from './answerer.js';
import { runAnswer } from './answers.js';
import { defaultOfRead } from './defaults.js';
import { readOriginal } from './original.js';
import { plainValue, valuesFor } from './unstubbed.js';

function lastReadOf(scope: Scope, member: Member): Invocation | undefined {
  return scope.log.findLast(
    (each) =>
      each.member === member &&
      each.kind === 'read' &&
      each.outcome === 'return' &&
      each.result !== member.value,
  );
}

/**
 * What a read would give, with nothing logged or counted; `NOTHING` if it would give the member.
 * With `stored`, none of the user's code runs, and a value that needs some is `NOTHING` too.
 */
export function peek(scope: Scope, member: Member, reach: 'stored' | 'computed'): unknown {
  const receiver = member.parent!.value;
  if (someLedger(scope, member, stubsReads)) {
    const read = new Invocation(member, 'read', [], 0, receiver);
    const answer = pendingAnswer(scope, read);
    if (answer && answer.type !== 'fail')
      return reach === 'computed' || isStored(answer) ? runAnswer(answer, scope, read) : NOTHING;
    // The stub is used up, so the test means what the code got.
    const last = lastReadOf(scope, member);
    if (last) return last.result;
  }
  if (someLedger(scope, member, stubsWithin)) return NOTHING;
  const plain = plainValue(scope, member, optionsIn(scope, member.mock));
  if (plain !== NOTHING) return plain;
  const { original } = member;
  if (member.mock.isSpy && original?.get) {
    return reach === 'computed' || original.isField ? readOriginal(member, receiver) : NOTHING;
  }
  if (reach === 'stored' || isTypedAsMock(member) || valuesFor(member, optionsIn(scope, member.mock)))
    return NOTHING;
  return defaultOfRead(scope, member);
}
