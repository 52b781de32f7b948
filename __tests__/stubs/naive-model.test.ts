// The engine against naive models, on generated cases. The seed is fixed, so a run can be repeated.
import { beforeAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  any,
  atLeast,
  captor,
  mock,
  spy,
  checkMocks,
  configure,
  inOrder,
  mockFn,
  record,
  times,
  verify,
  when,
} from 'mockwright';
import { sampleCount } from '../support/runner';

beforeAll(() => configure({ locations: false }));

const check = (property) => fc.assert(property, { seed: 20261221, numRuns: sampleCount(300) });

function passes(work) {
  try {
    work();
    return true;
  } catch (error) {
    if (error.name !== 'VerificationError' && error.name !== 'UnexpectedCallError') throw error;
    return false;
  }
}

const key = fc.integer({ min: 0, max: 3 });
const ANY = -1;
const wanted = fc.integer({ min: ANY, max: 3 });
const argumentFor = (each) => (each === ANY ? any() : each);
const accepts = (each, called) => each === ANY || each === called;

const range = fc
  .record({ min: fc.nat(2), extra: fc.constantFrom(0, 0, 1, 2, Infinity) })
  .map(({ min, extra }) => ({ min, max: min + extra }));
const withCount = (stub, { min, max }) => (max === Infinity ? stub.atLeast(min) : stub.times(min, max));
const countOf = ({ min, max }) => (max === Infinity ? atLeast(min) : times(min, max));

test('who answers, and whether the counts are met', () => {
  const expectation = fc.record({
    wanted,
    first: fc.nat(2),
    last: range,
    kind: fc.constantFrom('stub', 'stub', 'falling', 'action'),
  });
  check(
    fc.property(
      fc.array(expectation, { maxLength: 12 }),
      fc.array(key, { maxLength: 14 }),
      (specs, calls) => {
        const send = mockFn();
        // Each expectation is a list of its answers, which a call takes from the front.
        const models = specs.map(({ wanted, first, last, kind }, id) => {
          const [min, max] = kind === 'falling' ? [0, 0] : [last.min, Math.min(last.max, 99)];
          const answers = [...Array(first).fill(`${id} first`), ...Array(max).fill(`${id} last`)];
          const declare = (start) => {
            const stub = start(() => send(argumentFor(wanted)))
              .thenReturn(`${id} first`)
              .times(first);
            if (kind === 'falling') stub.thenFallThrough();
            else withCount(stub.thenReturn(`${id} last`), last);
          };
          const spare = kind === 'falling' ? Infinity : first + last.max;
          return { wanted, kind, answers, owed: first + min, spare, declare };
        });
        const [stubs, actions] = [
          models.filter(({ kind }) => kind !== 'action'),
          models.filter(({ kind }) => kind === 'action'),
        ];
        stubs.slice(0, 2).forEach(({ declare }) => declare(when));
        if (actions.length > 0) record((action) => actions.forEach(({ declare }) => declare(action)));
        stubs.slice(2).forEach(({ declare }) => declare(when));
        const declared = [...stubs.slice(0, 2), ...actions, ...stubs.slice(2)];

        let isViolated = false;
        for (const called of calls) {
          const matching = [...stubs.toReversed(), ...actions].filter((each) => accepts(each.wanted, called));
          const able = matching.filter((each) => each.kind === 'stub' || each.answers.length > 0);
          const [model] = able;
          // A call also counts against the limits that it matches, unless a later stub that is no wider lifts them.
          const ofScript = model?.kind === 'action' ? [] : matching.filter(({ kind }) => kind === 'action');
          const limits = [
            ...matching.filter((each) => each.kind === 'stub' && each !== model),
            ...(model ? [ofScript.find(({ spare }) => spare > 0) ?? ofScript[0]].filter(Boolean) : []),
          ];
          const lifts = (stub, limit) =>
            stub.kind !== 'action' &&
            (limit.kind === 'action' || declared.indexOf(stub) > declared.indexOf(limit)) &&
            accepts(limit.wanted, stub.wanted);
          const charged = limits.filter((limit) => !able.some((stub) => lifts(stub, limit)));
          isViolated = model ? [model, ...charged].some((each) => --each.spare < 0) : actions.length > 0;
          if (isViolated) {
            expect(passes(() => send(called))).toBe(false);
            break;
          }
          if (model) model.owed--;
          expect(send(called)).toBe(model?.answers.shift());
        }
        expect(passes(checkMocks)).toBe(!isViolated && models.every(({ owed }) => owed <= 0));
      },
    ),
  );
});

test('verify counts the matching calls', () => {
  check(
    fc.property(fc.array(key), wanted, range, (calls, each, count) => {
      const send = mockFn();
      calls.forEach((called) => send(called));
      const matching = calls.filter((called) => accepts(each, called)).length;
      expect(passes(() => verify(() => send(argumentFor(each)), countOf(count)))).toBe(
        matching >= count.min && matching <= count.max,
      );
    }),
  );
});

