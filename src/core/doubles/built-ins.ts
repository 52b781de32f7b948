import { currentMode, quietly } from '../base/mode.js';
import { type AnyFunction, CHAI_INSPECT, getOrCreate, isObject, type Key } from '../base/values.js';
import { dataOf, jsonOf } from '../engine/answer/data.js';
import { perform } from '../engine/answer/perform.js';
import { isConfigured } from '../engine/answer/read.js';
import { activeRecorder } from '../engine/describe/recorder.js';
import { isStuckOnConversions, loopEndingAnswer } from '../engine/scope/limits.js';
import { noteAmbiguousCall, noteBareRead, noteUsedAsMember } from '../engine/scope/lookups.js';
import { scopeOfUse } from '../engine/scope/ownership.js';
import { misuseInCode } from '../engine/scope/violation.js';
import { patternOf } from '../matching/native-patterns.js';
import { backingOf } from '../model/backing.js';
import type { MemberState } from '../model/member-state.js';
import { findMemberState, memberStateOf, someMemberState } from '../model/member-states.js';
import { childOf, isProperty, type Member, prototypeOf } from '../model/member.js';
import { platform } from '../model/platform.js';
import { memberOf, valueOf } from '../model/registry.js';
import { NEST_HOOKS } from '../model/reserved-names.js';
import type { BuiltIn } from '../model/runner.js';
import { captureSite, currentScope, state } from '../model/state.js';
import { needsStubMessage, parameterAsTextMessage, thrownMockMessage } from '../report/misuse.js';
import { shortName, shownName } from '../report/names.js';
import { getMember, useMember } from './dispatch.js';

const isKnownMember = (memberState: MemberState): boolean => memberState.role === 'member';

function asText(member: Member): unknown {
  const scope = currentScope();

  if (!isProperty(member) || someMemberState(scope, member, isKnownMember)) return shortName(member);
  if (state.runner?.isReportingFailure?.()) return thrownMockMessage(member);
  if (isStuckOnConversions(scope, member)) return loopEndingAnswer(scope);
  throw misuseInCode(scope, member, needsStubMessage(member));
}

const texts = new WeakMap<Member, () => unknown>();

/** The same function each time, since some formatters compare `toString` with itself. */
function textOf(member: Member): () => unknown {
  return getOrCreate(texts, member, () => () => asText(member));
}

/** `JSON.stringify` passes a key, and gets the mock's data. The runners' snapshots pass none, and get its name. */
function jsonMethodOf(member: Member): unknown {
  if (isProperty(member) && (typeof member.value !== 'function' || !dataOf(member))) return undefined;
  return (key?: string): unknown => {
    if (key !== undefined) return jsonOf(member) ?? shortName(member);
    return isProperty(member) ? jsonOf(member) : shortName(member);
  };
}

/**
 * A member of unknown type may be a function that is being bound, or an object with a method `bind`, as a socket
 * is. Only the first argument can tell: a function is bound to its holder or to nothing, and never to a number.
 */
function bindOf(member: Member): unknown {
  const scope = currentScope();
  const bind = Reflect.get(Function.prototype, 'bind') as AnyFunction;
  noteUsedAsMember(scope, member);
  const isFunction =
    !isProperty(member) ||
    member.mock.typing.roleOf(member) !== 'unknown' ||
    member.original ||
    findMemberState(scope, member)?.calls;
  if (isFunction || currentMode() !== 'live') return bind;
  return function bindOrCall(this: unknown, ...args: unknown[]): unknown {
    const [first] = args;
    const isBinding =
      args.length > 0 && (first === undefined || first === null || memberOf(first) === member.parent);
    if (!isBinding && args.length > 0 && !isObject(first))
      return useMember(childOf(member, 'bind'), 'call', args, this, bindOrCall);
    if (!isBinding)
      noteAmbiguousCall(scopeOfUse(currentScope(), member), childOf(member, 'bind'), args, bindOrCall);
    return bind.apply(this, args);
  };
}

/** A mock from `withMocks` may stand for a number. Using it as one is an error that says how to give the value. */
function converterOfParameter(member: Member): AnyFunction {
  return (hint: string): string => {
    if (hint !== 'string') throw misuseInCode(currentScope(), member, parameterAsTextMessage(member));
    return shortName(member);
  };
}

function inherited(from: object, keys: string[]): [Key, BuiltIn][] {
  return keys.map((key) => [key, (): unknown => Reflect.get(from, key)]);
}

function constructorOf(member: Member): unknown {
  if (typeof member.value === 'function') return Function;
  if (member.instanceOf) return valueOf(member.instanceOf);
  return (member.parent ? undefined : member.mock.mockedClass) ?? Object;
}

