import { valuesFor } from '../../core/engine/answer/plain-values.js';
import { NOTHING } from '../../core/model/answer.js';
import type { Backing } from '../../core/model/backing.js';
import { optionsIn } from '../../core/model/scope.js';
import { defaultOfCall, defaultOfRead } from './answers.js';
import { baseOf, isTypedAsMock, typeOf } from './member-types.js';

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

    whyUnlogged(scope, member, kind) {
      // The half of a deep mock that its base supplies is a real object.
      return baseOf(member.parent!) && !typeOf(member)
        ? 'real result'
        : inner.whyUnlogged(scope, member, kind);
    },
  };
}
