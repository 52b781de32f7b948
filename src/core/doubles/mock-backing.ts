import { defaultOfCall, defaultOfRead } from '../engine/answer/defaults.js';
import { invoke } from '../engine/answer/original.js';
import { keysOfValues, plainValue, valuesFor } from '../engine/answer/plain-values.js';
import { respondQuietly } from '../engine/answer/respond.js';
import { loopEndingAnswer } from '../engine/scope/limits.js';
import { NOTHING } from '../model/answer.js';
import type { Backing } from '../model/backing.js';
import { declaredRoleOf } from '../model/declared.js';
import { isTypedAsMock } from '../model/deep-type.js';
import { infoOf } from '../model/info.js';
import type { Invocation } from '../model/invocation.js';
import { findMemberState } from '../model/member-states.js';
import type { Options } from '../model/options.js';
import { valueOf } from '../model/registry.js';
import { isReserved } from '../model/reserved-names.js';
import { assignIn, optionsIn, type Scope } from '../model/scope.js';

/** The answer of a function in `values` or in an assigned field, or `NOTHING`. */
export function callPlainFunction(scope: Scope, invocation: Invocation): unknown {
  const plain = plainValue(scope, invocation.member);
  const isPlainFunction = typeof plain === 'function' && plain !== invocation.member.value;
  return isPlainFunction ? invoke(plain, invocation, invocation.receiver) : NOTHING;
}

/** The answer of `defaults`, then that of `fallback`, or `NOTHING`. */
export function callByOptions(scope: Scope, invocation: Invocation, { fallback }: Options): unknown {
  const declared = defaultOfCall(scope, invocation);
  return declared === NOTHING && fallback ? fallback(infoOf(invocation)) : declared;
}

/** A mock has only what its options and the test give it. */
export const MOCK_BACKING: Backing = {
  noun: 'mock',
  isSurelyFunction: true,
  storedValue: plainValue,
  storedKeys: keysOfValues,

  roleOf(member) {
    const declared = declaredRoleOf(member);
    return declared === 'unknown' && typeof member.original?.value === 'function' ? 'member' : declared;
  },

  answer(scope, invocation, options) {
    const { member, kind, args } = invocation;
    if (kind === 'read') return valuesFor(member, options) ? valueOf(member) : defaultOfRead(scope, member);
    if (kind === 'assignment')
      return (options.fields ?? !options.strict) ? assignIn(scope, member, args[0]) : NOTHING;
    const result = callPlainFunction(scope, invocation);
    return result === NOTHING ? callByOptions(scope, invocation, options) : result;
  },

  answerQuietly: respondQuietly,
  answerWhenStuck: loopEndingAnswer,

  peek(scope, member, mayRunCode) {
    if (!mayRunCode || isTypedAsMock(member) || valuesFor(member, optionsIn(scope, member.mock)))
      return NOTHING;
    return defaultOfRead(scope, member);
  },

  whyUnlogged(scope, member, kind) {
    const stored = this.storedValue(scope, member);
    if (stored !== NOTHING) return typeof stored === 'function' ? 'plain function' : undefined;
    if (member.mock.dialect.hidesProbedNames && isReserved(member.parent!, member.key)) return 'built-in';
    return kind === 'read' && findMemberState(scope, member)?.role === 'member' ? 'lookup' : undefined;
  },
};

/** For a constructor parameter of `withMocks` whose type is not known. It can be called, but may be an object or a number. */
export const PARAMETER_BACKING: Backing = { ...MOCK_BACKING, isSurelyFunction: false };
