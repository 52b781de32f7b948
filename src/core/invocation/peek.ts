import { createDefault, declaredMember } from '../mock/defaults.js';
import type { Member } from '../mock/member.js';
import { someLedger, stubsReads, stubsWithin } from '../scope/ledger.js';
import { optionsIn } from '../scope/ownership.js';
import type { Scope } from '../scope/scope.js';
import { isStored, runAnswer } from '../stubbing/answers.js';
import { findAnswerer } from '../stubbing/answerer.js';
import { Invocation } from './invocation.js';
import { readOriginal } from './original.js';
import { NOTHING, plainValue } from './unstubbed.js';

/**
 * What a read would give, with nothing logged or counted; `NOTHING` if it would give the member.
 * With `stored`, none of the user's code runs, and a value that needs some is `NOTHING` too.
 */
export function peek(scope: Scope, member: Member, reach: 'stored' | 'computed'): unknown {
  const receiver = member.parent!.value;
  if (someLedger(scope, member, stubsReads)) {
    const read = new Invocation(member, 'read', [], 0);
    const answer = findAnswerer(scope, read, undefined)?.currentStep()?.answer;
    if (answer)
      return reach === 'computed' || isStored(answer) ? runAnswer(answer, scope, read, receiver) : NOTHING;
  }
  if (someLedger(scope, member, stubsWithin)) return NOTHING;
  const plain = plainValue(scope, member, optionsIn(scope, member.mock));
  if (plain !== NOTHING) return plain;
  const { original } = member;
  if (member.mock.isSpy && original?.get) {
    return reach === 'computed' || original.isField ? readOriginal(member, receiver) : NOTHING;
  }
  const declared = reach === 'computed' ? declaredMember(member)?.read : undefined;
  return declared ? createDefault(declared, member) : NOTHING;
}
