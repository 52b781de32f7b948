// `vi.when` keeps its answers to itself, so the hooks on a mock see only one implementation, set from inside Vitest.

import { intercept, observe } from '../../core/base/intercept.js';
import { captureStack } from '../../core/base/location.js';
import { shared } from '../../core/base/shared.js';
import { isObject } from '../../core/base/values.js';
import { WHEN_SETTERS } from '../events.js';
import { placeIn } from './log.js';
import { asStubMethod, type Listener } from './runner-mocks.js';

/** Without isolation, `vi` outlives a test file. */
const current = shared('hooks on vi.when', () => new WeakMap<object, Listener>());

/** Each `then…` pushes an action onto a list, and Vitest sets the action's `called` when it answers. */
function actionPushedBy(work: () => void): object | undefined {
  let action: object | undefined;
  const stop = observe(Array.prototype, 'push', ([item]) => {
    if (isObject(item) && 'called' in item && 'remaining' in item) action = item;
  });
  try {
    work();
  } finally {
    stop();
  }
  return action;
}

function watchChain(chain: object, mock: object, listener: Listener): void {
  const uses: (() => void)[] = [];
  // `toHaveBeenExhausted` reads this, and its verdict depends on every answer.
  observe(chain, '_getDiagnostics', () => uses.forEach((use) => use()));
  intercept(chain, 'calledWith', (calledWith, args) => {
    const branch = calledWith(...args) as object;
    for (const name of WHEN_SETTERS)
      intercept(branch, name, (then, given) => {
        const place = placeIn(captureStack());
        const action = actionPushedBy(() => then(...given));
        if (!place || !action) return branch;
        const use = listener.onStub(mock, { place, method: name, answer: given[0] });
        uses.push(use);
        let called = false;
        const set = (value: boolean): void => {
          called = value;
          use();
        };
        Object.defineProperty(action, 'called', { get: () => called, set });
        return branch;
      });
    return branch;
  });
}

export function watchWhen(vi: object, listener: Listener): void {
  if (!current.has(vi))
    intercept(vi, 'when', (when, args) => {
      const chain = asStubMethod({ method: 'when' }, () => when(...args)) as object;
      watchChain(chain, args[0] as object, current.get(vi) ?? listener);
      return chain;
    });
  current.set(vi, listener);
}
