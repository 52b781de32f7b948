// What a search costs is counted here, in comparisons. The benchmark has the times.
import { beforeAll, describe, expect, test } from '@jest/globals';
import { any, containing, mock, never, once, verify, when } from 'mockwright';

const AMOUNT = 300;

/** A class whose `any()` matcher counts how often a pattern is tried. */
function counter() {
  class Tried {
    static times = 0;
    static [Symbol.hasInstance]() {
      return ++Tried.times > 0;
    }
  }
  return Tried;
}

class Id {
  constructor(public id) {}
}

const whole = (value) => [value, value];

describe.each([
  ['a number', whole((id) => id)],
  ['an object', whole((id) => ({ kind: 'user', id }))],
  ['a grid', whole((id) => ({ at: [id % 17, Math.floor(id / 17)] }))],
  ['an instance', whole((id) => new Id(id))],
  ['a date', whole((id) => new Date(id))],
  ['containing()', [(id) => containing({ id }), (id) => ({ id, name: 'Ada' })]],
  ["the runner's objectContaining", [(id) => expect.objectContaining({ id }), (id) => ({ id, name: 'Ada' })]],
])('patterns that differ in %s', (_, [expected, actual]) => {
  test.each([
    ['call', (db, first, second) => db.get(first, second)],
    ['chain', (db, first, second) => db.table(first, second).rows()],
  ])('are not all tried for each %s', (_, use) => {
    const [db, Tried] = [mock<any>(), counter()];
    const ids = [...Array(AMOUNT).keys()];
    for (const id of ids) when(() => use(db, any(Tried), expected(id))).thenReturn(id);
    expect(ids.map((id) => use(db, 0, actual(id)))).toEqual(ids);
    for (const id of ids) verify(() => use(db, any(Tried), expected(id)), once());
    expect(Tried.times).toBeGreaterThan(AMOUNT);
    expect(Tried.times).toBeLessThan(30 * AMOUNT);
  });
});

test('an expected object that changes later is still compared as it is at the call', () => {
  const db = mock<any>({ lenient: true });
  const keys = Array.from({ length: AMOUNT }, (_, id) => ({ id }));
  keys.forEach((key, index) => when(() => db.get(key)).thenReturn(index));
  keys[200].id = 7;
  expect([db.get({ id: 7 }), db.get({ id: 200 })]).toEqual([200, undefined]);
});

describe('negative checks beside calls from the set-up', () => {
  const db = mock<any>();
  const ids = [...Array(AMOUNT).keys()];
  beforeAll(() => ids.forEach((id) => db.get(0, id)));

  test('do not each try all of those', () => {
    const Tried = counter();
    for (const id of ids) verify(() => db.get(any(Tried), AMOUNT + id), never());
    expect(() => verify(() => db.get(any(Tried), 7), never())).toThrow();
    expect(Tried.times).toBeLessThan(30 * AMOUNT);
  });
});

// This comes last, since its equality tester stays for the rest of the file.
test('the members of a reordered Set are not all tried against each other', () => {
  const db = mock<any>();
  const ids = [...Array(AMOUNT).keys()];
  db.save(new Set(ids.map((id) => ({ id }))));
  let comparisons = 0;
  expect.addEqualityTesters([() => void comparisons++]);
  verify(() => db.save(new Set(ids.map((id) => ({ id })).reverse())));
  expect(comparisons).toBeGreaterThanOrEqual(AMOUNT);
  expect(comparisons).toBeLessThan(30 * AMOUNT);
});
