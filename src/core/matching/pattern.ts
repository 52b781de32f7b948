import { isObject } from '../base/values.js';
import type { Capture } from '../model/capture.js';
import { argumentsAtCall, callBehind, type Invocation } from '../model/invocation.js';
import type { InvocationKind } from '../model/kind.js';
import type { Member } from '../model/member.js';
import type { ArgumentRules, Pattern } from '../model/pattern.js';
import { atArgument, capturesOf, tentatively } from './captures.js';
import { equals } from './equality.js';

export function matchesKind(pattern: Pattern, kind: InvocationKind): boolean {
  return pattern.kind === kind || (pattern.anyUse && kind === 'construction');
}

function matchesObject(wanted: object, invocation: Invocation, index: number, actual: unknown): boolean {
  return atArgument(invocation, index, () => equals(wanted, actual));
}

function matchesByRules(
  { args: expected, rest }: Pattern,
  rules: ArgumentRules,
  invocation: Invocation,
): boolean {
  const { args } = invocation;
  if (rules.hasExactArity && !rest && args.length !== expected.length) return false;
  return expected.every((wanted, index) =>
    atArgument(invocation, index, () => rules.equals(wanted, args[index])),
  );
}

/** `args` are the invocation's arguments: the live ones during the call, and later as they were then. */
export function matchesArguments(
  pattern: Pattern,
  invocation: Invocation,
  args: readonly unknown[],
): boolean {
  if (pattern.rules) return matchesByRules(pattern, pattern.rules, invocation);
  const expected = pattern.args;
  if (!pattern.rest) {
    for (let index = expected.length; index < args.length; index++)
      if (args[index] !== undefined) return false;
  }
  for (let index = 0; index < expected.length; index++) {
    const wanted = expected[index];
    const isMatch = isObject(wanted)
      ? matchesObject(wanted, invocation, index, args[index])
      : equals(wanted, args[index]);
    if (!isMatch) return false;
  }
  return true;
}

/** Whether `member` is the one that the pattern names, reached by calls that the pattern's chain matches. */
export function matchesMember(pattern: Pattern, member: Member): boolean {
  const { via } = pattern;
  if (!via) return member === pattern.member;
  if (member.canonical !== pattern.member.canonical) return false;
  const call = callBehind(member);
  return call !== undefined && tentatively(fits, via, call, argumentsAtCall(call));
}

function fits(pattern: Pattern, invocation: Invocation, args: readonly unknown[]): boolean {
  return (
    matchesKind(pattern, invocation.kind) &&
    matchesMember(pattern, invocation.member) &&
    matchesArguments(pattern, invocation, args)
  );
}

/** What the pattern's captors get from the invocation; nothing if it does not match. */
export function matchPattern(
  pattern: Pattern,
  invocation: Invocation,
  args: readonly unknown[],
): readonly Capture[] | undefined {
  return capturesOf(fits, pattern, invocation, args);
}
