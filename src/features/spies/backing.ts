import { quietly } from '../../core/base/mode.js';
import { shared } from '../../core/base/shared.js';
import { type AnyFunction, inheritsFrom, isAsync, isObject } from '../../core/base/values.js';
import { callPlainFunction } from '../../core/doubles/mock-backing.js';
import { findAnswerer } from '../../core/engine/answer/answerer.js';
import { readOriginal, runOriginal } from '../../core/engine/answer/original.js';
import { keysOfValues, plainValue } from '../../core/engine/answer/plain-values.js';
import { respond } from '../../core/engine/answer/respond.js';
import { throwNowAndThen } from '../../core/engine/scope/limits.js';
import { NOTHING } from '../../core/model/answer.js';
import { type Backing, backingOf } from '../../core/model/backing.js';
import { type Invocation, isCall } from '../../core/model/invocation.js';
import type { Options } from '../../core/model/options.js';
import type { Pattern } from '../../core/model/pattern.js';
import { memberOf } from '../../core/model/registry.js';
import { assignIn, optionsIn, type Scope } from '../../core/model/scope.js';
import { wrappedFunctions } from '../../core/values/classes.js';
import { endedMessage, replaceAdvice } from './messages.js';
import { hasWrappedClasses, isSpyRunning, whileSpyRuns } from './own-work.js';
import { patches } from './patch.js';
import { promisifiedCalls } from './promisify.js';

function receiverFor({ kind, receiver }: Invocation): unknown {
  return (kind !== 'construction' && wrappedFunctions.get(receiver as object)) || receiver;
}

function runReal(invocation: Invocation): unknown {
  const promisified = promisifiedCalls.get(invocation.args.at(-1) as object);
  return promisified ? promisified() : runOriginal(invocation, receiverFor(invocation));
}

/** Also notes that the spy's own code is running, so that its writes to its own fields can be told from those of other code. */
function runTrackedOriginal(invocation: Invocation): unknown {
  const { mock, original } = invocation.member;
  const matters = patches.get(mock)?.hasFields === true || (hasWrappedClasses() && isAsync(original?.value));
  const pastAwaits = matters && isCall(invocation);
  return whileSpyRuns(mock, pastAwaits, () => runReal(invocation));
}

/** The construction that each stand-in for an instance of a spied class comes from. */
const standIns = shared('stand-ins for instances', () => new WeakMap<object, Pattern>());

function withReceiver(pattern: Pattern, receiver: unknown): Pattern | undefined {
  const { member, kind } = pattern;
  if (!patches.has(member.mock) || !isObject(receiver)) return undefined;
  const construction = standIns.get(receiver);
  if (construction) return { ...pattern, construction, isPrimitive: false };
  const isInherited = kind !== 'construction' && inheritsFrom(receiver, member.parent!.value!);
  return isInherited ? { ...pattern, receiver, isPrimitive: false } : undefined;
}

/** The methods of a spied class are those of its real prototype. */
function standInFor(pattern: Pattern): object | undefined {
  const prototype: unknown = (pattern.member.original?.value as AnyFunction | undefined)?.prototype;
  if (pattern.kind !== 'construction' || !memberOf(prototype)) return undefined;
  const standIn = Object.create(prototype as object) as object;
  standIns.set(standIn, pattern);
  return standIn;
}

function answerAssignment(scope: Scope, invocation: Invocation, { fields }: Options): unknown {
  const { member, args } = invocation;
  if (fields ?? plainValue(scope, member) !== NOTHING) return assignIn(scope, member, args[0]);
  const { isField, isReplaced } = member.original ?? {};
  if ((isField || isReplaced) && isSpyRunning(member.mock)) invocation.status = 'incidental';
  return runTrackedOriginal(invocation);
}

function answerCall(scope: Scope, invocation: Invocation, options: Options): unknown {
  // A module gives an assigned function itself, so whoever calls the wrapper has kept it from before and wants the real one.
  const result = backingOf(invocation.member).isImported ? NOTHING : callPlainFunction(scope, invocation);
  if (result !== NOTHING) return result;
  const runsForReal = invocation.member.original && !options.strict;
  return runsForReal ? runTrackedOriginal(invocation) : NOTHING;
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

  runOriginal: runTrackedOriginal,
  answerQuietly: runReal,
  withReceiver,
  standInFor,
  howToMock: replaceAdvice,

  answerWhenStuck(scope, invocation) {
    throwNowAndThen(scope);
    return respond(scope, invocation, quietly(findAnswerer, scope, invocation));
  },

  peek(_scope, member, mayRunCode) {
    const { original } = member;
    if (!original?.get) return NOTHING;
    return mayRunCode || original.isField ? readOriginal(member, member.parent?.value) : NOTHING;
  },

  whyUnreachable: (scope, { mock }) => (optionsIn(scope, mock) ? undefined : endedMessage('spy')),

  whyUnlogged(_scope, { original }, kind) {
    const isWatched = kind === 'read' ? original !== undefined : typeof original?.value === 'function';
    return isWatched ? undefined : 'behind a property';
  },
};
