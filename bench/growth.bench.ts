// Work whose time should grow in step with its amount. Runs inside Jest and inside Vitest.
import { writeFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, test } from '@jest/globals';
import {
  any,
  captor,
  checkMocks,
  containing,
  inOrder,
  mock,
  mockModule,
  never,
  once,
  record,
  times,
  verify,
  when,
} from 'mockwright';
import { check, timeInTurns, type Workload } from './measure';
import { deepModules } from './modules';

interface Store {
  get(key: unknown, more?: unknown): number;
  table(id: number): { first(): number };
}

type Use = (store: Store, id: number) => number;

function forEachId(amount: number, work: (id: number) => unknown): void {
  for (let id = 0; id < amount; id++) work(id);
}

/** The whole test is timed, its end check included. */
function testOf(body: (store: Store, amount: number) => void): Workload {
  return (amount) => ({
    run() {
      body(mock<Store>(), amount);
      checkMocks();
    },
  });
}

const stubs = (described: Use, called = described) =>
  testOf((store, amount) => {
    forEachId(amount, (id) => when(() => described(store, id)).thenReturn(id));
    forEachId(amount, (id) => check(called(store, id) === id));
  });

const byObject: Use = (store, id) => store.get({ id });

const SMALL: Record<string, Workload> = {
  'Stubs with an object, each called once': stubs(byObject),
  'Stubs with `containing`': stubs((store, id) => store.get(containing({ id })), byObject),
  'Stubs with a number and `any()`': stubs(
    (store, id) => store.get(id, any()),
    (store, id) => store.get(id, 0),
  ),
  'Stubs of chains': stubs((store, id) => store.table(id).first()),
  'A `verify` for each call with an object': testOf((store, amount) => {
    forEachId(amount, (id) => byObject(store, id));
    forEachId(amount, (id) => verify(() => byObject(store, id), once()));
  }),
  'A Set of objects in another order': testOf((store, amount) => {
    const rows = () => Array.from({ length: amount }, (_, id) => ({ id }));
    store.get(new Set(rows().sort((a, b) => (a.id % 7) - (b.id % 7))));
    verify(() => store.get(new Set(rows())));
  }),
  'The report of unused stubs': (amount) => ({
    run() {
      const store = mock<Store>();
      forEachId(amount, (id) => when(() => byObject(store, id)).thenReturn(id));
      try {
        checkMocks();
      } catch (error) {
        return check(String(error).includes('never used'));
      }
      check(false);
    },
  }),
};

const LARGE: Record<string, Workload> = {
  '`captor.last` after each call': testOf((store, amount) => {
    const ids = captor();
    when(() => store.get(ids.capture())).thenReturn(0);
    forEachId(amount, (id) => check(store.get(id) === 0 && ids.last === id));
  }),
  '`mock.lastCall` after each call': testOf((store, amount) => {
    const { mock: view } = store.get as unknown as { mock: { lastCall: unknown[] } };
    forEachId(amount, (id) => check(store.get(id) === undefined && view.lastCall[0] === id));
  }),
  'One `verify` of all calls': testOf((store, amount) => {
    forEachId(amount, (id) => store.get(id));
    verify(() => store.get(any(Number)), times(amount));
  }),
  '`inOrder` for each call': testOf((store, amount) => {
    forEachId(amount, (id) => store.get(id));
    const order = inOrder(store);
    forEachId(amount, (id) => order.verify(() => store.get(id)));
  }),
  'A script, each action after the last': testOf((store, amount) => {
    record((action) =>
      forEachId(amount, (id) => {
        const step = action(() => byObject(store, id))
          .thenReturn(id)
          .label(String(id));
        if (id > 0) step.dependsOn(String(id - 1));
      }),
    );
    forEachId(amount, (id) => check(byObject(store, id) === id));
  }),
};

function growthOf(workloads: Record<string, Workload>, from: number) {
  return Object.entries(workloads).map(([name, workload]) => {
    const { small, large } = timeInTurns(
      { small: workload, large: workload },
      { small: from, large: 10 * from },
    );
    return { name, from, growth: (10 * large) / small };
  });
}

/** Each class is constructed and used once, and then checked for a call that did not happen. */
const negativeChecks: Workload = (amount) => {
  const module = deepModules[amount]!() as unknown as Record<string, new () => Store>;
  return {
    run() {
      forEachId(amount, (id) => new module[`C${id}`]!().get(id));
      forEachId(amount, (id) => verify(module[`C${id}`]!.prototype.table, never()));
      checkMocks();
    },
  };
};

const rows: object[] = [];
afterAll(() => writeFileSync(process.env.BENCH_FIGURES!, JSON.stringify(rows)));

test('growth', () => {
  rows.push(...growthOf(SMALL, 300), ...growthOf(LARGE, 3000));
  rows.push(...growthOf({ 'A deep module of classes, with a `never()` for each': negativeChecks }, 30));
});

/** These depend on what was set up outside the test, so each size has a block of its own. */
function growthWithSetUp(name: string, from: number, setUp: (amount: number) => () => void): void {
  const measured: number[] = [];
  describe.each([from, 10 * from])(`${name}: %d`, (amount) => {
    let run: () => void;
    beforeAll(() => void (run = setUp(amount)));
    test('is timed', () => {
      measured.push(timeInTurns({ own: () => ({ run, release: checkMocks }) }, { own: 1 }).own!);
      if (measured.length === 2) rows.push({ name, from, growth: measured[1]! / measured[0]! });
    });
  });
}

growthWithSetUp('`never()` checks beside as many calls in the set-up', 300, (amount) => {
  const store = mock<Store>();
  forEachId(amount, (id) => store.get(id));
  return () => forEachId(amount, (id) => verify(() => store.get(-1 - id), never()));
});

growthWithSetUp('Classes in an `original` module, for the same 100 constructions', 30, (amount) => {
  const classes = Array.from(
    { length: amount },
    (_, id) =>
      [
        `C${id}`,
        class {
          run() {}
        },
      ] as const,
  );
  const module = mockModule({ original: Object.fromEntries(classes) });
  return () => forEachId(100, () => new module.C0!());
});
