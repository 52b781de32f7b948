import { startAudit, state } from '../tracker/index.js';
import { shared } from '../../core/api/helpers.js';
import { connectExpect, watchJestMatchers } from '../common/expect.js';
import { addMatchers, type Expect, unsupported } from '../common/handover.js';
import { interceptMocha, isIntercepted, type Suite, testsWithin } from './internals.js';
import { MochaLifeCycle } from './life-cycle.js';

/** The part of Mocha's `this` that the root hooks use. */
interface HookContext {
  test?: { parent: Suite };
}

function install(): MochaLifeCycle {
  const lifeCycle = new MochaLifeCycle();
  const { tracker } = lifeCycle;
  interceptMocha(lifeCycle);
  state.runner = {
    ...tracker.finder(),
    file: tracker,
    testers: [],
    mocks: undefined,
    paintExpected: String,
    paintReceived: String,
    assertions: () => undefined,
    watchesPromises: false,
    clearsGlobalMocks: false,
  };
  startAudit('Mocha');
  return lifeCycle;
}

const { tracker } = shared('mocha', install);

/** Mocha has no `expect`, but a suite may have made Jest's a global. */
function beforeAll(this: HookContext): void {
  if (!isIntercepted(this.test)) throw unsupported('Mocha', '9.2 to 12');
  const { expect } = globalThis as { expect?: Partial<Expect> };
  if (!expect?.extend || !expect.addEqualityTesters) return;
  addMatchers(expect as Expect, () => undefined);
  Object.assign(state.runner ?? {}, connectExpect(expect as Expect));
  if (Symbol.for('$$jest-matchers-object') in globalThis) watchJestMatchers();
}

function afterAll(this: HookContext): void {
  const passed = this.test ? testsWithin(this.test.parent).filter(({ state }) => state === 'passed') : [];
  const error = tracker.uncheckedError(passed, ({ title }) => title);
  if (error) throw error;
}

/** The root hooks that `mocha --require mockwright/mocha` picks up. */
export const mochaHooks: Record<'beforeAll' | 'afterAll', () => void> = {
  beforeAll,
  afterAll,
};
