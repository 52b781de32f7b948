import { prototypesOf } from '../core/base/classes.js';
import { misuse } from '../core/base/errors.js';
import { captureStack } from '../core/base/location.js';
import { findDescriptor, inheritsFrom, isObject, isRevoked, type Key, tagOf } from '../core/base/values.js';
import { createRoot } from '../core/doubles/root.js';
import { scopeFor } from '../core/engine/scope/ownership.js';
import { Invocation, isCall } from '../core/model/invocation.js';
import { childOf, isPrototype, Member, prototypeOf } from '../core/model/member.js';
import type { Pattern } from '../core/model/pattern.js';
import { memberOf, valueOf } from '../core/model/registry.js';
import { isRunnerMock, type RunnerMock } from '../core/model/runner-mock.js';
import { visibleLog } from '../core/model/scope.js';
import { nameOf } from '../core/report/names.js';
import { asCode } from '../core/report/phrases.js';
import { print } from '../core/report/print.js';
import { callOrderOf } from './call-order.js';

// Lets the `expect` matchers judge the runner's own mocks. A callback describes calls on a stand-in, which is a mock of
// ours, and the calls in each `.mock` become a log of invocations of that stand-in.

const DEEPEST = 4;

/** What an object holds. Only a module's getters are run, since that is how modules export. */
function entriesOf(holder: object): [Key, unknown][] {
  const isModule = tagOf(holder) === 'Module' || Object.hasOwn(holder, '__esModule');
  const keys = [holder, ...(typeof holder === 'function' ? [] : prototypesOf(holder))].flatMap(
    Reflect.ownKeys,
  );
  return keys
    .filter((key) => key !== 'constructor' && !(isRunnerMock(holder) && key === 'mock'))
    .map((key) => [key, isModule ? Reflect.get(holder, key) : findDescriptor(holder, key)?.value]);
}

function stepTo(parent: Member, key: Key): Member {
  return key === 'prototype' ? prototypeOf(parent) : childOf(parent, key);
}

/** A function mock of the runner, or an object that holds some. */
export class RunnerMocksSubject {
  readonly standIn: Member;
  /** The mocks of ours that the object holds beside them. */
  readonly ours: Member[] = [];
  private readonly found = new Map<RunnerMock, Member>();

  constructor(private readonly value: object) {
    const name =
      isRunnerMock(value) && !value.getMockName().endsWith('fn()') ? value.getMockName() : undefined;
    this.standIn = createRoot(
      stepTo,
      { name, strict: false, lenient: true },
      { origin: { site: captureStack(), type: undefined } },
    );
    valueOf(this.standIn);
    const pending = new Map<unknown, Member>([[value, this.standIn]]);
    for (const [held, member] of pending) {
      if (isRunnerMock(held)) this.found.set(held, member);
      if (memberOf(held)) this.ours.push(memberOf(held)!);
      else if (member.depth < DEEPEST && !isRevoked(held) && !ArrayBuffer.isView(held))
        for (const [key, inner] of entriesOf(held as object))
          if (isObject(inner) && !pending.has(inner)) pending.set(inner, stepTo(member, key));
    }
  }

  holdsAny(): boolean {
    return this.found.size > 0;
  }

  /** The log for these patterns, with the calls of our own mocks that they name in their places. */
  logFor(patterns: Pattern[]): Invocation[] {
    const [theirs, ours] = [true, false].map((isTheirs) =>
      patterns.filter(({ member }) => (member.mock === this.standIn.mock) === isTheirs),
    );
    // One function may be held under several names, so the name that a pattern uses has its own calls.
    const named = new Map(theirs!.map((pattern) => [pattern.member, this.functionOf(pattern)]));
    const others = [...this.found].filter(([fn]) => ![...named.values()].includes(fn));
    const calls = [...named, ...others.map(([fn, member]) => [member, fn] as const)]
      .flatMap(([member, fn]) => fn.mock.calls.map((_, index) => invocationOf(member, fn, index)))
      .sort((a, b) => a.order - b.order);
    return ours!.length === 0 ? calls : merged(calls, ours!);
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

/** Gives nothing where `this` is also the result: Vitest notes that for `new` too, if the implementation gives an object. */
function kindOfCall(fn: RunnerMock, index: number): 'call' | 'construction' | undefined {
  const instance = fn.mock.instances[index];
  if (isObject(fn.prototype) && inheritsFrom(instance, fn.prototype)) return 'construction';
  return isObject(instance) && instance === fn.mock.results[index]?.value ? undefined : 'call';
}

function invocationOf(member: Member, fn: RunnerMock, index: number): Invocation {
  const { calls, instances, results } = fn.mock;
  const invocation = new Invocation(
    member,
    kindOfCall(fn, index) ?? 'call',
    calls[index],
    fn.mock.invocationCallOrder[index]!,
    instances[index],
  );
  invocation.outcome = results[index]?.type ?? 'incomplete';
  invocation.result = results[index]?.value;
  return invocation;
}

/** Our log counts time by a clock of its own, so each of the runner's calls gets a time between two of ours. */
function merged(calls: Invocation[], patterns: Pattern[]): Invocation[] {
  if (!patterns.every(isCall))
    throw misuse("Only calls can be put in order with those of the runner's mocks.");
  const scope = scopeFor(patterns[0]!.member);
  const isNamed = ({ member }: Invocation): boolean =>
    patterns.some((pattern) => pattern.member.mock === member.mock);
  const own = visibleLog(scope).filter((each) => isCall(each) && isNamed(each));
  const numbers = [...callOrderOf(scope, own)];
  const placed = calls.map((call, index) => {
    const before = own[numbers.findLastIndex((number) => number < call.order)]?.order ?? 0;
    const copy = new Invocation(
      call.member,
      call.kind,
      call.args,
      before + (index + 1) / (calls.length + 1),
      call.receiver,
    );
    return Object.assign(copy, { outcome: call.outcome, result: call.result });
  });
  return [...own, ...placed].sort((a, b) => a.order - b.order);
}
