import { isObject } from '../base/values.js';
import type { Capture } from '../model/capture.js';
import { argumentsAtCall, type Invocation } from '../model/invocation.js';
import type { ArgumentRules, Pattern } from '../model/pattern.js';
import { atArgument, capturesOf } from './captures.js';
import { equals, forgivingFunctions } from './equality.js';
import { pathTo, type Path } from './path.js';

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
function matchesArguments(pattern: Pattern, invocation: Invocation, args: readonly unknown[]): boolean {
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

function fits(pattern: Pattern, invocation: Invocation, args: readonly unknown[], path: Path): boolean {
  for (let index = path.length - 1; index >= 0; index--) {
    const { link, via } = path[index]!;
    if (via && !matchesArguments(via, link, argumentsAtCall(link))) return false;
  }
  return matchesArguments(pattern, invocation, args);
}

/** What the pattern's captors get from the invocation and the calls that led to it; nothing if it does not match. */
export function matchPattern(
  pattern: Pattern,
  invocation: Invocation,
  when: 'at the call' | 'later',
): readonly Capture[] | undefined {
  const path = pathTo(pattern, invocation);
  return (
    path &&
    capturesOf(
      fits,
      pattern,
      invocation,
      when === 'later' ? argumentsAtCall(invocation) : invocation.args,
      path,
    )
  );
}

/** Whether it would match, were like functions inside its arguments the same. */
export function isLookalike(pattern: Pattern, invocation: Invocation): boolean {
  return !pattern.rules && forgivingFunctions(() => matchPattern(pattern, invocation, 'later')) !== undefined;
}
