import { isObject } from '../../base/values.js';
import { tryMatch } from '../../matching/captures.js';
import { forgivingFunctions } from '../../matching/equality.js';
import { pathTo } from '../../matching/path.js';
import { type ArgumentView, AS_LOGGED, isOmitted, matchesInView } from '../../matching/pattern.js';
import { isWildcard } from '../../matching/width.js';
import type { Doubt, Reason } from '../../model/doubt.js';
import {
  argumentsAtCall,
  copyOfInvocation,
  type Invocation,
  isCall,
  isInteractionWith,
} from '../../model/invocation.js';
import { isWithinAny, type Member } from '../../model/member.js';
import type { Pattern } from '../../model/pattern.js';
import { type Scope, unseenSetUpOf, visibleLog } from '../../model/scope.js';
import { state } from '../../model/state.js';
import { wouldMatch } from '../../report/closest.js';
import { argumentsWithPlaceholders } from '../scope/arguments.js';
import { doubtAboutHeldMocks } from './held-mocks.js';

// Finding no match does not prove that a call did not happen. These functions look for a call that a check may
// have meant. `proof.ts` decides what follows from one.

/** What a check has concluded from a search that found too few matches to fail it. */
export interface Absence {
  scope: Scope;
  pattern: Pattern;
  /** The logged invocations that were searched, and did not match. */
  rejected: readonly Invocation[];
  /** The check is about what came after this time. */
  after: number;
  /** How many more matches would have left its outcome as it is. */
  spare: number;
  /** Whether a single match would fail it. */
  allowsNone: boolean;
  /** The invocations from before the test that the check may be about. */
  setUp: readonly Invocation[];
}

const withoutFurther =
  (view: ArgumentView): ArgumentView =>
  (pattern, invocation) =>
    view(pattern, invocation).slice(0, pattern.rest ? undefined : pattern.args.length);

/** The pattern and the calls that lead up to it, each with the invocation that stands in its place. */
function linksOf(pattern: Pattern, call: Invocation): [Pattern, Invocation][] {
  const starts = (pathTo(pattern, call) ?? []).flatMap(({ via, link }): [Pattern, Invocation][] =>
    via ? [[via, link]] : [],
  );
  return [[pattern, call], ...starts];
}

function hasFurtherArguments([{ args, rest }, call]: [Pattern, Invocation]): boolean {
  return !rest && call.args.some((_, index) => index >= args.length && !isOmitted(call, call.args, index));
}

/** What keeps the arguments of a call from matching, if the check may have meant that call all the same. */
function reasonInArguments(pattern: Pattern, call: Invocation): Reason | undefined {
  const links = linksOf(pattern, call);
  const fits = (view: ArgumentView): boolean =>
    tryMatch(() => matchesInView(pattern, call, withoutFurther(view)));
  const longer = links.filter(hasFurtherArguments);
  if (longer.length > 0 && fits(AS_LOGGED)) {
    const hasOnlyWildcards = longer.every(([{ args }]) => args.length > 0 && args.every(isWildcard));
    return hasOnlyWildcards ? 'only wildcards' : 'further argument';
  }
  if (!links.some(([{ args }]) => args.some(isObject))) return undefined;
  if (!pattern.rules.refusesVacuousChecks)
    return fits((_, each) => argumentsAtCall(each)) ? 'changed argument' : undefined;
  if (forgivingFunctions(() => fits(AS_LOGGED))) return 'like functions';
  const isPartlyCopied = links.some(([, { details }]) => details?.isPartlyCopied);
  const withPlaceholders: ArgumentView = (_, each) =>
    each.details?.isPartlyCopied ? argumentsWithPlaceholders(each) : argumentsAtCall(each);
  return isPartlyCopied && fits(withPlaceholders) ? 'not copied' : undefined;
}

function asUsesOfReceivers(call: Invocation): Invocation[] {
  return call.member.mock.typing.aliasesOf(call.member).map((alias) => copyOfInvocation(call, alias));
}

/** Why the pattern may mean the call. `ifMatching` is the reason for a call that matches, and is not in the log. */
function reasonFor(pattern: Pattern, call: Invocation, ifMatching?: Reason): Reason | undefined {
  if (call.member.key !== pattern.member.key && !pattern.route && !call.details?.links) return undefined;
  if (pathTo(pattern, call)) {
    if (ifMatching && wouldMatch(pattern, call)) return ifMatching;
    const reason = reasonInArguments(pattern, call);
    return reason && (ifMatching ?? reason);
  }
  const isMeant = asUsesOfReceivers(call).some(
    (use) => pathTo(pattern, use) && reasonFor(pattern, use, 'same type'),
  );
  if (!isMeant) return undefined;
  if (!call.member.mock.typing.isDeep) return ifMatching ?? 'default export';
  return ifMatching ?? (pattern.member.isInPrototype ? 'same class' : 'same type');
}

/** The reasons that no right test could have, if it allows no call at all. */
const DECISIVE: Reason[] = ['only wildcards', 'like functions'];

/** A call that the check may have meant, if there are enough of those to change its outcome. */
export function doubtAboutPattern(
  absence: Absence,
  isExcused?: (call: Invocation) => boolean,
): Doubt | undefined {
  const { scope, pattern, after, spare, allowsNone } = absence;
  const doubts: Doubt[] = [];
  function lookAt(calls: readonly Invocation[], ifMatching?: Reason): void {
    for (const call of calls) {
      if (doubts.length > spare) return;
      const reason = call.order > after ? reasonFor(pattern, call, ifMatching) : undefined;
      if (!reason || isExcused?.(call)) continue;
      const isDecisive = allowsNone && pattern.rules.refusesVacuousChecks && DECISIVE.includes(reason);
      doubts.push({ reason, call, pattern, isDecisive: isDecisive || reason === 'unattributed' });
    }
  }
  if (scope.log.unattributed) lookAt(scope.log.unattributed, 'unattributed');
  lookAt(absence.rejected);
  lookAt(absence.setUp, 'set-up');
  return doubts.length > spare ? (doubts.find(({ isDecisive }) => isDecisive) ?? doubts[0]) : undefined;
}

/** The same for a check that allows no interaction with the subjects after the time `after`. */
export function doubtAboutSubjects(
  scope: Scope,
  subjects: Member[],
  among: 'all' | 'unverified',
  after = 0,
): Doubt | undefined {
  state.audit?.noteCount();
  const isWithinSubjects = ({ member }: Invocation): boolean => isWithinAny(member, subjects);
  const isOnSameType = (call: Invocation): boolean =>
    !isWithinSubjects(call) &&
    asUsesOfReceivers(call).some((use) => !use.member.isInPrototype && isWithinSubjects(use));
  const log = visibleLog(scope);
  const suspects: [Reason, readonly Invocation[], (call: Invocation) => boolean][] = [
    ['unattributed', scope.log.unattributed ?? [], (call) => isInteractionWith(subjects, call)],
    ['ambiguous', log, (call) => call.status === 'ambiguous' && isWithinSubjects(call)],
    ['same type', log, (call) => call.status !== 'verified' && isOnSameType(call)],
    // A read or an assignment in the set-up is mostly the test's own.
    [
      'set-up',
      unseenSetUpOf(scope),
      (call) => isCall(call) && (isInteractionWith(subjects, call) || isOnSameType(call)),
    ],
  ];
  for (const [reason, calls, isMeant] of suspects) {
    const call = calls.find((each) => each.order > after && isMeant(each));
    if (call) return { reason, call, isDecisive: reason === 'unattributed' };
  }
  return doubtAboutHeldMocks(scope, subjects, among, after);
}
