// Features beside the runner's own, at a usual size and at ten times that. Runs inside Jest and inside Vitest.
import { writeFileSync } from 'node:fs';
import * as runner from '@jest/globals';
import { checkMocks, mock, spy, when } from 'mockwright';
import { check, timeInTurns, type Workload } from './measure';

const builtIn = Reflect.get(runner, 'vi' in runner ? 'vi' : 'jest') as typeof runner.jest;

/** One test's work. Its clean-up is timed too. */
type Work = () => void;
type Feature = (size: number) => { ours: Work; theirs: Work };

class Store {
  count = 0;
  save(row: { id: number }): number {
    return row.id;
  }
}

function callOften(size: number, call: (id: number) => number): void {
  for (let id = 0; id < size; id++) check(call(id) === id);
}

const newMock: Feature = (size) => ({
  ours() {
    const store = mock<{ get(id: number): number }>();
    when(store.get).thenCall((id) => id);
    callOften(size, (id) => store.get(id));
    checkMocks();
  },
  theirs() {
    const store = { get: builtIn.fn((id: number) => id) };
    callOften(size, (id) => store.get(id));
  },
});

const newSpy: Feature = (size) => ({
  ours() {
    const store = spy(new Store());
    callOften(size, (id) => store.save({ id }));
    checkMocks();
  },
  theirs() {
    const store = new Store();
    const watched = builtIn.spyOn(store, 'save');
    callOften(size, (id) => store.save({ id }));
    watched.mockRestore();
  },
});

/** The test uses one of the methods, so that is the only one on which the runner has to spy. */
const wideSpy: Feature = (size) => {
  const api = Object.fromEntries(Array.from({ length: size }, (_, id) => [`m${id}`, () => id]));
  return {
    ours() {
      check(spy(api).m1!() === 1);
      checkMocks();
    },
    theirs() {
      const watched = builtIn.spyOn(api, 'm1');
      check(api.m1!() === 1);
      watched.mockRestore();
    },
  };
};

const FEATURES: [name: string, usual: number, Feature][] = [
  ['A new mock and its first calls', 100, newMock],
  ['A new spy and calls with an object', 100, newSpy],
  ['A spy on an object with many methods', 200, wideSpy],
];

const repeated =
  (work: Work): Workload =>
  (amount) => ({
    run() {
      for (let done = 0; done < amount; done++) work();
    },
    release: () => void builtIn.clearAllMocks(),
  });

runner.test('features', () => {
  const rows = FEATURES.flatMap(([name, usual, feature]) =>
    [usual, 10 * usual].map((size) => {
      const { ours, theirs } = feature(size);
      const amount = 5000 / size;
      const times = timeInTurns(
        { ours: repeated(ours), theirs: repeated(theirs) },
        { ours: amount, theirs: amount },
      );
      return { name: `${name}: ${size.toLocaleString('en')}`, ...times };
    }),
  );
  writeFileSync(process.env.BENCH_FIGURES!, JSON.stringify(rows));
});
