import { quietly } from '../../base/mode.js';
import { findAnswerer } from '../../engine/answer/answerer.js';
import { readOriginal, runOriginal, runTrackedOriginal } from '../../engine/answer/original.js';
import { keysOfValues, plainValue } from '../../engine/answer/plain-values.js';
import { respond } from '../../engine/answer/respond.js';
import { isSpyRunning } from '../../engine/answer/running-spies.js';
import { throwNowAndThen } from '../../engine/scope/limits.js';
import { NOTHING } from '../../model/answer.js';
import type { Backing } from '../../model/backing.js';
import type { Invocation } from '../../model/invocation.js';
import type { Options } from '../../model/options.js';
import { assignIn, type Scope } from '../../model/scope.js';
import { callByOptions, callPlainFunction, MOCK_BACKING } from '../mock-backing.js';

function answerAssignment(scope: Scope, invocation: Invocation, { fields }: Options): unknown {
  const { member, args } = invocation;
  if (fields ?? plainValue(scope, member) !== NOTHING) return assignIn(scope, member, args[0]);
  const { isField, isReplaced } = member.original ?? {};
  if ((isField || isReplaced) && isSpyRunning(member.mock)) invocation.status = 'incidental';
  return runTrackedOriginal(invocation);
}

function answerCall(scope: Scope, invocation: Invocation, options: Options): unknown {
  const result = callPlainFunction(scope, invocation);
  if (result !== NOTHING) return result;
  const runsForReal = invocation.member.original && !options.strict;
  return runsForReal ? runTrackedOriginal(invocation) : callByOptions(scope, invocation, options);
}

/** A spy has the real object behind it. Real code runs on its answers, so it never makes one up. */
export const SPY_BACKING: Backing = {
  noun: 'spy',
  isSurelyFunction: true,
  storedValue: plainValue,
  storedKeys: keysOfValues,
  // Only fields and accessors are got through the engine. A method is a wrapper in the real one's place.
  roleOf: () => 'data',

  answer(scope, invocation, options) {
    if (invocation.kind === 'assignment') return answerAssignment(scope, invocation, options);
    if (invocation.kind !== 'read') return answerCall(scope, invocation, options);
    if (invocation.member.original?.isField) invocation.status = 'incidental';
    return runTrackedOriginal(invocation);
  },

  answerQuietly: (invocation) => runOriginal(invocation, invocation.receiver),

  answerWhenStuck(scope, invocation) {
    throwNowAndThen(scope);
    return respond(scope, invocation, quietly(findAnswerer, scope, invocation));
  },

  peek(scope, member, mayRunCode) {
    const { original } = member;
    if (!original?.get) return MOCK_BACKING.peek(scope, member, mayRunCode);
    return mayRunCode || original.isField ? readOriginal(member, member.parent!.value) : NOTHING;
  },

  whyUnlogged(_scope, { original }, kind) {
    const isWatched = kind === 'read' ? original !== undefined : typeof original?.value === 'function';
    return isWatched ? undefined : 'behind a property';
  },
};
