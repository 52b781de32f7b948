import {
  callOrderOf,
  contextOf,
  indexAfter,
  isCall,
  outcomeOf,
  outermostScope,
  quietly,
  settlementOf,
  tick,
  type Invocation,
  type Member,
  type Scope,
} from '../../surfaces/drop-in.js';
import { IS_VITEST } from './flavour.js';

/**
 * The `mock` property of one function in one test. Suites hold on to its arrays and expect them to
 * grow, so once it has been asked for, it is kept up with the log.
 */
export class CallRecord {
  readonly view = {
    calls: [] as unknown[][],
    contexts: [] as unknown[],
    instances: [] as unknown[],
    invocationCallOrder: [] as number[],
    results: [] as object[],
    ...(IS_VITEST ? { settledResults: [] as object[] } : {}),
  };
  private readonly shown: Invocation[] = [];
  private seenUpTo = 0;
  /** Brings the entries of a call that was still running or unsettled up to date, and tells whether it is over. */
  private pending: (() => boolean)[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly member: Member,
  ) {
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
    return [outermostScope(this.scope).carriedLog, this.scope.log];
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
