import { misuse } from '../../base/errors.js';
import { isObject } from '../../base/values.js';
import { candidatesIn } from '../../indexes/log-index.js';
import { likeFunctionsMet } from '../../matching/equality.js';
import { pathTo } from '../../matching/path.js';
import { isLookalike, matchPattern } from '../../matching/pattern.js';
import type { Capture } from '../../model/capture.js';
import { declaredRoleOf } from '../../model/declared.js';
import { instanceMocks } from '../../model/instances.js';
import { type Invocation, isCall, markVerified } from '../../model/invocation.js';
import { hasReadStub } from '../../model/member-states.js';
import type { Pattern } from '../../model/pattern.js';
import { memberOf } from '../../model/registry.js';
import { type Scope, visibleLog } from '../../model/scope.js';
import { lookalikeMessage, unattributedMessage, unloggedMessage } from '../../report/misuse.js';
import { commitCaptures } from '../scope/captures.js';
import { whyUnlogged } from './unlogged.js';

/** Looks through a scope's log for one pattern. Nothing is marked or captured until `commit`. */
export class Search {
  readonly found: Invocation[] = [];

  private readonly captures: Capture[] = [];
  /**
   * Calls that may match if two functions with the same source counted as equal, such as the closures in two SDK
   * commands.
   */
  private readonly lookalikes: Invocation[] = [];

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
    const met = likeFunctionsMet();
    const captures = matchPattern(this.pattern, invocation, 'later');
    if (!captures) {
      if (likeFunctionsMet() > met) this.lookalikes.push(invocation);
      return false;
    }
    this.found.push(invocation);
    for (const capture of captures) this.captures.push(capture);
    return true;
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

  /** Why finding at most `max` matches proves nothing: another call nearly matched, or may be this test's. */
  whyInconclusive(max: number): string | undefined {
    const { pattern, found, scope } = this;
    const lookalike = max === 0 && this.lookalikes.find((each) => isLookalike(pattern, each));
    if (lookalike) return lookalikeMessage(pattern, lookalike);
    const unattributed = scope.log.unattributed?.filter((each) => matchPattern(pattern, each, 'later')) ?? [];
    const couldExceed = found.length + unattributed.length > max;
    return couldExceed && unattributed[0] ? unattributedMessage(unattributed[0]) : undefined;
  }

  /** Marks the matches, and the calls that led to them, as verified, and feeds the captors. */
  commit(): void {
    for (const invocation of this.found) {
      markVerified(invocation);
      for (const { link } of pathTo(this.pattern, invocation)!) markVerified(link);
    }
    if (this.captures.length > 0) commitCaptures(this.scope, this.captures);
  }

  private leadsThroughRealObject(): boolean {
    const { scope, pattern, log } = this;
    const gaveReal = ({ outcome, result }: Invocation): boolean =>
      outcome === 'return' && isObject(result) && !memberOf(result) && !instanceMocks.has(result);
    if (pattern.via) return new Search(scope, pattern.via).all().some(gaveReal);

    for (
      let step = isCall(pattern) ? pattern.member : pattern.member.parent;
      step?.parent;
      step = step.parent
    ) {
      const isData = hasReadStub(scope, step) || declaredRoleOf(step) === 'data';
      if (isData && log.some((each) => each.member === step && each.kind === 'read' && gaveReal(each)))
        return true;
    }
    return false;
  }
}
