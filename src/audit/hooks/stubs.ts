import { quietly } from '../../core/base/mode.js';
import { type AnyFunction, isObject, isRevoked } from '../../core/base/values.js';
import type { Expectation } from '../../core/model/expectation.js';
import { isWithin, type Member } from '../../core/model/member.js';
import { memberOf } from '../../core/model/registry.js';
import { fileScopeOf, type Scope } from '../../core/model/scope.js';
import { currentScope } from '../../core/model/state.js';
import type { Place } from '../events.js';
import { type EventLog, placeIn } from './log.js';
import { type Listener, watchNewestMock } from './runner-mocks.js';

/** A member of one of our mocks, or a function mock of the runner. */
type Double = Member | AnyFunction;

interface Stub {
  place: Place;
  scope: Scope;
  double: Double;
  answers(): unknown[];
}

/** A test has found no call of a double. If `calls` gets one after all, that was a call on its way. */
interface Look {
  double: Double;
  test: Scope;
  calls: unknown[];
  /** How many stubs had been declared by then. */
  time: number;
}

const MOST_OBJECTS = 1000;

/** The doubles among the values and all that they hold, as far as that can be seen without running a getter. */
function heldBy(values: unknown[]): Double[] {
  const found = new Set(values.filter(isObject));
  for (const holder of found) {
    if (found.size > MOST_OBJECTS) break;
    if (memberOf(holder) || isRevoked(holder) || ArrayBuffer.isView(holder)) continue;
    const inner: unknown[] = Object.entries(Object.getOwnPropertyDescriptors(holder)).map(
      ([key, { value }]): unknown => key !== 'constructor' && key !== 'mock' && value,
    );
    if (holder instanceof Map || holder instanceof Set) inner.push(...holder.values());
    if (typeof holder !== 'function') inner.push(Object.getPrototypeOf(holder));
    for (const value of inner) if (isObject(value)) found.add(value);
  }
  return [...found].flatMap(
    (value) => memberOf(value) ?? (typeof value === 'function' ? (value as AnyFunction) : []),
  );
}

function isPartOf(part: Double, whole: Double): boolean {
  return part === whole || (typeof part === 'object' && typeof whole === 'object' && isWithin(part, whole));
}

/** Tells the log which stubs a test file has declared, and which of them it needs. */
export class Stubs implements Listener {
  /** Each with the number of stubs that were declared before it. */
  private readonly unused = new Map<Stub, number>();
  private declared = 0;
  private readonly ours = new Map<Expectation, Stub>();
  private readonly looks: Look[] = [];

  constructor(private readonly log: EventLog) {}

  noteStub(scope: Scope, expectation: Expectation): void {
    const place = expectation.site && placeIn(expectation.site);
    if (!place) return;
    watchNewestMock();
    const answers = (): unknown[] => expectation.steps.map(({ answer }) => 'value' in answer && answer.value);
    this.ours.set(expectation, this.reach({ place, scope, double: expectation.pattern.member, answers }));
    scope.atEnd(() => this.settleOurs(expectation));
  }

  noteRead(expectation: Expectation): void {
    const stub = this.ours.get(expectation.end ?? expectation);
    if (stub) this.use(stub);
  }

  noteNoCalls(member: Member): void {
    this.onLookAtCalls(member, []);
  }

  noteNoCallsOfRunnerMock(mock: AnyFunction): void {
    this.onLookAtCalls(mock, []);
  }

  onStub(double: AnyFunction, place: Place, answer: unknown): () => void {
    const stub = this.reach({ place, scope: currentScope(), double, answers: () => [answer] });
    return () => this.use(stub);
  }

  onLookAtCalls(double: Double, calls: unknown[]): void {
    try {
      if (this.unused.size > 0) this.looks.push({ double, test: currentScope(), calls, time: this.declared });
    } catch {
      // As concurrent tests begin, the adapter reads a mock of its own while no scope can be told.
    }
  }

  /**
   * A check for no calls needs the stubs of its double, and each stub whose answer holds that double: without those,
   * no call could get there, and the check could not fail.
   */
  settle(): void {
    for (const expectation of this.ours.keys()) this.settleOurs(expectation);
    const checks = this.looks.splice(0).filter(({ calls }) => calls.length === 0);
    const held = new Map<Stub, Double[]>();
    for (const { double, test, time } of checks) {
      for (const [stub, declaredAt] of this.unused) {
        if (declaredAt >= time || (stub.scope !== test && stub.scope.kind === 'test')) continue;
        if (!held.has(stub)) held.set(stub, quietly(heldSafely, stub));
        const leadsThere = held.get(stub)?.some((each) => isPartOf(each, double) || isPartOf(double, each));
        if (leadsThere) checks.push({ double: stub.double, test, calls: [], time });
        if (leadsThere || isPartOf(stub.double, double)) this.use(stub);
      }
    }
  }

  private reach(stub: Stub): Stub {
    this.log.write({ type: 'reached', place: stub.place, file: fileScopeOf(stub.scope).filePath ?? '' });
    this.unused.set(stub, this.declared++);
    return stub;
  }

  private use(stub: Stub): void {
    if (this.unused.delete(stub)) this.log.write({ type: 'used', place: stub.place });
  }

  /** A stub that only forbids a call does its work by not being used, and a chain may serve by its start alone. */
  private settleOurs(expectation: Expectation): void {
    const isUsed = [expectation, ...(expectation.starts ?? [])].some(({ uses }) => uses > 0);
    if (isUsed || expectation.wasShown || expectation.forbids()) this.noteRead(expectation);
    if (this.ours.get(expectation)?.scope.ended) this.ours.delete(expectation);
  }
}

/** An answer may be any proxy, and the audit must not fail a file. */
function heldSafely(stub: Stub): Double[] {
  try {
    return heldBy(stub.answers());
  } catch {
    return [];
  }
}
