import { quietly } from '../../core/base/mode.js';
import { isObject } from '../../core/base/values.js';
import { equals } from '../../core/matching/equality.js';
import { matchPattern } from '../../core/matching/pattern.js';
import { Invocation } from '../../core/model/invocation.js';
import { type Matcher, matcherRole } from '../../core/model/matcher.js';
import type { ArgumentRules, Pattern } from '../../core/model/pattern.js';
import { memberOf } from '../../core/model/registry.js';
import { state } from '../../core/model/state.js';

/** Another library's way to match arguments. It sees them as they are now, and passes a check that cannot fail. */
export function dropInRules(equals: ArgumentRules['equals'], arity: 'exact' | 'any'): ArgumentRules {
  return {
    equals,
    hasExactArity: arity === 'exact',
    argumentsOf: ({ args }) => args,
    // The libraries agree with us only on primitives, and on the matchers that take anything.
    isIndexable: (expected) =>
      !isObject(expected) ||
      (matcherRole(expected) !== undefined && (expected as Matcher).operands?.isHarmless === true),
    refusesVacuousChecks: false,
  };
}

/** Equality as the runner has it, or ours where there is none. A mock still equals no other mock. */
export function equalsAsRunner(expected: unknown, actual: unknown): boolean {
  const isOurs = matcherRole(expected) || (memberOf(expected) && memberOf(actual));
  return (isOurs ? undefined : state.runner?.equals?.(expected, actual)) ?? equals(expected, actual);
}

/** Whether a call with these arguments would match. */
export function acceptsArguments(pattern: Pattern, args: unknown[]): boolean {
  const call = new Invocation(pattern.member, 'call', args, 0, undefined);
  return quietly(matchPattern, pattern, call, 'at the call') !== undefined;
}
