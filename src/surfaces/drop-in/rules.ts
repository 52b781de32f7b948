import { isObject } from '../../core/base/values.js';
import { type Matcher, matcherRole } from '../../core/model/matcher.js';
import type { ArgumentRules } from '../../core/model/pattern.js';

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
