import { quietly } from '../../core/base/mode.js';
import { type AnyFunction, getOrCreate, isObject, isRevoked, orNothing } from '../../core/base/values.js';
import { backingOf } from '../../core/model/backing.js';
import type { Expectation } from '../../core/model/expectation.js';
import { isMatcher, matcherRole } from '../../core/model/matcher.js';
import { isWithin, type Member } from '../../core/model/member.js';
import { memberOf } from '../../core/model/registry.js';
import { fileScopeOf, type Scope, scopesAround } from '../../core/model/scope.js';
import { currentScope, state } from '../../core/model/state.js';
import { print } from '../../core/report/print.js';
import type { Place } from '../events.js';
import { type EventLog, placeIn } from './log.js';
import { hooks, type Listener, type StubCall } from './runner-mocks.js';

/** A member of one of our mocks, or a function mock of the runner. */
type Double = Member | AnyFunction;

interface Stub {
  place: Place;
  scope: Scope;
  double: Double;
  answers(): unknown[];
  /** Only for one of ours. */
  expectation?: Expectation;
}

/** A test has looked at the calls of a double. */
interface Look {
  double: Double;
  test: Scope;
  /** How many stubs had been declared by then. */
  time: number;
}

const MOST_OBJECTS = 1000;

/** The objects among the values and all that they hold, as far as that can be seen without running a getter. */
function heldBy(values: readonly unknown[]): object[] {
  const found = new Set(values.filter(isObject));
  for (const holder of found) {
    if (found.size > MOST_OBJECTS) break;
    if (memberOf(holder) || matcherRole(holder) || isRevoked(holder) || ArrayBuffer.isView(holder)) continue;
    const inner: unknown[] = Object.entries(Object.getOwnPropertyDescriptors(holder)).map(
      ([key, { value }]): unknown => key !== 'constructor' && key !== 'mock' && value,
    );
    if (holder instanceof Map || holder instanceof Set) inner.push(...holder.values());
    if (typeof holder !== 'function') inner.push(Object.getPrototypeOf(holder));
    for (const value of inner) if (isObject(value)) found.add(value);
  }
  return [...found];
}

function asDouble(value: object): Double | [] {
  return memberOf(value) ?? (typeof value === 'function' ? (value as AnyFunction) : []);
}

function isPartOf(part: Double, whole: Double): boolean {
  return part === whole || (typeof part === 'object' && typeof whole === 'object' && isWithin(part, whole));
}

/** An answer may be any proxy, and the audit must not fail a file. */
function heldSafely(values: readonly unknown[]): object[] {
  return orNothing(() => quietly(heldBy, values)) ?? [];
}

/** Tells the log which stubs a test file has declared, which of them it needs, and which must stay all the same. */
export class Stubs implements Listener {
  /** Each with the number of stubs that were declared before it. */
  private readonly unused = new Map<Stub, number>();
  private declared = 0;
  private readonly atEndOfFile: (() => void)[] = [];
  private readonly ours = new Map<Expectation, Stub>();
  /** The looks that have found no call. */
  private readonly looks: Look[] = [];
  /** The scopes that have put an upper bound on some call. */
  private readonly counting = new Set<Scope>();
  /** The members of ours that run code when a stub is gone. */
  private readonly withCode = new WeakSet<Member>();
  /** Judges the last read of a list of calls, once it shows whether a call was added. */
  private settleRead: (() => void) | undefined = undefined;

  constructor(private readonly log: EventLog) {}

  noteStub(scope: Scope, expectation: Expectation): void {
    const { site, action, pattern } = expectation;
    const place = site && !action && placeIn(site);
    const answers = (): unknown[] => expectation.steps.map(({ answer }) => 'value' in answer && answer.value);
    const stub = place && this.reach({ place, scope, double: pattern.member, answers, expectation });
    if (stub) this.ours.set(expectation, stub);
    const settle = (): void => this.settleOurs(scope, expectation);
    if (scope.kind === 'test') scope.atEnd(settle);
    else this.atEndOfFile.push(settle);
  }

  noteRead(expectation: Expectation): void {
    const stub = this.ours.get(expectation.end ?? expectation);
    if (stub) this.use(stub);
  }

  noteNoCalls(double: Double): void {
    this.looks.push({ double, test: currentScope(), time: this.declared });
    this.noteCount();
  }

  noteCount(): void {
    if (state.runnerMatcher !== 'lower bound') this.counting.add(currentScope());
  }

