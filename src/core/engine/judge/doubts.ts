// Looks through a log for a call that a check with an upper bound may have meant. `answer/meaning.ts` has the rule.

import { misuse } from '../../base/errors.js';
import { candidatesIn } from '../../indexes/log-index.js';
import type { Doubt, Reason } from '../../model/doubt.js';
import { Invocation, isCall, isInteractionWith } from '../../model/invocation.js';
import { someMemberState } from '../../model/member-states.js';
import { isProperty, isWithin, isWithinAny, Member, nearestResult } from '../../model/member.js';
import type { Pattern } from '../../model/pattern.js';
import { Scope } from '../../model/scope.js';
import { unseenSetUpOf, visibleLog } from '../../model/set-up-log.js';
import { unreachableMessage } from '../../report/doubts.js';
import { asUsesOfAliases, meaningOf } from '../answer/meaning.js';

/** Refuses a check that allows no call, if the code cannot have made one. */
export function requireReachable(scope: Scope, member: Member): void {
  const text = unreachableMessage(scope, member);
  if (text) throw misuse(text);
}

/** What a check has searched in vain: the logged invocations that did not match, and whether the set-up counts too. */
interface Searched {
  rejected: readonly Invocation[];
  includesSetUp: boolean;
  /** The check is about what came after this time. */
  after?: number;
}

/** A call that the check may have meant, if there are more of those than the `spare` matches that it still allows. */
export function doubtAboutPattern(
  scope: Scope,
  pattern: Pattern,
  spare: number,
  searched: Searched,
): Doubt | undefined {
  const { rejected, includesSetUp, after = 0 } = searched;
  const suspects: [readonly Invocation[], Reason?][] = [
    [scope.log.unattributed ?? [], 'unattributed'],
    [rejected],
    [includesSetUp ? candidatesIn(unseenSetUpOf(scope), pattern) : [], 'set-up'],
  ];
  const doubts: Doubt[] = [];
  for (const [calls, ifMeant] of pattern.rules.refusesVacuousChecks ? suspects : [])
    for (const call of calls) {
      const meaning = call.order > after && !call.isAccountedFor && meaningOf(pattern, call);
      const reason = meaning && (ifMeant ?? meaning);
      if (reason && reason !== 'match' && doubts.push({ reason, call, pattern }) > spare) return doubts[0];
    }
  return undefined;
}

/** `verify(db.users, never())` cannot fail if `users` is an object. A call of one of its members suggests that it is. */
export function doubtAboutFunction(scope: Scope, pattern: Pattern): Doubt | undefined {
  const { member, anyUse } = pattern;
  const isFunction =
    !isProperty(member) ||
    typeof member.original?.value === 'function' ||
    member.mock.typing.isObject(member) === false ||
    someMemberState(scope, member, ({ calls }) => calls !== undefined);
  if (!anyUse || !member.children || isFunction) return undefined;
  const call = visibleLog(scope).find(
    (each) =>
      isCall(each) && !each.isAccountedFor && !nearestResult(each.member) && isWithin(each.member, member),
  );
  return call && call.member !== member ? { reason: 'call of a member', call, pattern } : undefined;
}

/** A read or an assignment in the set-up is mostly the test's own. But a function from `values` logs only that it was read. */
function mayBeCall(use: Invocation): boolean {
  const gaveFunction = typeof use.result === 'function' && use.result !== use.member.value;
  return isCall(use) || (use.kind === 'read' && use.status !== 'lookup' && gaveFunction);
}

/** The same for a check that allows no interaction with the subjects after the time `after`. */
export function doubtAboutSubjects(scope: Scope, subjects: Member[], after = 0): Doubt | undefined {
  for (const subject of subjects) requireReachable(scope, subject);
  const isWithinSubjects = ({ member }: Invocation): boolean => isWithinAny(member, subjects);
  const isOnAlias = (call: Invocation): boolean =>
    !isWithinSubjects(call) && asUsesOfAliases(call).some(isWithinSubjects);
  const log = visibleLog(scope);
  const suspects: [Reason, readonly Invocation[], (call: Invocation) => boolean][] = [
    ['unattributed', scope.log.unattributed ?? [], (call) => isInteractionWith(subjects, call)],
    ['ambiguous', log, (call) => call.status === 'ambiguous' && isWithinSubjects(call)],
    ['same type', log, (call) => call.status !== 'verified' && isOnAlias(call)],
    [
      'set-up',
      unseenSetUpOf(scope),
      (call) => mayBeCall(call) && (isInteractionWith(subjects, call) || isOnAlias(call)),
    ],
  ];
  for (const [reason, calls, isMeant] of suspects) {
    const call = calls.find((each) => each.order > after && !each.isAccountedFor && isMeant(each));
    if (call) return { reason, call };
  }
  return undefined;
}
