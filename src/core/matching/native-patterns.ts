import { misuse } from '../base/errors.js';
import { isObject } from '../base/values.js';
import { argumentsAtCall } from '../model/invocation.js';
import { matcherRole } from '../model/matcher.js';
import { isPrototype, type Member, nearestResult } from '../model/member.js';
import type { InvocationKind } from '../model/options.js';
import type { ArgumentRules, Pattern } from '../model/pattern.js';
import { equals } from './equality.js';

const NATIVE_RULES: ArgumentRules = {
  equals,
  hasExactArity: false,
  argumentsOf: argumentsAtCall,
  isIndexable: () => true,
  refusesVacuousChecks: true,
};

export function patternOf(member: Member, kind: InvocationKind, args: readonly unknown[]): Pattern {
  const restAt = args.findIndex((arg) => matcherRole(arg) === 'rest');
  if (restAt >= 0 && restAt < args.length - 1) {
    throw misuse('anyArgs() must be the last argument. For a single argument, use any().');
  }
  let result = nearestResult(member);
  if (result && isPrototype(result)) result = nearestResult(result.parent);
  const origin = result?.origin;
  const via = origin && 'via' in origin ? (origin as Pattern) : undefined;
  return {
    member,
    kind,
    args: restAt < 0 ? args : args.slice(0, restAt),
    rest: restAt >= 0,
    isPrimitive: !via && !args.some(isObject),
    via,
    anyUse: false,
    rules: NATIVE_RULES,
  };
}

export function anyUseOf(member: Member): Pattern {
  return { ...patternOf(member, 'call', []), rest: true, isPrimitive: true, via: undefined, anyUse: true };
}
