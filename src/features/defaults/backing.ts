import { valuesFor } from '../../core/engine/answer/plain-values.js';
import { isConfigured } from '../../core/engine/answer/read.js';
import { NOTHING } from '../../core/model/answer.js';
import type { Backing } from '../../core/model/backing.js';
import { isInvocation } from '../../core/model/invocation.js';
import { hasStubWithin } from '../../core/model/member-states.js';
import { isPrototype, Member, RESULT } from '../../core/model/member.js';
import { optionsIn, Scope } from '../../core/model/scope.js';
import { nameOf } from '../../core/report/names.js';
import { defaultOfCall, defaultOfRead } from './answers.js';
import { baseOf, isTypedAsMock, typeOf } from './member-types.js';

/** The member, or one on the way to it, is `null` or `undefined` by its type, and the test has given nothing in its place. */
function whyAbsent(scope: Scope, member: Member): string | undefined {
  const { parent, key, origin } = member;
  if (!parent || member.mock.noun === 'spy') return undefined;
  const type = typeOf(member)?.type;
  const isEmpty = type === 'null' || type === 'undefined' || (typeof type === 'object' && 'nullish' in type);
  const isGiven = (): boolean =>
    key === RESULT
      ? isInvocation(origin!) ||
        isPrototype(member) ||
        hasStubWithin(scope, parent) ||
        isConfigured(parent.parent ?? parent, parent.key)
      : isConfigured(parent, key);
  if (!isEmpty || isGiven()) return whyAbsent(scope, parent);
  return `By its type, ${nameOf(member)} is absent or null until it is stubbed.\nForbid the call before the code runs: when(() => …).never().`;
}

/** Answers by the declared type where the mock's or the spy's own backing has no answer. */
export function withDefaults(inner: Backing): Backing {
  return {
    ...inner,

    roleOf(member) {
      const declared = inner.noun === 'mock' ? member.mock.typing.roleOf(member) : 'unknown';
      return declared === 'unknown' ? inner.roleOf(member) : declared;
    },

    answer(scope, invocation, options) {
      const own = inner.answer(scope, invocation, options);
      if (own !== NOTHING || invocation.kind === 'assignment') return own;
      return invocation.kind === 'read'
        ? defaultOfRead(scope, invocation.member)
        : defaultOfCall(scope, invocation);
    },

    peek(scope, member, mayRunCode) {
      const own = inner.peek(scope, member, mayRunCode);
      const isMock = isTypedAsMock(member) || valuesFor(member, optionsIn(scope, member.mock)) !== undefined;
      return own !== NOTHING || !mayRunCode || isMock ? own : defaultOfRead(scope, member);
    },

    whyUnreachable: (scope, member) => inner.whyUnreachable?.(scope, member) ?? whyAbsent(scope, member),

    whyUnlogged(scope, member, kind) {
      // In `Row[] & { total }`, the array methods are real and are not logged.
      return baseOf(member.parent!) && !typeOf(member)
        ? 'real result'
        : inner.whyUnlogged(scope, member, kind);
    },
  };
}
