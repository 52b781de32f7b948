import {
  type EngineLoader,
  judgeByEngine,
  markAsMatcherMakers,
  type MockMatchers,
  mockTester,
  type Runner,
  type Tester,
} from '../../surfaces/adapter/index.js';

/** The part of `expect` that Jest and Vitest have in common. */
export interface Expect {
  extend(matchers: object): void;
  addEqualityTesters(testers: Tester[]): void;
  /** Gives the live state, not a copy. */
  getState(): { assertionCalls: number };
}

interface MatcherContext {
  isNot?: boolean;

  customTesters: Tester[];
  equals: (a: unknown, b: unknown, testers: Tester[]) => boolean;
  utils: {
    iterableEquality: Tester;
    EXPECTED_COLOR: (text: string) => string;
    RECEIVED_COLOR: (text: string) => string;
  };
}

const MATCHERS: (keyof MockMatchers<void, unknown>)[] = [
  'toHaveInvocation',
  'toHaveInvocationsInOrder',
  'toHaveNoInvocations',
  'toHaveNoMoreInvocations',
  'toHaveMetExpectations',
];

const RUNNER_MATCHERS = [
  'any',
  'anything',
  'arrayContaining',
  'objectContaining',
  'stringContaining',
  'stringMatching',
];

const OURS = Symbol.for('mockwright.tester');

/**
 * Adds the matchers, and gives the context that the runner hands to them. It is got by calling one
 * in its asymmetric form, which counts as no assertion and spares loading the runner's libraries.
 */
function extend(expect: Expect, load: EngineLoader): MatcherContext {
  const probe: { context?: MatcherContext } = {};
  const matcherNamed = (name: string) =>
    function (this: MatcherContext, received: unknown, ...args: unknown[]): object {
      if (received === probe) {
        probe.context = this;
        return { pass: true, message: () => '' };
      }
      return judgeByEngine(load, name, this, received, args);
    };
  expect.extend(Object.fromEntries(MATCHERS.map((name) => [name, matcherNamed(name)])));
  const asymmetric = expect as unknown as {
    toHaveNoInvocations(): { asymmetricMatch(value: unknown): boolean };
  };
  asymmetric.toHaveNoInvocations().asymmetricMatch(probe);
  return probe.context!;
}

export function connectExpect(
  expect: Expect,
  load: EngineLoader,
): Pick<Runner, 'testers' | 'equals' | 'paintExpected' | 'paintReceived'> {
  markAsMatcherMakers(RUNNER_MATCHERS.map((name): unknown => Reflect.get(expect, name)));
  const { customTesters: testers, equals, utils } = extend(expect, load);
  // Without isolation, the testers of earlier files are still there.
  if (!testers.some((tester) => OURS in tester))
    expect.addEqualityTesters([Object.assign(mockTester, { [OURS]: true })]);
  return {
    testers,
    equals: (a, b) => equals(a, b, [utils.iterableEquality]),
    paintExpected: utils.EXPECTED_COLOR,
    paintReceived: utils.RECEIVED_COLOR,
  };
}
