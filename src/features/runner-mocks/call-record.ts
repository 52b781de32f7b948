// The `mock` property of a `jest.fn` or `vi.fn`, built from the current test's log.

import { misuse } from '../../core/base/errors.js';
import { currentMode, quietly } from '../../core/base/mode.js';
import { tagOf } from '../../core/base/values.js';
import { requireProofOfNoMore } from '../../core/engine/judge/proof.js';
import { noteUsedAsMember } from '../../core/engine/scope/lookups.js';
import { scopeFor } from '../../core/engine/scope/ownership.js';
import { anyUseOf } from '../../core/matching/native-patterns.js';
import { outcomeOf } from '../../core/model/info.js';
import {
  argumentsForTest,
  indexAfter,
  type Invocation,
  isCall,
  type Settlement,
  tick,
} from '../../core/model/invocation.js';
import { type Member, standsFor } from '../../core/model/member.js';
import type { Outcome } from '../../core/model/options.js';
import { platform } from '../../core/model/platform.js';
import { memberOf } from '../../core/model/registry.js';
import { ScopeLocal } from '../../core/model/scope-local.js';
import { outermostScope, type Scope, visibleLog } from '../../core/model/scope.js';
import { currentScope, state } from '../../core/model/state.js';
import { runnerMethodMessage } from '../../core/report/misuse.js';
import { callOrderOf } from './call-order.js';

/** The `this` of a call, or what a construction made. */
function contextOf({ kind, receiver, result }: Invocation): unknown {
  return kind === 'construction' ? result : receiver;
}

function settlementOf({ member, outcome, result, details }: Invocation): Settlement | Outcome {
  if (outcome === 'throw') return { type: 'rejected', value: result };
  if (outcome === 'incomplete' || (!memberOf(result) && tagOf(result) === 'Promise')) {
    const isUnwatched = outcome === 'return' && !member.mock.dialect.handlesRejections;
    const settlement = details?.settlement ?? (isUnwatched && platform().settlementOf(result as object));
    return settlement || { type: 'incomplete', value: undefined };
  }
  return { type: 'fulfilled', value: result };
}

/** Its arrays, each with what it holds for one call. */
const COLUMNS = {
  calls: (call: Invocation): unknown[] =>
    call.member.mock.dialect.judgesLiveArguments ? [...call.args] : argumentsForTest(call),
  contexts: contextOf,
  instances: contextOf,
  results: outcomeOf,
  settledResults: settlementOf,
};

type Column = keyof typeof COLUMNS;

/** The part of a log that the member's `mock` property shows. An empty one needs proof, like any check that finds no call. */
function logShownBy(member: Member, isShown: (entry: Invocation) => boolean): Invocation[] {
  const scope = scopeFor(member);
  noteUsedAsMember(scope, member);
  state.audit?.noteCount();
  const log = visibleLog(scope);
  if (log.some(isShown)) return log;
  state.audit?.noteNoCalls(member);
  // A matcher of calls tells what it is looking for, and is judged by that.
  if (!state.runnerMatcher) requireProofOfNoMore(scope, anyUseOf(member), 0);
  return log;
}

/** For a native mock. Each read gives a new array. */
export function mockPropertyOf(member: Member): object {
  const isShown = (entry: Invocation): boolean => standsFor(member, entry.member) && isCall(entry);
  const calls = (): Invocation[] => logShownBy(member, isShown).filter(isShown);
  const getters = {
    ...Object.fromEntries(
      Object.entries(COLUMNS).map(([name, cell]) => [
        name,
        (): unknown[] => calls().map((call) => cell(call)),
      ]),
    ),
    lastCall(): unknown {
      const last = logShownBy(member, isShown).findLast(isShown);
      return last && COLUMNS.calls(last);
    },
    invocationCallOrder: (): number[] => callOrderOf(scopeFor(member), calls()),
  };
  // Vitest 3.2 calls this when `spyOn` finds a function mock, and would then trip over more private parts.
  const view = Object.defineProperty({}, '_state', {
    value(): never {
      throw misuse(runnerMethodMessage(member, 'spyOn'));
    },
  });
  for (const [name, get] of Object.entries(getters))
    Object.defineProperty(view, name, { get: () => quietly(get), enumerable: true, configurable: true });
  return view;
}

/**
 * For a drop-in mock in one test. Suites hold on to its arrays and expect them to
 * grow, so once it has been asked for, it is kept up with the log.
 */
class CallRecord {
  readonly view: Partial<Record<Column, unknown[]>> = {};
  private readonly columns: Column[];
  private readonly shown: Invocation[] = [];
  private seenUpTo = 0;
  /** Brings the entries of a call that was still running or unsettled up to date, and tells whether it is over. */
  private pending: (() => boolean)[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly member: Member,
    hasSettledResults: boolean,
  ) {
    this.columns = (Object.keys(COLUMNS) as Column[]).filter(
      (name) => hasSettledResults || name !== 'settledResults',
    );
    for (const name of this.columns) this.view[name] = [];
    Object.defineProperties(this.view, {
      invocationCallOrder: { get: () => quietly(callOrderOf, scope, this.shown), enumerable: true },
      lastCall: { get: () => this.view.calls!.at(-1), enumerable: false },
    });
  }

  /** Whether its calls have been cleared from the log since. */
  isOutdated(): boolean {
    const last = this.shown.at(-1);
    return last !== undefined && !this.logs().some((log) => log[indexAfter(log, last.order - 1)] === last);
  }

  update(): void {
    for (const log of this.logs()) {
      for (let index = indexAfter(log, this.seenUpTo); index < log.length; index++) {
        if (log[index]!.member === this.member && isCall(log[index]!)) this.add(log[index]!);
      }
    }
    this.seenUpTo = tick();
    this.pending = this.pending.filter((refresh) => !refresh());
  }

  private logs(): Invocation[][] {
    return [outermostScope(this.scope).log.fileWide, this.scope.log.invocations];
  }

  private add(call: Invocation): void {
    const index = this.shown.push(call) - 1;
    for (const name of this.columns) this.view[name]!.push(COLUMNS[name](call));
    const refresh = (): boolean => {
      const { contexts, instances, results, settledResults } = this.view;
      contexts![index] = instances![index] = contextOf(call);
      const result = Object.assign(results![index]!, outcomeOf(call));
      return (
        (settledResults ? Object.assign(settledResults[index]!, settlementOf(call)) : result).type !==
        'incomplete'
      );
    };
    if (!refresh()) this.pending.push(refresh);
  }
}

/** The `mock` property of one function, in whichever test asks for it. */
export class CallRecords {
  private readonly byScope = new ScopeLocal<CallRecord>();
  private wasAskedFor = false;

  constructor(
    private readonly member: Member,
    private readonly hasSettledResults: boolean,
  ) {}

  current(): object {
    const { member, byScope } = this;
    const scope = scopeFor(member);
    noteUsedAsMember(scope, member);
    const known = byScope.get(scope);
    const record =
      known && !known.isOutdated()
        ? known
        : byScope.set(scope, new CallRecord(scope, member, this.hasSettledResults));
    state.audit?.noteCount();
    this.wasAskedFor = true;
    quietly(() => record.update());
    if (record.view.calls!.length === 0) state.audit?.noteNoCalls(member);
    return record.view;
  }

  afterCall(): void {
    if (this.wasAskedFor && currentMode() === 'live' && this.byScope.get(currentScope())) this.current();
  }
}
