import { misuse } from '../base/errors.js';
import type { InvocationKind } from './kind.js';
import { matcherRole } from './matcher.js';
import { nearestResult, type Interaction, type Member } from './member.js';

/** Another library's way to match arguments. It sees them as they are now, not as they were at the call. */
export interface ArgumentRules {
  equals(expected: unknown, actual: unknown): boolean;
  /** Whether a trailing `undefined` differs from an omitted argument. */
  readonly hasExactArity: boolean;
}

/** A described interaction. Its arguments are values or matchers. */
export interface Pattern extends Interaction {
  /** Whether any further arguments may follow. */
  readonly rest: boolean;
  /** In a chain, the call on whose result this interaction takes place. */
  readonly via: Pattern | undefined;
  /** Whether a construction matches as well as a call, as for `when(member)`. */
  readonly anyUse: boolean;
  /** The member as the callback spelt it, if a property on the way gave another mock. It may have given others before. */
  readonly route?: Member;
  readonly rules: ArgumentRules | undefined;
}

export function patternOf(member: Member, kind: InvocationKind, args: readonly unknown[]): Pattern {
  const restAt = args.findIndex((arg) => matcherRole(arg) === 'rest');
  if (restAt >= 0 && restAt < args.length - 1) {
    throw misuse('anyArgs() must be the last argument. For a single argument, use any().');
  }
  const origin = nearestResult(member)?.origin;
  const via = origin && 'via' in origin ? (origin as Pattern) : undefined;
  return {
    member,
    kind,
    args: restAt < 0 ? args : args.slice(0, restAt),
    rest: restAt >= 0,
    via,
    anyUse: false,
    rules: undefined,
  };
}

export function anyUseOf(member: Member): Pattern {
  return { member, kind: 'call', args: [], rest: true, via: undefined, anyUse: true, rules: undefined };
}
