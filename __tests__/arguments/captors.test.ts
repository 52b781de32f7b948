import { describe, expect, test } from '@jest/globals';
import {
  any,
  anyOf,
  between,
  captor,
  checkMocks,
  containing,
  mock,
  mockFn,
  never,
  once,
  times,
  verify,
  verifyNoMoreInteractions,
  when,
} from 'mockwright';
import { failureOf, misuseOf, violationOf } from '../support/failures';
import { ada, bo, type Database, type Repo, type User } from '../support/shop';

describe('captors', () => {
  test('capture when their stub answers', () => {
    const repo = mock<Repo>();
    const name = captor<string>();
    when(() => repo.find(name.capture(), 1)).thenReturn([]);
    when(() => repo.find('hidden', 1)).thenReturn([]);
    repo.find('a', 1);
    repo.find('other limit', 2);
    repo.find('hidden', 1);
    repo.find('b', 1);
    expect([name.values, name.first, name.last]).toEqual([['a', 'b'], 'a', 'b']);
  });

  test('capture when their verification passes, each call once', () => {
    const repo = mock<Repo>();
    const user = captor<User>();
    repo.save(ada);
    repo.save(bo);
    failureOf(() => verify(() => repo.save(user.capture()), once()));
    expect(repo).not.toHaveInvocation((r) => r.save(user.capture()), once());
    expect(user.values).toEqual([]);
    verify(() => repo.save(user.capture()));
    expect(repo).toHaveInvocation('save', [user.capture()]);
    expect(user.values).toEqual([ada, bo]);
  });

  test('get the original object', () => {
    const repo = mock<Repo>();
    const [user, passed] = [captor<User>(), { ...ada }];
    repo.save(passed);
    passed.name = 'Changed';
    verify(() => repo.save(user.capture()));
    expect(user.last).toBe(passed);
  });

  test('filter by a matcher or a predicate', () => {
    const repo = mock<Repo>();
    const [small, even] = [captor<number>(), captor<number>()];
    [1, 2, 3, 4].forEach((id) => repo.get(id));
    verify(() => repo.get(small.capture(between(1, 3))), times(3));
    verify(() => repo.get(even.capture((id) => id % 2 === 0)), times(2));
    expect([small.values, even.values]).toEqual([
      [1, 2, 3],
      [2, 4],
    ]);
  });

  test('work inside values, combinations and chains, and keep nothing of a branch that failed', () => {
    const [db, put] = [mock<Database>(), mockFn()];
    const [table, value] = [captor<string>(), captor()];
    when(() => db.table(table.capture()).first()).thenReturn('row');
    db.table('users').first();
    put({ a: 1, b: 2 });
    put({ a: 3, b: 4 });
    verify(() => put(anyOf({ a: value.capture(), b: 0 }, { a: 1, b: value.capture() })));
    verify(() => put(containing({ a: value.capture(), b: 4 })));
    expect([table.values, value.values]).toEqual([['users'], [2, 3]]);
  });

  test('can stand in two places of one call', () => {
    const put = mockFn();
    const value = captor();
    put(1, 2);
    verify(() => put(value.capture(), value.capture()));
    expect(value.values).toEqual([1, 2]);
  });

  test('start empty, which first and last make clear', () => {
    const put = mockFn();
    const value = captor();
    put(undefined);
    verify(() => put(value.capture()));
    expect(value.last).toBeUndefined();
    checkMocks();
    expect(value.values).toEqual([]);
    expect(misuseOf(() => value.last)).toContain('captured nothing');
    expect(misuseOf(() => value.first)).toContain('captured nothing');
  });

  test('run onEach, whose error is a violation', () => {
    const repo = mock<Repo>();
    const id = captor<number>({ onEach: (value) => expect(value).toBeLessThan(5) });
    when(() => repo.has(id.capture())).thenPass();
    expect(repo.has(1)).toBe(true);
    expect(violationOf(() => repo.has(7))).toContain("A captor's onEach threw on: repo.has(7)");
  });

  test('keep nothing of a call whose later argument did not match', () => {
    const repo = mock<Repo>();
    const [stubbed, verified] = [captor(), captor()];
    when(() => repo.find(any(), 2)).thenReturn([]);
    when(() => repo.find(stubbed.capture(), 1)).thenReturn([]);
    repo.find('missed', 2);
    repo.find('hit', 1);
    verify(() => repo.find(verified.capture(), 1));
    expect([stubbed.values, verified.values]).toEqual([['hit'], ['hit']]);
  });

  test('keep nothing of an element or an alternative that did not match', () => {
    const put = mockFn();
    const [element, alternative] = [captor(), captor()];
    put([bo, ada]);
    verify(() => put(containing([{ name: element.capture(), id: 1 }])));
    verify(() => put(anyOf([alternative.capture(), bo], [any(), alternative.capture()])));
    expect([element.values, alternative.values]).toEqual([['Ada'], [ada]]);
  });

  test('capture nothing in a verification that finds no call, not even on the way', () => {
    const db = mock<Database>();
    const table = captor<string>();
    when(() => db.table(any()).first()).anyTimes();
    db.table('users');
    verify(() => db.table(table.capture()).first(), never());
    expect(table.values).toEqual([]);
    failureOf(() => verifyNoMoreInteractions(db));
  });
});

describe('captors', () => {
  test.each<[string, (item) => unknown, (items) => unknown]>([
    ['arrayContaining', (item) => expect.arrayContaining([item]), (items) => items],
    ['a Set', (item) => new Set([item, any()]), (items) => new Set(items)],
  ])('take only from a whole match inside %s', (_name, expected, actual) => {
    const [put, id] = [mockFn(), captor()];
    put(
      actual([
        { id: 1, ok: false },
        { id: 2, ok: true },
      ]),
    );
    verify(() => put(expected({ id: id.capture(), ok: true })));
    expect(id.values).toEqual([2]);
  });

  test.each([
    ['a', 'b'],
    ['a', 'a'],
  ])('tell the places of one call apart, from %s to %s', (from, to) => {
    const [move, place] = [mockFn(), captor()];
    move({ from, to });
    verify(() => move({ from: place.capture(), to: any() }));
    verify(() => move(containing({ to: place.capture() })));
    verify(() => move({ from: place.capture(), to: place.capture() }));
    expect([place.values, place.last]).toEqual([[from, to], to]);
  });
});
