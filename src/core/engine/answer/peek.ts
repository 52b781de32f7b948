import { isStored, NOTHING } from '../../model/answer.js';
import { backingOf } from '../../model/backing.js';
import { Invocation } from '../../model/invocation.js';
import { hasReadStub, hasStubWithin } from '../../model/member-states.js';
import type { Member } from '../../model/member.js';
import type { Scope } from '../../model/scope.js';
import { pendingAnswer } from './answerer.js';
import { runAnswer } from './answers.js';

function lastReadOf(scope: Scope, member: Member): Invocation | undefined {
  return scope.log.invocations.findLast(
    (each) =>
      each.member === member &&
      each.kind === 'read' &&
      each.outcome === 'return' &&
      each.result !== member.value,
  );
}

/**
 * What a read would give, with nothing logged or counted; `NOTHING` if it would give the member.
 * Without `mayRunCode`, none of the user's code runs, and a value that needs some is `NOTHING` too.
 * Without `isUse`, `audit` is not told that the stub was needed.
 */
export function peek(scope: Scope, member: Member, mayRunCode: boolean, isUse = true): unknown {
  const receiver = member.parent!.value;
  if (hasReadStub(scope, member)) {
    const read = new Invocation(member, 'read', [], 0, receiver);
    const answer = pendingAnswer(scope, read, isUse);
    if (answer && answer.type !== 'fail')
      return mayRunCode || isStored(answer) ? runAnswer(answer, scope, read) : NOTHING;
    // The stub is used up, so the test means what the code got.
    const last = lastReadOf(scope, member);
    if (last) return last.result;
  }
  if (hasStubWithin(scope, member)) return NOTHING;
  const backing = backingOf(member);
  const stored = backing.storedValue(scope, member);
  return stored === NOTHING ? backing.peek(scope, member, mayRunCode) : stored;
}
