import { misuse } from '../../base/errors.js';
import { isObject } from '../../base/values.js';
import { candidatesIn } from '../../indexes/log-index.js';
import { likeFunctionsMet } from '../../matching/equality.js';
import { pathTo } from '../../matching/path.js';
import { isLookalike, matchPattern } from '../../matching/pattern.js';
import type { Capture } from '../../model/capture.js';
import { accountFor, isCall, type Invocation } from '../../model/invocation.js';
import { stubsReads } from '../../model/ledger.js';
import { someLedger } from '../../model/ledgers.js';
import type { Pattern } from '../../model/pattern.js';
import { memberOf } from '../../model/registry.js';
import { visibleLog, type Scope } from '../../model/scope.js';
import { lookalikeMessage, strayMessage, unloggedMessage } from '../../report/misuse.js';
import { commitCaptures } from '../scope/captures.js';
import { whyUnlogged } from './unlogged.js';

/** Looks through a scope's log for one pattern. Nothing is marked or captured until `commit`. */
export class Search {
  readonly found: Invocation[] = [];
  readonly log: Invocation[];
  private readonly captures: Capture[] = [];
  /** Those that a difference in like functions kept from matching, and perhaps nothing else. */
  private readonly suspects: Invocation[] = [];

  constructor(
    readonly scope: Scope,
    readonly pattern: Pattern,
  ) {
    this.log = visibleLog(scope);
    const reason = whyUnlogged(scope, pattern) ?? (this.leadsThroughRealObject() ? 'real result' : undefined);
    if (reason) throw misuse(unloggedMessage(pattern, reason));
  }

  /** Adds the invocation to those found, if it matches. */
  take(invocation: Invocation): boolean {
    const met = likeFunctionsMet();
    const captures = matchPattern(this.pattern, invocation, 'later');
    if (!captures) {
      if (likeFunctionsMet() > met) this.suspects.push(invocation);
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

  /** Why it would prove nothing that at most `max` were found. */
  doubt(max: number): string | undefined {
    const { pattern, found, scope } = this;
    const lookalike = max === 0 && this.suspects.find((each) => isLookalike(pattern, each));
    if (lookalike) return lookalikeMessage(pattern, lookalike);
    const strays = scope.strays?.filter((each) => matchPattern(pattern, each, 'later')) ?? [];
    return found.length + strays.length > max && strays[0] ? strayMessage(strays[0]) : undefined;
  }

  /** Accounts for what was found and the calls that led to it, and feeds the captors. */
  commit(): void {
    for (const invocation of this.found) {
      accountFor(invocation);
      for (const { link } of pathTo(this.pattern, invocation)!) accountFor(link);
    }
    if (this.captures.length > 0) commitCaptures(this.scope, this.captures);
  }

  private leadsThroughRealObject(): boolean {
    const { scope, pattern, log } = this;
    const gaveReal = ({ outcome, result }: Invocation): boolean =>
      outcome === 'return' && isObject(result) && !memberOf(result);
    if (pattern.via) return new Search(scope, pattern.via).all().some(gaveReal);
    if (pattern.rules) return false;
    for (
      let step = isCall(pattern) ? pattern.member : pattern.member.parent;
      step?.parent;
      step = step.parent
    ) {
      const isStubbedRead = someLedger(scope, step, stubsReads);
      if (isStubbedRead && log.some((each) => each.member === step && each.kind === 'read' && gaveReal(each)))
        return true;
    }
    return false;
  }
}
