import { misuse } from '../../core/base/errors.js';
import { captureStack } from '../../core/base/location.js';
import {
  describeProperty,
  inheritsFrom,
  isObject,
  isPromise,
  isRevoked,
  type Key,
  tagOf,
} from '../../core/base/values.js';
import { createRoot } from '../../core/doubles/root.js';
import { scopeFor } from '../../core/engine/scope/ownership.js';
import { copyOfInvocation, Invocation, isCall } from '../../core/model/invocation.js';
import { childOf, isPrototype, type Member, prototypeOf, UNTYPED } from '../../core/model/member.js';
import type { Pattern } from '../../core/model/pattern.js';
import { memberOf, valueOf } from '../../core/model/registry.js';
import { isRunnerMock, type RunnerMock } from '../../core/model/runner-mock.js';
import { Scope } from '../../core/model/scope.js';
import { visibleLog } from '../../core/model/set-up-log.js';
import { currentScope, state } from '../../core/model/state.js';
import { lastChecked } from '../../core/report/mock-names.js';
import { nameOf } from '../../core/report/names.js';
import { asCode } from '../../core/report/phrases.js';
import { print } from '../../core/report/print.js';
import { classInfoOf, prototypesOf } from '../../core/values/classes.js';
import { kindOf } from '../../core/values/kinds.js';
import { hiddenOf, privateFieldsOf } from '../../core/values/parts.js';
import { readSafely } from '../spies/properties.js';
import { callOrderOf, refusingRunnerCalls } from './call-order.js';

// Lets the `expect` matchers judge the runner's own mocks. A callback describes calls on a stand-in, which is a mock of
// ours, and the calls in each `.mock` become a log of invocations of that stand-in.

/** An object may lead to a whole application. */
const MOST_OBJECTS = 20_000;
/** A check of one named mock needs the others only for its report, and looks no deeper for them. */
const SHALLOW = 4;

/** What a getter gives. One that is a mock is not run, since that would count as a call. */
function valueOfGetter(holder: object, key: Key): unknown {
  const value = readSafely(holder, key);
  if (isPromise(value)) value.catch(() => undefined);
  return value;
}

/** What an object holds. With `runsGetters` off, only those of a module run, since that is how modules export. */
function entriesOf(holder: object, runsGetters: boolean): [Key, unknown][] {
  // Jest gives each automocked instance mocks of its own, which hold the one that all instances share.
  if (isRunnerMock(holder))
    return ownEntries(holder, holder, false).filter(([key]) => key !== 'mock' && key !== '_protoImpl');
  const isModule = tagOf(holder) === 'Module' || Object.hasOwn(holder, '__esModule');
  const prototypes = typeof holder === 'function' ? [] : prototypesOf(holder);
  const kind = typeof holder === 'function' ? undefined : kindOf(holder);
  const items = (kind?.entries && hiddenOf(holder, kind)?.entries) ?? [];
  return [
    ...ownEntries(holder, holder, isModule || runsGetters),
    ...prototypes.flatMap((prototype) =>
      ownEntries(prototype, holder, runsGetters && !classInfoOf(holder).builtIn),
    ),
    ...items.flatMap(([key, value], index): [Key, unknown][] => [
      [typeof key === 'string' ? key : String(index), value],
      [`key ${index}`, key],
    ]),
    ...(runsGetters ? Object.entries(privateFieldsOf(holder)) : []),
  ];
}

function ownEntries(owner: object, holder: object, runsGetters: boolean): [Key, unknown][] {
  return Reflect.ownKeys(owner).flatMap((key): [Key, unknown][] => {
    const { value, get, set } = describeProperty(owner, key);
    if (key === 'constructor') return [];
    const mocked = [get, set].filter(isRunnerMock).map((accessor): [Key, unknown] => [key, accessor]);
    return [...mocked, [key, get && runsGetters && !isRunnerMock(get) ? valueOfGetter(holder, key) : value]];
  });
}

