import { currentMode, quietly } from '../../core/base/mode.js';
import { requireProofOfNoCalls } from '../../core/engine/judge/proof.js';
import { noteUsedAsMember } from '../../core/engine/scope/lookups.js';
import { scopeFor } from '../../core/engine/scope/ownership.js';
import { tick } from '../../core/model/clock.js';
import { outcomeOf } from '../../core/model/info.js';
import { indexAfter, type Invocation, isCall } from '../../core/model/invocation.js';
import type { Member } from '../../core/model/member.js';
import { ScopeLocal } from '../../core/model/scope-local.js';
import { outermostScope, type Scope } from '../../core/model/scope.js';
import { currentScope } from '../../core/model/state.js';
import { contextOf, settlementOf } from '../../interop/runner-view.js';
import { callOrderOf } from '../../matchers/call-order.js';

interface View {
  calls: unknown[][];
  contexts: unknown[];
  instances: unknown[];
  invocationCallOrder: number[];
  results: object[];
  settledResults?: object[];
}

/**
 * The `mock` property of one function in one test. Suites hold on to its arrays and expect them to
 * grow, so once it has been asked for, it is kept up with the log.
 */
class CallRecord {
  readonly view: View = {
    calls: [],
    contexts: [],
    instances: [],
    invocationCallOrder: [],
    results: [],
  };
  private readonly shown: Invocation[] = [];
  private seenUpTo = 0;
  /** Brings the entries of a call that was still running or unsettled up to date, and tells whether it is over. */
  private pending: (() => boolean)[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly member: Member,
    hasSettledResults: boolean,
  ) {
    if (hasSettledResults) this.view.settledResults = [];
    Object.defineProperties(this.view, {
      invocationCallOrder: { get: () => quietly(callOrderOf, scope, this.shown) },
      lastCall: { get: () => this.view.calls.at(-1), enumerable: false },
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
    const { calls, contexts, instances, results, settledResults } = this.view;
    const [result, settled] = [outcomeOf(call), settlementOf(call)];
    const index = contexts.length;
    this.shown.push(call);
    calls.push([...call.args]);
    results.push(result);
    settledResults?.push(settled);
    const refresh = (): boolean => {
      contexts[index] = instances[index] = contextOf(call);
      Object.assign(result, outcomeOf(call));
      Object.assign(settled, settlementOf(call));
      return (settledResults ? settled : result).type !== 'incomplete';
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
    this.wasAskedFor = true;
    quietly(() => record.update());
    if (record.view.calls.length === 0) requireProofOfNoCalls(scope, member);
    return record.view;
  }

  afterCall(): void {
    if (this.wasAskedFor && currentMode() === 'live' && this.byScope.get(currentScope())) this.current();
  }
}
