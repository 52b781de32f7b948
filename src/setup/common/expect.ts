import {
  aroundMatcher,
  CALL_MATCHER,
  expectMatchers,
  markAsMatcherMakers,
  mockTester,
  type Runner,
  type Tester,
} from '../tracker/index.js';
import { intercept, shared, type Untyped } from '../../core/api/helpers.js';
import type { Expect } from './handover.js';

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

const RUNNER_MATCHERS = [
  'any',
  'anything',
  'arrayContaining',
  'objectContaining',
  'stringContaining',
  'stringMatching',
];

const OURS = Symbol.for('mockwright.tester');

const PROBE = Symbol.for('mockwright.probe');

/** Runs one of our `expect` matchers. */
export function judge(
  name: keyof typeof expectMatchers,
  context: MatcherContext,
  received: unknown,
  ...args: unknown[]
): object {
  if (received !== PROBE) return expectMatchers[name].call(context, received, ...args);
  probed.context = context;
  return { pass: true, message: () => '' };
}

const probed = shared('context of matchers', (): { context?: MatcherContext } => ({}));

/**
 * The context that the runner hands to matchers. It is got by calling one of ours in its asymmetric form, which counts
 * as no assertion and spares loading the runner's libraries.
 */
function matcherContextOf(expect: Expect): MatcherContext {
  const asymmetric = expect as unknown as {
    toHaveNoInvocations(): { asymmetricMatch(value: unknown): boolean };
  };
  asymmetric.toHaveNoInvocations().asymmetricMatch(PROBE);
  return probed.context!;
}

/** For an `expect` that has our matchers. */
export function connectExpect(
  expect: Expect,
): Pick<Runner, 'testers' | 'equals' | 'paintExpected' | 'paintReceived'> {
  markAsMatcherMakers(RUNNER_MATCHERS.map((name): unknown => Reflect.get(expect, name)));
  const { customTesters: testers, equals, utils } = matcherContextOf(expect);
  // Without isolation, the testers of earlier files are still there.
  if (!testers.some((tester) => OURS in tester)) {
    expect.addEqualityTesters([Object.assign(mockTester, { [OURS]: true })]);
    // It goes first, or the user's testers would read the properties of mocks.
    testers.unshift(...testers.splice(-1));
  }
  return {
    testers,
    equals: (a, b) => equals(a, b, [utils.iterableEquality]),
    paintExpected: utils.EXPECTED_COLOR,
    paintReceived: utils.RECEIVED_COLOR,
  };
}

const watched = shared('watched matchers', () => new WeakSet<object>());

/** Intercepts each of the runner's matchers of calls in `holder`. */
function wrapMatchers(
  holder: object,
  wrap: (name: string, context: Untyped, args: unknown[], match: () => Untyped) => unknown,
): void {
  if (watched.has(holder)) return;
  watched.add(holder);
  for (const name of Object.keys(holder).filter((each) => CALL_MATCHER.test(each)))
    intercept(holder, name, (match, args, context) =>
      wrap(name, context, args, (): unknown => match(...args)),
    );
}

/** Jest 29.7 to 30.5 keep their matchers under this symbol (expect/src/jestMatchersObject.ts). */
export function watchJestMatchers(): void {
  const { matchers } = Reflect.get(globalThis, Symbol.for('$$jest-matchers-object')) as { matchers: object };
  wrapMatchers(
    matchers,
    (name, { isNot = false }: MatcherContext, [subject, ...args], match: () => { pass: boolean }) => {
      let result: { pass: boolean } | undefined;
      aroundMatcher({ name, isNot, subject, args }, () => (result = match()).pass !== isNot);
      return result;
    },
  );
}

interface ChaiAssertion {
  __flags: { negate?: boolean; soft?: boolean; object: unknown };
}

/** Vitest's matchers are methods of chai's assertions, and throw when they fail. */
export function watchChaiMatchers(assertions: object): void {
  wrapMatchers(assertions, (name, { __flags: flags }: ChaiAssertion, args, match) => {
    let result: unknown;
    aroundMatcher(
      { name, isNot: flags.negate === true, subject: flags.object, args, isSoft: flags.soft },
      () => {
        result = match();
        return true;
      },
    );
    return result;
  });
}