function stepTo(parent: Member, key: Key): Member {
  return key === 'prototype' ? prototypeOf(parent) : childOf(parent, key);
}

/** A function mock of the runner, or an object that holds some. */
export class RunnerMocksSubject {
  readonly standIn: Member;
  /** The mocks of ours that the object holds beside them. */
  readonly ours = new Set<Member>();
  private readonly found = new Map<RunnerMock, Member>();
  private readonly holders = new Map<RunnerMock, object>();

  constructor(private readonly value: object) {
    const name =
      isRunnerMock(value) && !value.getMockName().endsWith('fn()') ? value.getMockName() : undefined;
    this.standIn = createRoot(
      stepTo,
      { name, strict: false, lenient: true },
      { origin: { site: captureStack(), typing: UNTYPED }, owner: currentScope() },
    );
    lastChecked.mock = this.standIn.mock;
    valueOf(this.standIn);
  }

  /** Finds the mocks that the value holds. Gives false if there were too many objects to look at them all. */
  private search(isThorough: boolean): boolean {
    const pending = new Map<object, Member>([[this.value, this.standIn]]);
    for (const [held, member] of pending) {
      if (pending.size > MOST_OBJECTS) return false;
      if (isRunnerMock(held)) this.found.set(held, member);
      const own = memberOf(held);
      if (own) this.ours.add(own);
      if (own || isRevoked(held) || ArrayBuffer.isView(held) || (held !== this.value && isOfPlatform(held)))
        continue;
      if (!isThorough && member.depth >= SHALLOW) continue;
      for (const [key, inner] of entriesOf(held, isThorough)) {
        if (!isObject(inner) || pending.has(inner)) continue;
        pending.set(inner, stepTo(member, key));
        if (isRunnerMock(inner)) this.holders.set(inner, held);
      }
    }
    return true;
  }

  holdsAny(): boolean {
    this.search(false);
    if (this.found.size === 0) this.searchAll();
    return this.found.size > 0;
  }

  /** For a check of all that the value holds, behind getters too. */
  searchAll(): void {
    const refusal = (why: string): string => `${why}\nPass the mocks themselves to expect().`;
    const isComplete = refusingRunnerCalls(
      () => this.search(true),
      () =>
        refusal(`A getter of ${nameOf(this.standIn)} has called a mock of the runner while it was searched.`),
    );
    if (!isComplete)
      throw misuse(refusal(`${nameOf(this.standIn)} leads to too many objects to find all its mocks.`));
  }

  /** The log for these patterns, with the calls of our own mocks that they name in their places. */
  logFor(patterns: Pattern[]): Invocation[] {
    const theirs = patterns.filter(({ member }) => member.mock === this.standIn.mock);
    const ours = patterns.filter((pattern) => !theirs.includes(pattern));
    // One function may be held under several names, so the name that a pattern uses has its own calls.
    const named = new Map(theirs.map((pattern) => [pattern.member, this.functionOf(pattern)]));
    const others = [...this.found].filter(([fn]) => ![...named.values()].includes(fn));
    for (const fn of patterns.length > 0 ? named.values() : this.found.keys())
      if (state.audit && fn.mock.calls.length === 0) state.audit.noteNoCalls(fn);
    const holderOf = (member: Member, fn: RunnerMock): unknown =>
      named.has(member) && member.parent ? this.valueAt(member.parent) : this.holders.get(fn);
    const calls = [...named, ...others.map(([fn, member]) => [member, fn] as const)]
      .flatMap(([member, fn]) => callsOf(member, fn, holderOf(member, fn)))
      .sort((a, b) => a.order - b.order);
    return ours[0] ? merged(scopeFor(ours[0].member), calls, ours) : calls;
  }

