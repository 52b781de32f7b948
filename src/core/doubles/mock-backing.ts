import { invoke, runOriginal } from '../engine/answer/original.js';
import { keysOfValues, plainValue, valuesFor } from '../engine/answer/plain-values.js';
import { respondQuietly } from '../engine/answer/respond.js';
import { loopEndingAnswer } from '../engine/scope/limits.js';
import { NOTHING } from '../model/answer.js';
import type { Backing } from '../model/backing.js';
import type { Invocation } from '../model/invocation.js';
import { findMemberState } from '../model/member-states.js';
import { valueOf } from '../model/registry.js';
import { hasReservedName } from '../model/reserved-names.js';
import { assignIn, type Scope } from '../model/scope.js';

/** The answer of a function in `values` or in an assigned field, or `NOTHING`. */
export function callPlainFunction(scope: Scope, invocation: Invocation): unknown {
  const plain = plainValue(scope, invocation.member);
  const isPlainFunction = typeof plain === 'function' && plain !== invocation.member.value;
  return isPlainFunction ? invoke(plain, invocation, invocation.receiver) : NOTHING;
}

/** A mock has only what its options and the test give it. */
export const MOCK_BACKING: Backing = {
  noun: 'mock',
  isSurelyFunction: true,
  storedValue: plainValue,
  storedKeys: keysOfValues,

  roleOf: (member) => (typeof member.original?.value === 'function' ? 'member' : 'unknown'),

  answer(scope, invocation, options) {
    const { member, kind, args } = invocation;
    if (kind === 'read') return valuesFor(member, options) ? valueOf(member) : NOTHING;
    if (kind === 'assignment')
      return (options.fields ?? !options.strict) ? assignIn(scope, member, args[0]) : NOTHING;
    return callPlainFunction(scope, invocation);
  },

  answerQuietly: respondQuietly,
  answerWhenStuck: loopEndingAnswer,
  peek: () => NOTHING,
  runOriginal: (invocation) => runOriginal(invocation, invocation.receiver),

  whyUnlogged(scope, member, kind) {
    const stored = this.storedValue(scope, member);
    if (stored !== NOTHING)
      return typeof stored === 'function' && kind !== 'read' ? 'plain function' : undefined;
    if (member.mock.dialect.isNative && hasReservedName(member)) return 'built-in';
    return kind === 'read' && findMemberState(scope, member)?.role === 'member' ? 'lookup' : undefined;
  },
};

/** A function mock with an implementation, which is its original. */
export const IMPLEMENTED_BACKING: Backing = {
  ...MOCK_BACKING,
  hasImplementation: (member) => !member.parent,
  answer: (scope, invocation, options) =>
    invocation.member.parent
      ? MOCK_BACKING.answer(scope, invocation, options)
      : MOCK_BACKING.runOriginal(invocation),
};
