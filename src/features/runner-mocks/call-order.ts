import { misuse } from '../../core/base/errors.js';
import { NUMBERED_CALLS } from '../../core/engine/scope/log.js';
import { detailsOf, type Invocation, isCall } from '../../core/model/invocation.js';
import type { RunnerMocks } from '../../core/model/runner.js';
import type { Scope } from '../../core/model/scope.js';
import { visibleLog } from '../../core/model/set-up-log.js';
import { state } from '../../core/model/state.js';
import { formatNumber } from '../../core/report/print.js';

const unknownOrderMessage = (): string =>
  `The order of this call among those of the runner's mocks is not known.\nPast ${formatNumber(NUMBERED_CALLS)} invocations in a test, only a member's first call is numbered.\n` +
  'Use inOrder(), or call clearInvocations() before the calls that matter.';

/**
 * Numbers the calls that lie between two numbered ones. Their order is known only if the runner has numbered no
 * call of its own in between.
 */
function interpolate(calls: Invocation[], before: number, after: number): void {
  calls.forEach((call, index) => {
    detailsOf(call).runnerOrder = after === before + 1 ? before + (index + 1) / (calls.length + 1) : NaN;
  });
}

function numberTheRest(log: Invocation[], mocks: RunnerMocks): void {
  let before = NaN;
  const unnumbered: Invocation[] = [];
  for (const call of log.filter(isCall)) {
    const order = call.details?.runnerOrder;
    if (order === undefined) unnumbered.push(call);
    else {
      interpolate(unnumbered.splice(0), before, order);
      before = Math.ceil(order);
    }
  }
  if (unnumbered.length > 0) interpolate(unnumbered, before, mocks.nextCallOrder());
}

/** `mock.invocationCallOrder`, in numbers that compare with those of the runner's own mocks. */
export function callOrderOf(scope: Scope, calls: Invocation[]): number[] {
  const mocks = state.runner?.mocks;
  if (!mocks) return calls.map(({ order }) => order);
  if (calls.some(({ details }) => details?.runnerOrder === undefined))
    numberTheRest(visibleLog(scope), mocks);
  const orders = calls.map(({ details }) => details?.runnerOrder ?? NaN);
  const get = (): never => {
    throw misuse(unknownOrderMessage());
  };
  orders.forEach((order, index) => Number.isNaN(order) && Object.defineProperty(orders, index, { get }));
  return orders;
}

/** Runs work that must not call a mock of the runner, since that call would count in the test. */
export function refusingRunnerCalls<T>(work: () => T, explain: () => string): T {
  const nextNumber = (): number => state.runner?.mocks?.nextCallOrder() ?? 0;
  const [before, result] = [nextNumber(), work()];
  if (nextNumber() > before + 1) throw misuse(explain());
  return result;
}
