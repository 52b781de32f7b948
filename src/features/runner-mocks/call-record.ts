// The `mock` property of a `jest.fn` or `vi.fn`, built from the current test's log.

import { misuse } from '../../core/base/errors.js';
import { currentMode, quietly } from '../../core/base/mode.js';
import { shared } from '../../core/base/shared.js';
import { getOrCreate, isPromise } from '../../core/base/values.js';
import { requireProofOfNoMore } from '../../core/engine/judge/proof.js';
import { noteUsedAsMember } from '../../core/engine/scope/lookups.js';
import { scopeFor } from '../../core/engine/scope/ownership.js';
import { anyUseOf } from '../../core/matching/native-patterns.js';
import { outcomeOf } from '../../core/model/info.js';
import { argumentsForTest, indexAfter, Invocation, isCall, tick } from '../../core/model/invocation.js';
import { Member, standsFor } from '../../core/model/member.js';
import type { Outcome } from '../../core/model/options.js';
import { memberOf } from '../../core/model/registry.js';
import { ScopeLocal } from '../../core/model/scope-local.js';
import { Scope } from '../../core/model/scope.js';
import { keptSetUpOf } from '../../core/model/set-up-log.js';
import { currentScope, state } from '../../core/model/state.js';
import { runnerMethodMessage } from '../../core/report/misuse.js';
import { inspector, type Settlement } from '../../core/values/platform-state.js';
import { callOrderOf } from './call-order.js';

/** The `this` of a call, or what a construction made. */
function contextOf({ kind, receiver, result }: Invocation): unknown {
  return kind === 'construction' ? result : receiver;
}

function settlementOf({ member, outcome, result, details }: Invocation): Settlement | Outcome {
  if (outcome === 'throw') return { type: 'rejected', value: result };
  const isPending = outcome === 'incomplete' || (!memberOf(result) && isPromise(result));
  if (!isPending) return { type: 'fulfilled', value: result };
  const isUnwatched = outcome === 'return' && member.mock.dialect.isNative;
  const settlement = details?.settlement ?? (isUnwatched && inspector.settlementOf(result as object));
  return settlement || { type: 'incomplete', value: undefined };
}

/** Its arrays, each with what it holds for one call. */
const COLUMNS = {
  calls: (call: Invocation): unknown[] =>
    call.member.mock.dialect.isNative ? argumentsForTest(call) : [...call.args],
  contexts: contextOf,
  instances: contextOf,
  results: outcomeOf,
  settledResults: settlementOf,
};

type Column = keyof typeof COLUMNS;

/** The calls of one member in one test. */
class CallRecord {
  readonly calls: Invocation[] = [];
  /** Suites that come from another library hold on to the arrays and expect them to grow, so those are kept. */
  private readonly kept = new Map<Column, unknown[]>();
  /** Each updates the entry of a call that was still running or unsettled, and tells whether it still is. */
  private pending: (() => boolean)[] = [];
  private seenUpTo = 0;
  private readonly included: number | undefined;

  constructor(
    readonly scope: Scope,
    private readonly member: Member,
  ) {
    this.included = scope.log.included?.size;
  }

  /** Whether its calls have been cleared from the log since, or earlier ones have been included. */
  isOutdated(): boolean {
    const last = this.calls.at(-1);
    const isCleared = last && !this.logs().some((log) => log[indexAfter(log, last.order - 1)] === last);
    return isCleared === true || this.included !== this.scope.log.included?.size;
  }

  update(): this {
    for (const call of this.logs().flatMap((log) => log.slice(indexAfter(log, this.seenUpTo)))) {
      if (!isCall(call) || !standsFor(this.member, call.member)) continue;
      this.calls.push(call);
      this.kept.forEach((cells, name) => this.addCell(name, cells, call));
    }
    this.seenUpTo = tick();
    this.pending = this.pending.filter((refresh) => refresh());
    return this;
  }

  /** A native mock gives a new array each time, since its arguments may have to be copied. */
  column(name: Column): unknown[] {
    if (this.member.mock.dialect.isNative) return this.calls.map((call) => COLUMNS[name](call));
    return getOrCreate(this.kept, name, () => {
      const cells: unknown[] = [];
      for (const call of this.calls) this.addCell(name, cells, call);
      return cells;
    });
  }

  private logs(): Invocation[][] {
    return [keptSetUpOf(this.scope).seen, this.scope.log.invocations];
  }

  private addCell(name: Column, cells: unknown[], call: Invocation): void {
    const index = cells.push(COLUMNS[name](call)) - 1;
    const isOpen = (): boolean =>
      (name === 'settledResults' ? settlementOf : outcomeOf)(call).type === 'incomplete';
    if (name === 'calls' || !isOpen()) return;
    this.pending.push(() => {
      const cell = COLUMNS[name](call);
      cells[index] = COLUMNS[name] === contextOf ? cell : Object.assign(cells[index] ?? {}, cell);
      return isOpen();
    });
  }
}

const records = shared('call records', () => new ScopeLocal<Map<Member, CallRecord>>());

function currentRecord(member: Member): CallRecord {
  const scope = scopeFor(member);
  const byMember = records.get(scope) ?? records.set(scope, new Map());
  if (byMember.get(member)?.isOutdated()) byMember.delete(member);
  return getOrCreate(byMember, member, () => new CallRecord(scope, member)).update();
}

/** To be called after each call of a mock whose arrays the test may be holding. */
export function updateHeldArrays(member: Member): void {
  if (currentMode() === 'live' && records.get(currentScope())?.has(member)) quietly(currentRecord, member);
}

/** The record for the test's own look at it. An empty one needs proof, like any check that finds no call. */
function shownRecord(member: Member): CallRecord {
  const record = currentRecord(member);
  noteUsedAsMember(record.scope, member);
  state.audit?.noteCount();
  if (record.calls.length > 0) return record;
  state.audit?.noteNoCalls(member);
  // A matcher of calls tells what it is looking for, and is judged by that.
  if (!state.runnerMatcher && member.mock.dialect.isNative)
    requireProofOfNoMore(record.scope, anyUseOf(member), 0);
  return record;
}

export function mockPropertyOf(member: Member): object {
  const view = {};
  function define(name: string, read: (record: CallRecord) => unknown): void {
    const get = (): unknown => quietly(() => read(shownRecord(member)));
    // Some suites clear a mock with `fn.mock.calls = []`.
    const set = (cells: unknown[]): unknown => (get() as unknown[]).splice(0, Infinity, ...cells);
    Object.defineProperty(view, name, {
      get,
      enumerable: true,
      configurable: true,
      ...(!member.mock.dialect.isNative && { set }),
    });
  }
  for (const name of Object.keys(COLUMNS) as Column[]) define(name, (record) => record.column(name));
  define('lastCall', ({ calls }) => calls.slice(-1).map(COLUMNS.calls)[0]);
  define('invocationCallOrder', ({ scope, calls }) => callOrderOf(scope, calls));
  // Vitest 3.2 calls this when `spyOn` finds a function mock (packages/spy/src/index.ts), and would then use more private parts.
  return Object.defineProperty(view, '_state', { value: refusalOf(member, 'spyOn') });
}

/** A method of the runner's mocks that says what to write instead. */
export function refusalOf(member: Member, method: string): () => never {
  return () => {
    throw misuse(runnerMethodMessage(member, method));
  };
}
