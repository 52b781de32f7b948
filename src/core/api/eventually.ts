import { AT_LEAST_ONCE, type Count } from '../base/count.js';
import { createError, VerificationError } from '../base/errors.js';
import { captureStack } from '../base/location.js';
import { quietly } from '../base/mode.js';
import { describeOne } from '../engine/describe/describe.js';
import { judgeCount } from '../engine/judge/counts.js';
import { Search } from '../engine/judge/search.js';
import { accept } from '../engine/judge/verdict.js';
import { scopeFor } from '../engine/scope/ownership.js';
import type { Invocation } from '../model/invocation.js';
import type { Pattern } from '../model/pattern.js';
import { platform } from '../model/platform.js';
import type { Waiter } from '../model/scope-data.js';
import { countAssertion } from '../model/state.js';
import { notAwaitedMessage } from '../report/misuse.js';
import { checkCount } from './counts.js';
import { checkOptions, type Rule } from './validation.js';
import type { InteractionCallback } from './verify.js';

/** The options of `verifyEventually`. */
export interface EventuallyOptions {
  /** Default: at least once. With a count that allows no call, such as `never()`, it waits for the whole timeout. */
  count?: Count;
  /** In milliseconds of real time, under fake timers too. Default 1,000. */
  timeout?: number;
}

const LONGEST_TIMER = 2 ** 31 - 1;

const RULES: Record<keyof EventuallyOptions, Rule> = {
  count: { wanted: 'a count', accepts: (value) => checkCount('verifyEventually()', value) !== undefined },
  timeout: {
    wanted: `a number of milliseconds from 0 to ${LONGEST_TIMER}`,
    accepts: (value) => typeof value === 'number' && value >= 0 && value <= LONGEST_TIMER,
  },
};

/** Resolves once the outcome is certain or the time is up, with whether it was the time. */
function waitFor(
  pattern: Pattern,
  count: Count,
  timeout: number,
  waiter: Pick<Waiter, 'problem'>,
): Promise<boolean> {
  const scope = scopeFor(pattern.member);
  const search = new Search(scope, pattern);
  const isCertain = (): boolean => search.found.length >= (count.min > 0 ? count.min : count.max + 1);
  search.all();
  if (isCertain()) return Promise.resolve(false);

  return new Promise((resolve) => {
    const { setTimeout, clearTimeout } = platform().timers;
    const timer = setTimeout(() => finish(true), timeout);
    const waiting: Waiter = { ...waiter, notify, cancel: () => clearTimeout(timer as never) };
    (scope.log.waiters ??= new Set()).add(waiting);

    function finish(timedOut: boolean): void {
      waiting.cancel();
      scope.log.waiters?.delete(waiting);
      resolve(timedOut);
    }

    function notify(invocation: Invocation): void {
      try {
        quietly(() => {
          search.take(invocation);
        });
        if (isCertain()) finish(false);
      } catch {
        // A matcher threw. It does so again in the verdict, where the test sees it and not the code under test.
        finish(false);
      }
    }
  });
}

/**
 * Waits until an interaction has happened. It resolves as soon as the call comes, and fails after `timeout`.
 * @example await verifyEventually(() => bus.emit('done'), { timeout: 500 });
 */
export async function verifyEventually(
  interaction: InteractionCallback,
  options?: EventuallyOptions,
): Promise<void> {
  checkOptions('verifyEventually()', options, RULES);
  const { count = AT_LEAST_ONCE, timeout = 1000 } = options ?? {};
  const pattern = describeOne('verifyEventually()', interaction);
  const site = captureStack();
  countAssertion();

  const text = (): string => notAwaitedMessage(pattern);
  const problem: Waiter['problem'] = () => ({ member: pattern.member, site, text, isMisuse: true });
  const timedOut = await quietly(() => waitFor(pattern, count, timeout, { problem }));

  const verdict = quietly(() => judgeCount(pattern, count));
  if (verdict.pass) return accept(verdict, site);
  const waited = timedOut ? `\n\nWaited ${timeout} ms.` : '';
  throw createError(VerificationError, quietly(() => verdict.explain()) + waited, site);
}