  onStub(double: AnyFunction, { place = '', method, answer }: StubCall): () => void {
    const stub = this.reach({ place, scope: currentScope(), double, answers: () => [answer] }, method);
    return () => this.use(stub);
  }

  onReadOfCalls(double: Double, calls: unknown[], mayBeCall: boolean): void {
    this.settleRead?.();
    const [test, time, { length }, { runnerMatcher }] = [currentScope(), this.declared, calls, state];
    this.settleRead = (): void => {
      this.settleRead = undefined;
      // Each call reads the list just before it adds itself, so no other read lies in between.
      if (calls.length > length || runnerMatcher === 'lower bound') return;
      this.counting.add(test);
      if (length === 0) this.looks.push({ double, test, time });
    };
    if (!mayBeCall) this.settleRead();
  }

  settle(): void {
    this.settleRead?.();
    for (const settle of this.atEndOfFile.splice(0)) settle();
    const byScope = new Map<Scope, Stub[]>();
    for (const stub of this.unused.keys()) getOrCreate(byScope, stub.scope, () => []).push(stub);
    this.settleLooks(byScope);
    const servesCount = new Set([...this.counting].flatMap(scopesAround));
    for (const stub of this.unused.keys()) {
      const isCounted =
        servesCount.has(stub.scope) || scopesAround(stub.scope).some((each) => this.counting.has(each));
      const reason =
        this.whyNotPlain(stub) ??
        (isCounted && 'a test that it applies to counts calls, or checks that one did not happen');
      if (reason) this.log.write({ type: 'guarded', place: stub.place, reason });
    }
  }

  /**
   * A check for no calls needs the stubs of its double, and each stub whose answer holds that double: without those,
   * no call could get there, and the check could not fail.
   */
  private settleLooks(byScope: Map<Scope, Stub[]>): void {
    const checks = this.looks.splice(0);
    const held = new Map<Stub, Double[]>();
    for (const { double, test, time } of checks) {
      for (const stub of scopesAround(test).flatMap((scope) => byScope.get(scope) ?? [])) {
        if ((this.unused.get(stub) ?? Infinity) >= time) continue;
        const doubles = getOrCreate(held, stub, () => heldSafely(stub.answers()).flatMap(asDouble));
        const leadsThere = doubles.some((each) => isPartOf(each, double) || isPartOf(double, each));
        if (leadsThere) checks.push({ double: stub.double, test, time });
        if (leadsThere || isPartOf(stub.double, double)) this.use(stub);
      }
    }
  }

  /** What the line of an unused stub may not show. */
  private whyNotPlain({ double, expectation }: Stub): string | undefined {
    if (typeof double === 'function' ? !hooks.bare.has(double) : this.withCode.has(double.canonical))
      return 'without it, real code or an implementation may run';
    if (expectation?.pattern.kind === 'read') return 'it stubs a property, which may not exist without it';
    const isOtherMatcher = (value: object): boolean =>
      isMatcher(value) && !/^any\w*\(\w*\)$/.test(print(value));
    for (let link = expectation?.pattern; link; link = link.via)
      if (heldSafely(link.args).some(isOtherMatcher)) return 'it has a captor, or a matcher other than any()';
    return undefined;
  }

  private reach(stub: Stub, method?: string): Stub {
    this.log.write({
      type: 'reached',
      place: stub.place,
      file: fileScopeOf(stub.scope).filePath ?? '',
      method,
    });
    this.unused.set(stub, this.declared++);
    return stub;
  }

  private use(stub: Stub): void {
    if (this.unused.delete(stub)) this.log.write({ type: 'used', place: stub.place });
  }

  /** A stub that only forbids a call does its work by not being used, and a chain may serve by its start alone. */
  private settleOurs(scope: Scope, expectation: Expectation): void {
    const { member } = expectation.pattern;
    const isUsed = [expectation, ...(expectation.starts ?? [])].some(({ uses }) => uses > 0);
    if (isUsed || expectation.wasShown || expectation.forbids()) this.noteRead(expectation);
    if (expectation.allowedUses() < Infinity) this.counting.add(scope);
    const backing = backingOf(member);
    const hasCode =
      backing.noun === 'spy' ||
      backing.hasImplementation?.(member) ||
      member.mock.options?.fallback ||
      typeof quietly(() => backing.storedValue(scope, member)) === 'function' ||
      expectation.steps.some(({ answer }) => answer.type === 'call' || answer.type === 'original');
    if (hasCode) this.withCode.add(member.canonical);
    this.ours.delete(expectation);
  }
}