/** How many of the calls a verification in order moves past; nothing if it fails. */
function consumed(calls, each, count) {
  const marks = calls.map((called) => (accepts(each, called) ? 'x' : '.')).join('');
  const run = /x+/.exec(marks);
  if (!count) return run ? run.index + 1 : undefined;
  if (count.min === count.max && run?.[0].length === count.min) return run!.index + count.min;
  const total = marks.replaceAll('.', '').length;
  return total >= count.min && total <= count.max ? marks.lastIndexOf('x') + 1 : undefined;
}

test('inOrder moves its cursor', () => {
  const step = fc.tuple(key, fc.option(range, { nil: undefined }));
  check(
    fc.property(
      fc.array(fc.integer({ min: 0, max: 4 }), { maxLength: 16 }),
      fc.array(step, { maxLength: 6 }),
      (calls, steps) => {
        const [even, odd, outsider] = [mockFn(), mockFn(), mockFn()];
        const send = (called) => (called === 4 ? outsider : called % 2 ? odd : even)(called);
        calls.forEach(send);
        const order = inOrder(even, odd);
        let rest = calls.filter((called) => called !== 4);
        for (const [each, count] of steps) {
          const moved = consumed(rest, each, count);
          expect(passes(() => order.verify(() => send(each), count && countOf(count)))).toBe(
            moved !== undefined,
          );
          rest = rest.slice(moved ?? 0);
        }
        expect(passes(() => order.verifyNoMoreInteractions())).toBe(rest.length === 0);
      },
    ),
  );
});

const permutations = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) =>
        permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
      );

test('a dependency graph admits exactly its topological orders', () => {
  const nodes = [0, 1, 2, 3];
  const orders = permutations(nodes);
  const graph = fc.uniqueArray(fc.tuple(key, key), { maxLength: 5, selector: String });
  fc.assert(
    fc.property(graph, (edges) => {
      const step = mockFn();
      const start = () =>
        record((action) => {
          for (const node of nodes) {
            const each = action(() => step(node)).label(`${node}`);
            for (const [before, after] of edges) if (after === node) each.dependsOn(`${before}`);
          }
        });
      const topological = orders.filter((order) =>
        edges.every(([before, after]) => order.indexOf(before) < order.indexOf(after)),
      );
      if (topological.length === 0) return void expect(start).toThrow('depend on each other');
      const admitted = orders.filter((order) => {
        start();
        passes(() => order.forEach((node) => step(node)));
        return passes(checkMocks);
      });
      expect(admitted).toEqual(topological);
    }),
    { seed: 20261221, numRuns: sampleCount(80) },
  );
});

test('a chain is judged as a whole, whoever made its result', () => {
  const trip = fc.record({ start: key, end: fc.option(key, { nil: undefined }) });
  check(
    fc.property(
      fc.boolean(),
      fc.array(trip),
      wanted,
      wanted,
      range,
      (isOneMock, trips, start, end, count) => {
        const [db, starts] = [mock<any>({ lenient: true }), captor()];
        if (isOneMock) when(db.table).thenReturn(mock());
        else when(() => db.table(any()).get(any())).thenReturn(1);
        for (const each of trips) {
          const table = db.table(each.start);
          if (each.end !== undefined) table.get(each.end);
        }
        const matching = trips.filter(
          (each) => each.end !== undefined && accepts(start, each.start) && accepts(end, each.end),
        );
        const isMet = matching.length >= count.min && matching.length <= count.max;
        expect(
          passes(() =>
            verify(() => db.table(starts.capture(argumentFor(start))).get(argumentFor(end)), countOf(count)),
          ),
        ).toBe(isMet);
        expect(starts.values).toEqual(isMet ? matching.map((each) => each.start) : []);
        checkMocks();
      },
    ),
  );
});

test('a script of chains admits each of its trips as often as it lists it, in any order', () => {
  const trip = fc.tuple(fc.nat(1), fc.nat(1));
  check(
    fc.property(
      fc.array(trip, { minLength: 1, maxLength: 3 }),
      fc.array(trip, { maxLength: 3 }),
      fc.boolean(),
      (listed, others, isSame) => {
        const db = mock<any>();
        const made = isSame ? listed.toReversed() : others;
        const travel = ([start, end]) => db.table(start).get(end);
        record(() => listed.forEach(travel));
        passes(() => made.forEach(travel));
        expect(passes(checkMocks)).toBe(String(made.toSorted()) === String(listed.toSorted()));
      },
    ),
  );
});

test('a spy with no stubs behaves as its object does, during the test and after it', () => {
  const FUNCTIONS = [() => 'a', () => 'b'];
  const create = () => ({
    n: 0,
    callback: FUNCTIONS[0],
    add(by) {
      return (this.n += by);
    },
  });
  const STEPS = [
    (object, n) => object.add(n),
    (object, n) => (object.n = n),
    (object, n) => void (object.callback = FUNCTIONS[n % 2]),
    (object) => [object.n, object.callback(), Object.keys(object)],
  ];
  check(
    fc.property(fc.array(fc.tuple(key, key)), (program) => {
      const [real, spied] = [create(), spy(create())];
      for (const [step, n] of program) expect(STEPS[step](spied, n)).toEqual(STEPS[step](real, n));
      verify(spied.add, times(program.filter(([step]) => step === 0).length));
      checkMocks();
      expect([spied.n, spied.callback]).toEqual([real.n, real.callback]);
    }),
  );
});
