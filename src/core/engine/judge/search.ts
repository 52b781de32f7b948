import { misuse } from '../../base/errors.js';
import { isObject } from '../../base/values.js';
import { capturesOf } from '../../matching/captures.js';
import { matchesArguments, matchesKind, matchesMember } from '../../matching/pattern.js';
import type { Capture } from '../../model/capture.js';
import { accountFor, argumentsAtCall, type Invocation } from '../../model/invocation.js';
import { RESULT, type Member } from '../../model/member.js';
import type { Pattern } from '../../model/pattern.js';
import { memberOf } from '../../model/registry.js';
import { visibleLog, type Scope } from '../../model/scope.js';
import { unloggedMessage } from '../../report/misuse.js';
import { commitCaptures } from '../scope/captures.js';
import { whyUnlogged } from './unlogged.js';

/** The member of `result` that corresponds to `described`, a member of a described call's result. */
function counterpart(described: Member, result: Member): Member | undefined {
  return described.key === RESULT
    ? result
    : counterpart(described.parent!, result)?.children?.get(described.key);
}

/** Looks through a scope's log for one pattern. Nothing is marked or captured until `commit`. */
export class Search {
  readonly found: Invocation[] = [];
  readonly log: Invocation[];
  private readonly captures: Capture[] = [];
  private start: Search | undefined = undefined;
  /** The members that the start of the chain led to, which may belong to other mocks. */
  private ends: Set<Member | undefined> | undefined = undefined;

  constructor(
    readonly scope: Scope,
    readonly pattern: Pattern,
  ) {
    this.log = visibleLog(scope);
    if (pattern.via) {
      this.start = new Search(scope, pattern.via);
      this.ends = new Set();
      for (const { outcome, result } of this.start.all()) if (outcome === 'return') this.noteResult(result);
    } else {
      const reason = whyUnlogged(scope, pattern);
      if (reason) throw misuse(unloggedMessage(pattern, reason));
    }
  }

  /** Adds the invocation to those found, if it matches. */
  take(invocation: Invocation): boolean {
    const { pattern } = this;
    const { member } = invocation;
    if ((!pattern.via && member !== pattern.member) || !matchesKind(pattern, invocation.kind)) return false;
    const captures = capturesOf(
      () =>
        (matchesMember(pattern, member) || this.ends!.has(member)) &&
        matchesArguments(pattern, invocation, argumentsAtCall(invocation)),
    );
    if (!captures) return false;
    this.found.push(invocation);
    for (const capture of captures) this.captures.push(capture);
    return true;
  }

  all(): Invocation[] {
    for (const invocation of this.log) this.take(invocation);
    return this.found;
  }

  /** Whether the invocation is one of the calls that lead up to the end of the chain. */
  leadsUp(invocation: Invocation): boolean {
    for (let { via } = this.pattern; via; via = via.via) {
      if (via.member.canonical === invocation.member.canonical) return true;
    }
    return false;
  }

  /** Accounts for what was found, and feeds the captors. */
  commit(): void {
    if (this.found.length === 0) return;
    this.start?.commit();
    this.found.forEach(accountFor);
    if (this.captures.length > 0) commitCaptures(this.scope, this.captures);
  }

  private noteResult(result: unknown): void {
    const member = memberOf(result);
    if (member) this.ends!.add(counterpart(this.pattern.member, member));
    else if (isObject(result)) throw misuse(unloggedMessage(this.pattern, 'real result'));
  }
}
