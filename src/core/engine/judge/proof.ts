// Every check that passes because something did not happen ends here.

import { createError, MisuseError } from '../../base/errors.js';
import type { Site } from '../../base/location.js';
import { quietly } from '../../base/mode.js';
import { candidatesIn } from '../../indexes/log-index.js';
import type { Doubt } from '../../model/doubt.js';
import { Invocation } from '../../model/invocation.js';
import type { Pattern } from '../../model/pattern.js';
import { Scope } from '../../model/scope.js';
import { visibleLog } from '../../model/set-up-log.js';
import { state } from '../../model/state.js';
import { doubtMessage, lateCallMessage } from '../../report/doubts.js';
import { doubtAboutFunction, doubtAboutPattern, requireReachable } from './doubts.js';

/** Lets the test go on after a check, unless there is a call that the check may have meant. */
export function requireProof(doubt: Doubt | undefined, site?: Site): void {
  if (doubt) throw createError(MisuseError, quietly(doubtMessage, doubt), site);
}

/**
 * To be called when a check has passed that allows only `spare` more of the calls that `isMeant` picks. If the test's body
 * ends and such calls then arrive at once, the check came too early.
 */
export function noteUpperBound(scope: Scope, spare: number, isMeant: (call: Invocation) => unknown): void {
  state.audit?.noteCount();
  const late = (scope.log.late ??= []);
  scope.problems.checks.push(() => {
    const call = late.filter((each) => !each.isAccountedFor && isMeant(each))[spare];
    return call ? [{ member: call.member, site: call.details?.site, text: () => lateCallMessage(call) }] : [];
  });
}

/** For the runner's matchers and `.mock`, which have found `count` calls of a pattern and may allow no more. */
export function requireProofOfNoMore(scope: Scope, pattern: Pattern, count: number): void {
  if (count === 0) quietly(requireReachable, scope, pattern.member);
  const searched = { rejected: candidatesIn(visibleLog(scope), pattern), includesSetUp: count === 0 };
  requireProof(
    quietly(() => doubtAboutPattern(scope, pattern, 0, searched) ?? doubtAboutFunction(scope, pattern)),
  );
}
