import { isStored, NOTHING } from '../../model/answer.js';
import { backingOf } from '../../model/backing.js';
import { Invocation } from '../../model/invocation.js';
import { hasReadStub, hasStubWithin } from '../../model/member-states.js';
import type { Member } from '../../model/member.js';
import type { Scope } from '../../model/scope.js';
import { answerOf, findAnswerer } from './answerer.js';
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
 */
export function peek(scope: Scope, member: Member, mayRunCode: boolean): unknown {
  if (hasReadStub(scope, member)) {
    const read = imaginedRead(member);
    const answer = answerOf(findAnswerer(scope, read)?.expectation);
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

/** A read that has not happened, to find the stub that would answer it. */
export function imaginedRead(member: Member): Invocation {
  return new Invocation(member, 'read', [], 0, member.parent?.value);
}