function doNothing(): void {}

const PRESENT = new Map<Key, BuiltIn>([
  ...inherited(Object.prototype, ['valueOf', 'hasOwnProperty', 'isPrototypeOf', 'propertyIsEnumerable']),
  // NestJS reads metadata from each method of a provider's class, its hooks included.
  ...NEST_HOOKS.map((key): [Key, BuiltIn] => [
    key,
    ({ mock, parent }) =>
      !parent && mock.mockedClass && key in mock.mockedClass.prototype ? doNothing : undefined,
  ]),
  ...inherited(Function.prototype, ['call', 'apply']),
  ['__proto__', (member): unknown => Object.getPrototypeOf(member.value)],
  ['constructor', constructorOf],
  ['toString', textOf],
  ['toLocaleString', textOf],
  ['toJSON', (member): unknown => jsonMethodOf(member)],
  ['bind', bindOf],
  ['name', (member): string => (isProperty(member) ? String(member.key) : shownName(member))],
  ['length', (member): number => (member.original?.value as AnyFunction | undefined)?.length ?? 0],
  ['prototype', (member): object => valueOf(prototypeOf(member))],
  [
    Symbol.toPrimitive,
    (member): unknown =>
      member.parent || backingOf(member).isSurelyFunction ? undefined : converterOfParameter(member),
  ],
  // At a file's end Jest 30 empties each object that a test has put in a global. An empty list protects every key.
  [Symbol.for('$$jest-protect-from-deletion'), (): unknown => []],
  // Without this, Vitest's formatter would call a member named `inspect`.
  [CHAI_INSPECT, (member) => (): string => shortName(member)],
]);

const OF_FUNCTIONS: Key[] = ['apply', 'bind', 'call', 'length', 'name', 'prototype'];

function mayBeObject(member: Member): boolean {
  const isCalled = ({ calls, logged }: MemberState): boolean => calls !== undefined || logged > 0;
  const isFunction = member.parent
    ? typeof member.original?.value === 'function'
    : backingOf(member).isSurelyFunction;
  return !isFunction && !state.runnerMatcher && !someMemberState(currentScope(), member, isCalled);
}

/** What a reserved name gives as long as the test has not set it up. Most look absent. */
export function builtInValue(member: Member, key: Key): unknown {
  const typed = member.mock.typing.builtInOf(member, key) ?? backingOf(member).builtInOf?.(member, key);
  if (typed) return typed;
  if (typeof member.value !== 'function' && OF_FUNCTIONS.includes(key)) return undefined;
  // The member looks like a function, but the code may have meant `user.name` or `items.length`.
  if ((key === 'name' || key === 'length') && currentMode() === 'live' && mayBeObject(member)) {
    const [scope, child] = [currentScope(), childOf(member, key)];
    if (!scope.problems.bareReads?.has(child))
      noteBareRead(scope, child, memberStateOf(scope, child), captureSite(builtInValue));
  }
  const imitated = typeof member.value === 'function' ? platform().runnerMockApi.all.get(key) : undefined;
  return (imitated ?? PRESENT.get(key))?.(member);
}

function describingConversion(member: Member): AnyFunction {
  const converter = childOf(member, Symbol.toPrimitive);
  return function convert(...args: unknown[]): unknown {
    const recorder = typeof args[0] === 'string' && activeRecorder();
    if (!recorder) return useMember(converter, 'call', args, member.value, convert);
    recorder.conversion = patternOf(converter, 'call', args);
    if (!isConfigured(member, Symbol.toPrimitive)) return asText(member);
    return quietly(perform, converter, 'call', args, member.value, convert);
  };
}

/**
 * While a callback describes interactions, every name is a member so that it can be stubbed. The
 * exceptions are a conversion to text, and the `.call` and `.apply` that compilers write for
 * `m.save?.(x)` and `m.save(...xs)`, which are told from members by their first argument.
 */
export function describingBuiltIn(member: Member, key: Key): unknown {
  if (key === Symbol.toPrimitive) return describingConversion(member);
  if (key === 'prototype' && typeof member.value === 'function' && member.mock.dialect.isNative)
    return valueOf(prototypeOf(member));
  if (typeof member.value !== 'function' || (key !== 'call' && key !== 'apply')) return undefined;
  return function forward(...args: unknown[]): unknown {
    const isCompiled = args.length > 0 && args[0] === member.parent?.value;
    const callee = isCompiled
      ? Reflect.get(Function.prototype, key)
      : getMember(childOf(member, key), member.value, forward);
    return Reflect.apply(callee as AnyFunction, member.value, args) as unknown;
  };
}
