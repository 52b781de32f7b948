import { shared } from '../../core/base/shared.js';
import type { AnyFunction } from '../../core/base/values.js';
import type { Mock } from '../../core/model/member.js';
import { platform } from '../../core/model/platform.js';
import type { PromiseHooks } from '../../core/model/runner.js';
import type { Scope } from '../../core/model/scope.js';
import { wrappedFunctions } from '../../core/values/classes.js';

// A spied object that assigns its own field is not being interacted with. So we have to know whose real
// method is running, also after that method's `await`. An async context would tell, but before Node 24 it
// marks every promise. These hooks mark none, and are on only around the time when such a method runs.

/** The spies whose real methods are running, innermost first. */
interface Running {
  mock: Mock;
  outer: Running | undefined;
}

/** Turning the hooks on and off costs more than a call, so they stay on for this many continuations that do not need them. */
const IDLE_CONTINUATIONS = 100;

const work = shared('own work of spies', () => ({
  idle: 0,
  running: undefined as Running | undefined,
  /** Who was running when each promise was made. */
  madeBy: new WeakMap<object, Running>(),
  pending: 0,
  /** The wrappers of the classes that spied modules export. */
  classes: new Set<AnyFunction>(),
  unhook: undefined as (() => void) | undefined,
}));

/**
 * A spied module's own code knows the real class, and all other code the wrapper. So that `instance.constructor` is
 * the class that each of them knows, it changes as real code begins and ends.
 */
function setRunning(running: Running | undefined): void {
  if (!running !== !work.running) for (const wrapper of work.classes) showConstructor(wrapper, !running);
  work.running = running;
}

function showConstructor(wrapper: AnyFunction, isWrapped: boolean): void {
  const prototype = wrapper.prototype as object;
  Reflect.set(prototype, 'constructor', isWrapped ? wrapper : wrappedFunctions.get(wrapper));
}

/** Makes the wrapper of a class the `constructor` of its instances, until the scope ends. */
export function wrapConstructor(scope: Scope, wrapper: AnyFunction): void {
  work.classes.add(wrapper);
  showConstructor(wrapper, !work.running);
  scope.atEnd(() => {
    work.classes.delete(wrapper);
    showConstructor(wrapper, false);
    stopWatchingPromises();
  });
}

export function hasWrappedClasses(): boolean {
  return work.classes.size > 0;
}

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
    setRunning(work.madeBy.get(promise));
  },
  after() {
    setRunning(undefined);
    if (work.pending === 0 && ++work.idle > IDLE_CONTINUATIONS) stopWatchingPromises();
  },
};

export function stopWatchingPromises(): void {
  if (!work.unhook) return;
  work.unhook();
  // The hook that would end a running continuation is gone now.
  setRunning(undefined);
  work.unhook = undefined;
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
  if (!includes(outer, mock)) setRunning({ mock, outer });
  if (pastAwaits) work.unhook ??= platform().hookPromises(HOOKS);
  work.idle = 0;
  try {
    return run();
  } finally {
    setRunning(outer);
  }
}
