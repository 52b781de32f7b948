import { misuse } from '../errors.js';
import {
  argumentsAtCall,
  type Interaction,
  type Invocation,
  type InvocationKind,
} from '../invocation/invocation.js';
import { nearestResult, type Member } from '../mock/member.js';
import { state } from '../state.js';
import { stampCaptures } from './captures.js';
import { equals } from './equality.js';
import { roleOf } from './matcher.js';

/** A described interaction. Its arguments are values or matchers. */
export interface Pattern extends Interaction {
  /** Whether any further arguments may follow. */
  readonly rest: boolean;
  /** In a chain, the call on whose result this interaction takes place. */
  readonly via: Pattern | undefined;
  /** Whether a construction matches as well as a call, as for `when(member)`. */
  readonly anyUse: boolean;
}

export function patternOf(member: Member, kind: InvocationKind, args: readonly unknown[]): Pattern {
  const restAt = args.findIndex((arg) => roleOf(arg) === 'rest');
  if (restAt >= 0 && restAt < args.length - 1) {
    throw misuse('anyArgs() must be the last argument. For a single argument, use any().');
  }
  const origin = nearestResult(member)?.origin;
  const via = origin && 'via' in origin ? origin : undefined;
  return {
    member,
    kind,
    args: restAt < 0 ? args : args.slice(0, restAt),
    rest: restAt >= 0,
    via,
    anyUse: false,
  };
}

export function anyUseOf(member: Member): Pattern {
  return { member, kind: 'call', args: [], rest: true, via: undefined, anyUse: true };
}

export function matchesKind(pattern: Pattern, kind: InvocationKind): boolean {
  return pattern.kind === kind || (pattern.anyUse && kind === 'construction');
}

/** `args` are the invocation's arguments: the live ones during the call, and later as they were then. */
export function matchesArguments(
  pattern: Pattern,
  invocation: Invocation,
  args: readonly unknown[],
): boolean {
  const expected = pattern.args;
  if (!pattern.rest) {
    for (let index = expected.length; index < args.length; index++)
      if (args[index] !== undefined) return false;
  }
  const { captures } = state;
  for (let index = 0; index < expected.length; index++) {
    const captured = captures ? captures.length : 0;
    if (!equals(expected[index], args[index])) return false;
    if (captures && captures.length > captured) stampCaptures(captures, captured, invocation, index);
  }
  return true;
}

/** Whether `member` is the one that the pattern names, reached by calls that the pattern's chain matches. */
export function matchesMember(pattern: Pattern, member: Member): boolean {
  const { via } = pattern;
  if (!via) return member === pattern.member;
  if (member.canonical !== pattern.member.canonical) return false;
  const origin = nearestResult(member)!.origin;
  return origin !== undefined && 'order' in origin && matches(via, origin, argumentsAtCall(origin));
}

export function matches(pattern: Pattern, invocation: Invocation, args: readonly unknown[]): boolean {
  const { captures } = state;
  const captured = captures ? captures.length : 0;
  if (
    matchesKind(pattern, invocation.kind) &&
    matchesMember(pattern, invocation.member) &&
    matchesArguments(pattern, invocation, args)
  ) {
    return true;
  }
  if (captures && captures.length > captured) captures.length = captured;
  return false;
}
