import { misuse } from '../errors.js';
import { accountFor, argumentsAtCall, type Invocation } from '../invocation/invocation.js';
import { commitCaptures, type Capture } from '../matching/captures.js';
import { matchesArguments, matchesKind, matchesMember, type Pattern } from '../matching/pattern.js';
import { unloggedMessage } from '../messages/misuse.js';
import { memberOf, RESULT, type Member } from '../mock/member.js';
import type { Scope } from '../scope/scope.js';
import { state } from '../state.js';
import { isObject } from '../values.js';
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
  private captures: Capture[] = [];
  private start: Search | undefined = undefined;
  /** The members that the start of the chain led to, which may belong to other mocks. */
  private ends: Set<Member | undefined> | undefined = undefined;

  constructor(
    readonly scope: Scope,
    readonly pattern: Pattern,
  ) {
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
    const { pattern, captures } = this;
    const { member } = invocation;
    if ((!pattern.via && member !== pattern.member) || !matchesKind(pattern, invocation.kind)) return false;
    const outer = state.captures;
    const captured = captures.length;
    state.captures = captures;
    try {
      const isMember = matchesMember(pattern, member) || this.ends!.has(member);
      if (isMember && matchesArguments(pattern, invocation, argumentsAtCall(invocation)))
        return this.found.push(invocation) > 0;
    } finally {
      state.captures = outer;
    }
    if (captures.length > captured) captures.length = captured;
    return false;
  }

  all(): Invocation[] {
    for (const invocation of this.scope.log) this.take(invocation);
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
