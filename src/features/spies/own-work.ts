import { shared } from '../../core/base/shared.js';
import type { Mock } from '../../core/model/member.js';
import { platform } from '../../core/model/platform.js';
import type { PromiseHooks } from '../../core/model/runner.js';

// A spied object that assigns its own field is not being interacted with. So we have to know whose real
// method is running, also after that method's `await`. An async context would tell, but before Node 24 it
// marks every promise. These hooks mark none, and are on only while a promise of such a method is pending.

/** The spies whose real methods are running, innermost first. */
interface Running {
  mock: Mock;
  outer: Running | undefined;
}

const work = shared('own work of spies', () => ({
  running: undefined as Running | undefined,
  /** Who was running when each promise was made. */
  madeBy: new WeakMap<object, Running>(),
  pending: 0,
  unhook: undefined as (() => void) | undefined,
}));

const HOOKS: PromiseHooks = {
  init(promise) {
    if (!work.running) return;
    work.madeBy.set(promise, work.running);
    work.pending++;
  },
  settled(promise) {
    if (work.madeBy.has(promise)) work.pending--;
  },
  before(promise) {
    work.running = work.madeBy.get(promise);
  },
  after() {
    work.running = undefined;
    if (work.pending === 0) stopWatchingPromises();
  },
};

export function stopWatchingPromises(): void {
  if (!work.unhook) return;
  work.unhook();
  // The hook that would end a running continuation is gone now.
  work.running = work.unhook = undefined;
  if (work.pending > 0) Object.assign(work, { pending: 0, madeBy: new WeakMap() });
}

function includes(running: Running | undefined, mock: Mock): boolean {
  return running !== undefined && (running.mock === mock || includes(running.outer, mock));
}

export function isSpyRunning(mock: Mock): boolean {
  return includes(work.running, mock);
}

/** Runs a real member of the spy. With `pastAwaits`, what follows its `await`s counts as the spy's own work too. */
export function whileSpyRuns<T>(mock: Mock, pastAwaits: boolean, run: () => T): T {
  const outer = work.running;
  if (!includes(outer, mock)) work.running = { mock, outer };
  if (pastAwaits) work.unhook ??= platform().hookPromises(HOOKS);
  try {
    return run();
  } finally {
    work.running = outer;
    if (!outer && work.pending === 0) stopWatchingPromises();
  }
}
