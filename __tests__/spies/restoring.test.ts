// Random mixes of our patches and the runner's. After each test, a member must be what it would be without ours.
import { afterAll, afterEach, beforeEach, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { isMock, replace, spy } from 'mockwright';
import { misuseOf } from '../support/failures';
import { sampleCount, tools } from '../support/runner';

const vi = tools as any;
let serial = 0;
const NAME = 'MOCKWRIGHT_RESTORING';
const target = { send() {} };
const look = () => [
  Object.getOwnPropertyDescriptor(target, 'send'),
  globalThis.setTimeout,
  globalThis.btoa,
  process.env[NAME],
];
const original = look();

function byHand(holder, key, value) {
  const saved = holder[key];
  holder[key] = value;
  return () => (saved ? (holder[key] = saved) : delete holder[key]);
}

/** For each member: what we can do to it, and the other patches, each of which gives its undoing. */
const MEMBERS: { ours: (() => unknown)[]; theirs: (() => () => unknown)[] }[] = [
  {
    ours: [() => replace(target, 'send'), () => replace(target, 'send', () => {}), () => spy(target)],
    theirs: [
      () => byHand(target, 'send', () => {}),
      () => (isMock(target.send) || tools.spyOn(target, 'send'), () => tools.restoreAllMocks()),
    ],
  },
  {
    ours: [() => replace(globalThis, 'setTimeout')],
    theirs: [() => (tools.useFakeTimers(), () => tools.useRealTimers())],
  },
  {
    ours: [() => replace(globalThis, 'btoa'), () => replace(globalThis, 'btoa', () => '')],
    theirs: [
      () =>
        vi.stubGlobal
          ? (vi.stubGlobal('btoa', () => ''), () => vi.unstubAllGlobals())
          : byHand(globalThis, 'btoa', () => ''),
    ],
  },
  {
    ours: [() => replace(process.env, NAME, `ours ${++serial}`)],
    theirs: [
      () =>
        vi.stubEnv
          ? (vi.stubEnv(NAME, 'theirs'), () => vi.unstubAllEnvs())
          : byHand(process.env, NAME, 'theirs'),
    ],
  },
];

const plans = fc.sample(
  fc.record({
    member: fc.nat(MEMBERS.length - 1),
    ours: fc.array(fc.nat(5), { minLength: 1, maxLength: 3 }),
    theirs: fc.nat(1),
    position: fc.nat(3),
    inSetUp: fc.nat(4),
    undoneIn: fc.constantFrom('the body', 'afterEach', 'the next beforeEach'),
  }),
  { seed: 40, numRuns: sampleCount(1000) },
);

describe.each(plans)('%j', (plan) => {
  const { ours, theirs } = MEMBERS[plan.member];
  let undo: (() => unknown) | undefined;
  const steps = plan.ours.map((index) => ours[index % ours.length]);
  steps.splice(plan.position, 0, () => (undo = theirs[plan.theirs % theirs.length]()));
  const undoIn = (place) => () => void (plan.undoneIn === place && undo!());

  describe('patched', () => {
    beforeEach(() => steps.slice(0, plan.inSetUp).forEach((step) => step()));
    afterEach(undoIn('afterEach'));
    test('and used', () => {
      steps.slice(plan.inSetUp).forEach((step) => step());
      expect(look()).not.toEqual(original);
      undoIn('the body')();
    });
  });

  describe('afterwards', () => {
    beforeEach(undoIn('the next beforeEach'));
    test('it is the original', () => expect(look()).toEqual(original));
  });
});

describe('a value that was overwritten in one test, and is put in place again for the next', () => {
  const [config, send] = [{ level: 'real', send() {} }, () => {}];
  beforeEach(() => {
    replace(config, 'level', 'given');
    replace(config, 'send', send);
  });
  test.each([1, 2])('is there in test %i', () => {
    expect(config).toEqual({ level: 'given', send });
    Object.assign(config, { level: 'assigned', send() {} });
  });
});

afterAll(() => expect(look()).toEqual(original));

test("the runner's spyOn on a spied method works, or says what to write", () => {
  const log = spy({
    info(): unknown {
      return 1;
    },
  });
  // Vitest 3 puts its own spy over ours.
  if (!isMock(tools.spyOn(log, 'info'))) {
    tools.spyOn(log, 'info').mockImplementation(() => 2);
    expect(log.info()).toBe(2);
    return void tools.restoreAllMocks();
  }
  expect(misuseOf(() => tools.spyOn(log, 'info').mockImplementation(() => {}))).toContain('when(log.info)');
});
