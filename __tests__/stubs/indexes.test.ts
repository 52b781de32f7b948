// Many stubs and long logs are searched through indexes, which a custom tester turns off.
// Each random program runs before and after one is added, and must give the same results.
import { beforeAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  allOf,
  any,
  anyOf,
  argThat,
  atLeast,
  captor,
  checkMocks,
  configure,
  containing,
  eq,
  invocationsOf,
  mock,
  mockFn,
  never,
  record,
  same,
  verify,
  when,
} from 'mockwright';
import { sampleCount } from '../support/runner';

beforeAll(() => configure({ locations: false }));

class Id {
  constructor(public id) {}
}

class Hidden {
  #id;
  constructor(id) {
    this.#id = id;
  }
  get id() {
    return this.#id;
  }
}

const VALUES = {
  number: (n) => [0, 1, 2, NaN, -0, undefined][n],
  object: (n) => ({ id: n }),
  nested: (n) => ({ kind: 'a', inner: { id: n } }),
  array: (n) => [n, 1],
  instance: (n) => new Id(n),
  hidden: (n) => new Hidden(n),
  getter: (n, { held }) => Object.defineProperty({}, 'id', { get: () => held[n % 3].id, enumerable: true }),
  date: (n) => new Date(n),
  mock: (n, { mocks }) => mocks[n % 3],
  held: (n, { held }) => held[n % 3],
  'around held': (n, { held }) => ({ kind: 'a', inner: held[n % 3] }),
  'held date': (n, { date }) => date,
  logged: (n, { db }) => invocationsOf(db.send)[n]?.args[0],
};

const refusing = (n) =>
  argThat((value) => {
    if (value === n) throw new Error('refused');
    return true;
  });

const MATCHERS = {
  any: () => any(),
  containing: (n) => containing({ id: n }),
  'containing held': (n, { held }) => containing(held[n % 3]),
  'containing elements': (n) => containing([n]),
  'of a class': (n) => any(Id, { id: n }),
  runner: (n) => expect.objectContaining({ id: n }),
  inverse: (n) => expect.not.objectContaining({ id: n }),
  eq: (n) => eq({ id: n }),
  allOf: (n) => allOf(any(Object), containing({ inner: { id: n } })),
  anyOf: (n) => anyOf(n, { id: n }),
  same: (n, { held }) => same(held[n % 3]),
  throwing: refusing,
  'throwing inside': (n) => ({ kind: argThat(() => JSON.parse(n === 0 ? '' : '1')), inner: { id: n } }),
};

const MAKERS = { ...VALUES, ...MATCHERS };

const ROUTES = {
  direct: (db, a, b) => db.send(a, b),
  chain: (db, a, b) => db.table(a).get(b),
  read: (db, a) => db.table(a).name,
  other: (db, a, b) => db.other(a, b),
};

const small = fc.nat(5);

/** A program keeps to a few kinds of value, or its calls would seldom match. */
const programs = fc
  .record({
    values: fc.subarray(Object.keys(VALUES), { minLength: 1, maxLength: 3 }),
    matchers: fc.subarray(Object.keys(MATCHERS), { maxLength: 2 }),
    routes: fc.subarray(Object.keys(ROUTES), { minLength: 1, maxLength: 2 }),
  })
  .chain(({ values, matchers, routes }) => {
    const use = (kinds) =>
      fc.tuple(fc.constantFrom(...routes), fc.tuple(fc.constantFrom(...kinds, 'object'), small), fc.nat(2));
    const [call, pattern] = [use(values), use([...values, ...matchers])];
    const step = fc.oneof(
      { weight: 4, arbitrary: fc.tuple(fc.constant('stub'), pattern, fc.boolean()) },
      { weight: 12, arbitrary: fc.tuple(fc.constant('call'), call) },
      { weight: 6, arbitrary: fc.tuple(fc.constant('verify'), pattern) },
      { weight: 2, arbitrary: fc.tuple(fc.constant('change'), fc.nat(3), small) },
    );
    return fc.record({
      snapshotArguments: fc.constantFrom(true, true, true, false),
      actions: fc.oneof(fc.constant([]), fc.constant([]), fc.array(pattern, { minLength: 8, maxLength: 16 })),
      steps: fc.array(step, { minLength: 120, maxLength: 160 }),
    });
  });

function outcomeOf(work) {
  try {
    return work();
  } catch (error) {
    return error.name;
  }
}

function run({ snapshotArguments, actions, steps }) {
  configure({ snapshotArguments });
  const db = mock({ lenient: true });
  const world = {
    db,
    held: [0, 1, 2].map((id) => ({ id })),
    date: new Date(0),
    mocks: [mockFn(), mockFn(), mockFn()],
  };
  const use = ([route, [kind, n], second], wrap = (value) => value) => {
    const first = MAKERS[kind](n, world);
    return () => ROUTES[route](db, first, wrap(second));
  };
  const STEPS = {
    stub(index, pattern, isOnce) {
      const stub = when(use(pattern)).thenReturn(index);
      if (isOnce) stub.thenFallThrough();
    },
    call(index, call) {
      const result = use(call)();
      return typeof result === 'number' && result;
    },
    verify(index, pattern) {
      const seconds = captor();
      verify(use(pattern, seconds.capture), atLeast(0));
      return [seconds.values, outcomeOf(() => verify(use(pattern), never()))];
    },
    change: (index, which, n) => (which === 3 ? world.date.setTime(n) : (world.held[which].id = n)),
  };
  const described = actions.map((pattern) => use(pattern));
  if (actions.length > 0)
    record((action) => described.forEach((each, index) => action(each).thenReturn(-index)));
  const outcomes = steps.map(([name, ...args], index) => outcomeOf(() => STEPS[name](index, ...args)));
  return [...outcomes, outcomeOf(checkMocks)];
}

test('an index changes no answer and no verdict', () => {
  const samples = fc.sample(programs, { seed: 20261223, numRuns: sampleCount(150) });
  const indexed = samples.map(run);
  expect(indexed.flat().filter((outcome) => typeof outcome === 'number').length).toBeGreaterThan(
    sampleCount(2000),
  );
  expect.addEqualityTesters([() => undefined]);
  samples.forEach((program, index) => expect(indexed[index]).toEqual(run(program)));
});
