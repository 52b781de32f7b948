import {
  installedRunner,
  installRunner,
  startAudit,
  type TrackedScope,
} from '../../surfaces/adapter/index.js';
import { shared, warnOnce } from '../../surfaces/helpers.js';
import { connectExpect } from '../common/expect.js';
import { addMatchers, type Expect } from '../common/handover.js';
import { intercept, isIntercepted, type Suite, testsWithin } from './internals.js';
import { MochaLifeCycle } from './life-cycle.js';

/** The part of Mocha's `this` that the root hooks use. */
interface HookContext {
  test?: { parent: Suite; error(error: Error): void };
  currentTest?: { title: string; state?: string };
}

const UNSUPPORTED =
  'This copy of Mocha is not fully supported, so only its root hooks are used.\n' +
  'A test that fails the check is also listed as passed, ' +
  'the check runs before root-level afterEach hooks,\nand stubs outside tests last for the whole run.';

function install(): MochaLifeCycle {
  const lifeCycle = new MochaLifeCycle();
  const { tracker } = lifeCycle;
  intercept(lifeCycle);
  installRunner(tracker.finder(), {
    file: tracker,
    testers: [],
    mocks: undefined,
    paintExpected: String,
    paintReceived: String,
    assertions: () => undefined,
    watchesPromises: false,
    clearsGlobalMocks: false,
  });
  startAudit('Mocha');
  return lifeCycle;
}

const { tracker } = shared('mocha', install);

let fallbackTest: TrackedScope | undefined;

/** Only where Mocha's classes could not be patched. */
const fallbackHooks = {
  beforeEach(this: HookContext): void {
    if (isIntercepted(this.test)) return;
    warnOnce(UNSUPPORTED);
    if (fallbackTest) tracker.endTest(fallbackTest);
    fallbackTest = tracker.beginTest(this.currentTest ?? {}, this.currentTest?.title ?? '', undefined, false);
  },
  afterEach(this: HookContext): void {
    if (!fallbackTest) return;
    if (this.currentTest?.state !== 'passed') return tracker.endTest(fallbackTest);
    const error = tracker.endPassedTest(fallbackTest);
    // Throwing it would abort the run.
    if (error) this.test?.error(error);
  },
};

/** Mocha has no `expect`, but a suite may have made Jest's a global. */
function beforeAll(): void {
  const { expect } = globalThis as { expect?: Partial<Expect> };
  if (!expect?.extend || !expect.addEqualityTesters) return;
  addMatchers(expect as Expect, () => undefined);
  Object.assign(installedRunner()!, connectExpect(expect as Expect));
}

function afterAll(this: HookContext): void {
  const passed = this.test ? testsWithin(this.test.parent).filter(({ state }) => state === 'passed') : [];
  const error = tracker.uncheckedError(passed, ({ title }) => title);
  if (error) throw error;
}

/** The root hooks that `mocha --require mockwright/mocha` picks up. */
export const mochaHooks: Record<'beforeAll' | 'beforeEach' | 'afterEach' | 'afterAll', () => void> = {
  beforeAll,
  afterAll,
  ...fallbackHooks,
};