  private functionOf(pattern: Pattern): RunnerMock {
    if (pattern.via || !isCall(pattern))
      throw misuse(
        `Cannot verify ${asCode(pattern)}: the runner's mocks keep only their own calls.\nFor reads, assignments and chains, use mock() or spy().`,
      );
    const held = this.valueAt(pattern.member);
    if (!isRunnerMock(held))
      throw misuse(
        `Cannot verify ${asCode(pattern)}: ${nameOf(pattern.member)} is ${print(held)}, and not one of the runner's mocks.`,
      );
    const isUnclear = (_: unknown, index: number): boolean => kindOfCall(held, index) === undefined;
    if (pattern.kind === 'construction' && held.mock.calls.some(isUnclear))
      throw misuse(
        `Cannot verify ${asCode(pattern)}: the runner's mock does not tell whether it was called with new.\nDescribe it as a call.`,
      );
    return held;
  }

  private valueAt(member: Member): unknown {
    if (!member.parent) return this.value;
    const holder = this.valueAt(member.parent);
    return isObject(holder) ? Reflect.get(holder, isPrototype(member) ? 'prototype' : member.key) : undefined;
  }
}

/** The global object and `process` lead to all that the runner has, and some of their getters print warnings. */
function isOfPlatform(value: object): boolean {
  return value === globalThis || ['process', 'Window'].includes(tagOf(value));
}

/** A method on a prototype has the calls of all instances. Those on another instance are not the holder's. */
function callsOf(member: Member, fn: RunnerMock, holder: unknown): Invocation[] {
  const calls = fn.mock.calls.map((args, index) => invocationOf(member, fn, args, index));
  if (typeof holder !== 'object' || !holder || !member.parent || Object.hasOwn(holder, member.key))
    return calls;
  const prototype = prototypesOf(holder).find((each) => Object.hasOwn(each, member.key));
  const isOfOther = ({ receiver }: Invocation): boolean =>
    !!prototype &&
    receiver !== holder &&
    inheritsFrom(receiver, prototype) &&
    !inheritsFrom(receiver, holder);
  return calls.filter((call) => !isOfOther(call));
}

/**
 * Gives nothing where Vitest notes the same for both: if `this` is also the result, as it is for a constructor
 * that gives an object, and if there is no `this` yet, as for a constructor that has not returned.
 */
function kindOfCall(fn: RunnerMock, index: number): 'call' | 'construction' | undefined {
  const instance = fn.mock.instances[index];
  if (isObject(fn.prototype) && inheritsFrom(instance, fn.prototype)) return 'construction';
  const result = fn.mock.results[index];
  if (instance === undefined && result?.type !== 'return' && state.runner?.mocks?.notesInstancesLate)
    return undefined;
  return isObject(instance) && instance === result?.value ? undefined : 'call';
}

function invocationOf(member: Member, fn: RunnerMock, args: unknown[], index: number): Invocation {
  const { contexts, instances, results, invocationCallOrder } = fn.mock;
  const [kind, receiver] = [kindOfCall(fn, index) ?? 'call', contexts?.[index] ?? instances[index]];
  const invocation = new Invocation(member, kind, args, invocationCallOrder[index] ?? 0, receiver);
  invocation.outcome = results[index]?.type ?? 'incomplete';
  invocation.result = results[index]?.value;
  return invocation;
}

/** Our log counts time by a clock of its own, so each of the runner's calls gets a time between two of ours. */
function merged(scope: Scope, calls: Invocation[], patterns: Pattern[]): Invocation[] {
  if (!patterns.every(isCall))
    throw misuse("Only calls can be put in order with those of the runner's mocks.");
  const isNamed = ({ member }: Invocation): boolean =>
    patterns.some((pattern) => pattern.member.mock === member.mock);
  const own = visibleLog(scope).filter((each) => isCall(each) && isNamed(each));
  const numbers = [...callOrderOf(scope, own)];
  const placed = calls.map((call, index) => {
    const before = own[numbers.findLastIndex((number) => number < call.order)]?.order ?? 0;
    return Object.assign(copyOfInvocation(call), { order: before + (index + 1) / (calls.length + 1) });
  });
  return [...own, ...placed].sort((a, b) => a.order - b.order);
}
