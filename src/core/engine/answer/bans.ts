import { ExpectationQueue } from '../../indexes/stub-index.js';
import { compareWidth } from '../../matching/width.js';
import type { Expectation } from '../../model/expectation.js';
import type { Invocation } from '../../model/invocation.js';
import type { Answerer } from '../../model/member-state.js';
import { findMemberState, memberStateOf, outerScope } from '../../model/member-states.js';
import type { Scope } from '../../model/scope.js';
import { candidatesFor, wouldMatch } from '../../report/closest.js';

// A ban is a stub or an action that ends in `never()` or `thenFail()`. The newest stub answers, but a stub of
// `erase(any())` must not undo a ban of `erase('/')`. Only a stub that takes no more than the ban does lifts it.

/** To be called for a stub or an action that forbids its invocation. */
export function addBan(scope: Scope, ban: Expectation): void {
  ban.pattern.member.canonical.wasBanned = true;
  (memberStateOf(scope, ban.pattern.member).bans ??= new ExpectationQueue()).add(ban);
}

/** Whether the ban holds for this invocation against the stubs that would answer before it. */
export function standingOf(
  scope: Scope,
  ban: Expectation,
  invocation: Invocation,
): 'holds' | 'lifted' | 'unclear' {
  const overrides = (stub: Expectation): boolean =>
    (ban.action ? !stub.action || stub.order < ban.order : stub.order > ban.order) &&
    (stub.order < invocation.order || invocation.order < ban.order) &&
    !(stub.end ?? stub).forbids() &&
    wouldMatch(stub.pattern, invocation);
  const widths = candidatesFor(scope, invocation)
    .filter(overrides)
    .map((stub) => (stub.action ? 'within' : compareWidth(stub.pattern, ban.pattern)));
  return widths.includes('within') ? 'lifted' : widths.includes('unclear') ? 'unclear' : 'holds';
}

/** The ban that takes an invocation away from the stub that would answer it, if there is one. */
export function banOver(
  scope: Scope,
  invocation: Invocation,
  { expectation }: Answerer,
): Answerer | undefined {
  const { member } = invocation;
  for (let holder: Scope | undefined = scope; holder; holder = outerScope(holder, member)) {
    const found = findMemberState(holder, member)?.bans?.find(invocation);
    if (!found?.expectation.forbids() || expectation.action || expectation.forbids()) continue;
    if (standingOf(scope, found.expectation, invocation) === 'holds') return found;
  }
  return undefined;
}
