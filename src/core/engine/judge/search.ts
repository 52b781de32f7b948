import { misuse } from '../../base/errors.js';
import { isObject } from '../../base/values.js';
import { candidatesIn } from '../../indexes/log-index.js';
import { anyUseOf } from '../../matching/native-patterns.js';
import { pathTo } from '../../matching/path.js';
import { matchPattern } from '../../matching/pattern.js';
import { backingOf, type Unlogged } from '../../model/backing.js';
import type { Doubt } from '../../model/doubt.js';
import { instanceMocks, type Invocation, isCall, markVerified } from '../../model/invocation.js';
import type { Capture } from '../../model/member-state.js';
import { hasReadStub, hasStubWithin } from '../../model/member-states.js';
import { isProperty, nearestResult } from '../../model/member.js';
import type { Pattern } from '../../model/pattern.js';
import { memberOf } from '../../model/registry.js';
import type { Scope } from '../../model/scope.js';
import { visibleLog } from '../../model/set-up-log.js';
import { state } from '../../model/state.js';
import { unloggedMessage } from '../../report/misuse.js';
import { dependsOnUncopied } from '../answer/meaning.js';
import { commitCaptures } from '../scope/violation.js';
import { doubtAboutPattern, requireReachable } from './doubts.js';

/** Looks through a scope's log for one pattern. Nothing is marked or captured until `commit`. */
export class Search {
  readonly found: Invocation[] = [];

  private readonly captures: Capture[] = [];
  private readonly rejected: Invocation[] = [];

  constructor(
    readonly scope: Scope,
    readonly pattern: Pattern,
    readonly log: Invocation[] = visibleLog(scope),
  ) {
    if (!pattern.rules.refusesVacuousChecks) return;
    const reason = whyUnlogged(scope, pattern) ?? (this.leadsThroughRealObject() ? 'real result' : undefined);
    if (reason) throw misuse(unloggedMessage(pattern, reason));
  }

  /** Adds the invocation to those found, if it matches. */
  take(invocation: Invocation): boolean {
    const { pattern } = this;
    const captures = matchPattern(pattern, invocation, 'later');
    const isSure =
      captures && !(pattern.rules.refusesVacuousChecks && dependsOnUncopied(pattern, invocation));
    (isSure ? this.found : this.rejected).push(invocation);
    if (isSure) for (const capture of captures) this.captures.push(capture);
    return isSure === true;
  }

  all(): Invocation[] {
    for (const invocation of candidatesIn(this.log, this.pattern)) this.take(invocation);
    return this.found;
  }

  /** Whether the invocation is one of the calls that lead up to the end of the chain. */
  leadsUp(invocation: Invocation): boolean {
    for (let { via } = this.pattern; via; via = via.via) if (pathTo(via, invocation)) return true;
    return false;
  }

  /** A call that did not match, and that the check may have meant. `max` matches would leave its outcome as it is. */
  doubt(max: number, after = 0, needsMatches = false): Doubt | undefined {
    const { scope, pattern, found, rejected } = this;
    if (max === Infinity) return undefined;
    state.audit?.noteCount();
    if (found.length === 0 && pattern.rules.refusesVacuousChecks)
      requireReachable(scope, isCall(pattern) ? pattern.member : (pattern.member.parent ?? pattern.member));
    // A check that needs calls and has found them is about the test's own.
    const includesSetUp = found.length === 0 || !needsMatches;
    return doubtAboutPattern(scope, pattern, max - found.length, { rejected, includesSetUp, after });
  }

  /** Marks the matches, and the calls that led to them, as verified, and feeds the captors. */
  commit(): void {
    for (const invocation of this.found) {
      markVerified(invocation);
      invocation.isAccountedFor = true;
      for (const { link } of pathTo(this.pattern, invocation) ?? [])
        markVerified(this.scope.log.included?.get(link) ?? link);
    }
    if (this.captures.length > 0) commitCaptures(this.scope, this.captures);
  }

  private leadsThroughRealObject(): boolean {
    const { scope, pattern, log } = this;
    const gaveReal = ({ outcome, result }: Invocation): boolean =>
      outcome === 'return' && isObject(result) && !memberOf(result) && !instanceMocks.has(result);
    if (pattern.via) return new Search(scope, pattern.via).all().some(gaveReal);
    const type = pattern.member.isInPrototype && nearestResult(pattern.member)?.parent;
    const madeRealInstance = (each: Invocation): boolean =>
      each.kind === 'construction' && each.member === type && gaveReal(each);
    if (type && candidatesIn(log, anyUseOf(type)).some(madeRealInstance)) return true;
    const last = isCall(pattern) ? pattern.member : pattern.member.parent;
    for (let step = last; step?.parent; step = step.parent) {
      const isData = hasReadStub(scope, step) || step.mock.typing.roleOf(step) === 'data';
      if (isData && log.some((each) => each.member === step && each.kind === 'read' && gaveReal(each)))
        return true;
    }
    return false;
  }
}

/** Why the log cannot hold such an interaction. Verifying one would pass or fail whatever the code did. */
export function whyUnlogged(scope: Scope, { member, kind, via }: Pattern): Unlogged | undefined {
  if (!isProperty(member) || kind === 'assignment') return undefined;
  if (!via && member.original?.isReplaced?.()) return 'plain function';
  const isStubbed = kind === 'read' ? hasReadStub(scope, member) : hasStubWithin(scope, member);
  const reason = isStubbed ? undefined : backingOf(member).whyUnlogged(scope, member, kind);
  // What a chain leads to is known only by its type.
  return via && reason !== 'real result' ? undefined : reason;
}
