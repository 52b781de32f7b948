import { createError, MisuseError } from '../../base/errors.js';
import { captureStack, type Site, userPosition } from '../../base/location.js';
import { quietly } from '../../base/mode.js';
import { candidatesIn } from '../../indexes/log-index.js';
import { anyUseOf } from '../../matching/native-patterns.js';
import type { Doubt } from '../../model/doubt.js';
import type { Expectation } from '../../model/expectation.js';
import { indexAfter, type Invocation } from '../../model/invocation.js';
import { findMemberState } from '../../model/member-states.js';
import type { Member } from '../../model/member.js';
import { outermostScope, type Scope, unseenSetUpOf, visibleLog } from '../../model/scope.js';
import { state, warnOnce } from '../../model/state.js';
import { wouldMatch } from '../../report/closest.js';
import { doubtMessage, inconclusiveWarning } from '../../report/doubts.js';
import { standingOf } from '../answer/bans.js';
import { doubtAboutPattern } from './doubts.js';

// Every check that passes because something did not happen ends here, with what `doubts.ts` has found.

/**
 * Gives the message of the error that the check at `site` has to fail with. Where it may pass after all, this
 * warns, once for each line.
 */
export function failUnlessWarned(
  text: string,
  site: Site | undefined,
  isDecisive = false,
): string | undefined {
  if (isDecisive || state.settings.inconclusive === 'fail') return text;
  const position = userPosition(site);
  const line = position ? `${position.file}:${position.line}` : text;
  warnOnce(inconclusiveWarning(text, site), `inconclusive ${line}`);
  return undefined;
}

/** A call that went to another member, which the real code has as the same, has missed no stub and is not in `.mock`. */
function mayHaveAliases({ mock }: Member): boolean {
  return mock.typing.isDeep || mock.isModule;
}

/** Lets the test go on after a check, unless the doubt forbids that. */
export function requireProof(doubt: Doubt | undefined, site?: Site): void {
  if (!doubt) return;
  const at = site ?? captureStack();
  const text = quietly(() => failUnlessWarned(doubtMessage(doubt), at, doubt.isDecisive));
  if (text) throw createError(MisuseError, text, at);
}

/**
 * For a view of the log that shows no call of the member, such as `.mock`. The runner's matcher does not tell what
 * it is looking for, so any call may be meant.
 */
export function requireProofOfNoCalls(scope: Scope, member: Member): void {
  state.audit?.noteNoCalls(member);
  const pattern = anyUseOf(member);
  const rejected = mayHaveAliases(member) ? visibleLog(scope) : [];
  const absence = {
    scope,
    pattern,
    rejected,
    after: 0,
    spare: 0,
    allowsNone: true,
    setUp: unseenSetUpOf(scope),
  };
  requireProof(quietly(doubtAboutPattern, absence));
}

/** A call that went past a stub or an action with an upper count. */
function doubtAboutCount(scope: Scope, stub: Expectation): Doubt | undefined {
  const { pattern, order } = stub;
  const { invocations, unattributed } = scope.log;
  const spare = stub.allowedUses() - stub.uses;
  const mayBeMissed = findMemberState(scope, pattern.member)?.wasMissed || mayHaveAliases(pattern.member);
  if (spare < 0 || !(mayBeMissed || unattributed)) return undefined;
  const rejected = candidatesIn(invocations, pattern).filter(({ status }) => status !== 'verified');
  return doubtAboutPattern(
    { scope, pattern, rejected, after: order, spare, allowsNone: false, setUp: [] },
    (call) => !unattributed?.includes(call) && wouldMatch(pattern, call),
  );
}

/** A call that went past a `never()` or a `thenFail()`. A shared ban says nothing of the set-up that it is part of. */
export function doubtAboutBan(scope: Scope, ban: Expectation, isShared: boolean): Doubt | undefined {
  const { pattern, order } = ban;
  // A ban that was used has thrown a violation, which is reported in its place.
  if (ban.uses > 0 && scope.problems.violations.length > 0) return undefined;
  const isExcused = (call: Invocation): boolean =>
    (call.order < order && call.details?.isStray === true) || standingOf(scope, ban, call) === 'lifted';
  const isBanned = (call: Invocation): boolean => wouldMatch(pattern, call) && !isExcused(call);
  const candidates = candidatesIn(scope.log.invocations, pattern);
  const start = indexAfter(candidates, order);
  const included = new Set(isShared ? [] : scope.log.included?.values());
  const early = candidates.slice(0, start).filter((call) => included.has(call));
  const [fromSetUp, overridden] = [early.find(isBanned), candidates.slice(start).find(isBanned)];
  if (fromSetUp) return { reason: 'included', call: fromSetUp, pattern, isDecisive: true };
  if (overridden) return { reason: 'overridden ban', call: overridden, pattern, isDecisive: false };
  // A drop-in mock keeps the set-up's calls in the log of every test.
  const setUp = isShared ? [] : unseenSetUpOf(scope).concat(outermostScope(scope).log.fileWide);
  const rejected = early.concat(candidates.slice(start));
  return doubtAboutPattern(
    { scope, pattern, rejected, after: 0, spare: 0, allowsNone: true, setUp },
    isExcused,
  );
}

/** A call that went past one of the scope's own stubs or actions, which limits or forbids its invocation. */
export function doubtAboutStub(scope: Scope, stub: Expectation): Doubt | undefined {
  if (stub.forbids()) return doubtAboutBan(scope, stub, scope.kind === 'block');
  return stub.allowedUses() < Infinity ? doubtAboutCount(scope, stub) : undefined;
}
