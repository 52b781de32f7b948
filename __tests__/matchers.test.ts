import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from '@jest/globals';
import {
  allOf,
  any,
  anyArgs,
  anyOf,
  argThat,
  between,
  captor,
  checkMocks,
  containing,
  endsWith,
  eq,
  invocationsOf,
  matching,
  mock,
  mockFn,
  never,
  not,
  once,
  same,
  startsWith,
  times,
  verify,
  verifyNoMoreInteractions,
  when,
} from 'mockwright';
import { errorOf, failureOf, misuseOf, violationOf } from './support/failures';
import { ada, bo, type Database, type Repo, type User } from './support/shop';

class Money {
  constructor(public cents: number) {}
}

const bytes = (...values) => Uint8Array.from(values);
const promise = Promise.resolve();
const shared = mock();
const ring = (name) => {
  const node = { name, next: {} };
  return (node.next = node);
};
const nodeError = errorOf(() => readFileSync(''));

/** A name, what is expected, values that match it, and values that do not. */
const cases = [
  ['any()', any(), [1, null, undefined, {}], []],
  ['any(Number)', any(Number), [0, NaN], ['1', 1n, undefined]],
  ['any(String)', any(String), [''], [1, null]],
  ['any(Boolean)', any(Boolean), [false], [0]],
  ['any(BigInt)', any(BigInt), [1n], [1]],
  ['any(Symbol)', any(Symbol), [Symbol()], ['']],
  ['any(Function)', any(Function), [() => 1, readFileSync], [{}]],
  ['any(Object)', any(Object), [{}, [], Object.create(null)], [null, 1, () => 1]],
  ['any(Array)', any(Array), [[], process.argv], [{}]],
  ['any(Date)', any(Date), [new Date()], [0, {}]],
  ['any(Error)', any(Error), [new TypeError(), nodeError], [{ message: '' }]],
  ['any(Map)', any(Map), [new Map(), runInNewContext('new Map()')], [new Set(), new (class Map {})()]],
  ['any(Money)', any(Money), [new Money(1)], [{ cents: 1 }, new (class Money {})()]],
  ['argThat', argThat((n: number) => n > 1), [2], [1]],
  ["argThat of a runner's matcher", argThat(expect.stringContaining('a')), ['bar'], ['foo']],
  ['eq', eq({ id: 1 }), [{ id: 1 }, { id: 1, more: undefined }], [{ id: 2 }, { id: 1, more: 1 }]],
  ['same', same(ada), [ada], [{ ...ada }]],
  ['containing a substring', containing('ell'), ['hello'], ['help', ['ell'], 5]],
  ['containing elements', containing([2, any(String)]), [['a', 1, 2]], [[2], ['a'], '2a', null]],
  [
    'containing properties',
    containing({ a: { b: 1 } }),
    [{ a: { b: 1, c: 2 }, d: 3 }],
    [{ a: { b: 2 } }, { a: null }, {}, undefined],
  ],
  [
    'containing objects in an array',
    containing({ rows: [{ id: 1 }] }),
    [{ rows: [bo, ada] }],
    [{ rows: [bo] }, { rows: ada }],
  ],
  ['containing several properties', containing({ a: 1, b: 2 }), [{ a: 1, b: 2 }], [{ a: 1 }, { a: 0, b: 2 }]],
  ['containing a mock', containing({ repo: shared }), [{ repo: shared }], [{ repo: {} }, { repo: mock() }]],
  ['containing a matcher', containing(expect.objectContaining({ id: 1 })), [ada], [bo]],
  ['containing a cycle', containing(ring('a')), [ring('a')], [{ name: 'a', next: ring('b') }]],
  ['containing a part of a cycle', containing({ next: { name: 'a' } }), [ring('a')], [ring('b')]],
  ['containing an empty array', containing({ rows: [] }), [{ rows: [] }], [{ rows: [1] }]],
  ['containing a date', containing({ at: new Date(1) }), [{ at: new Date(1) }], [{ at: new Date(2) }]],
  ['containing, of an instance', containing({ message: 'x' }), [new Error('x')], [new Error('y')]],
  ['startsWith', startsWith('ab'), ['abc'], ['cab', ['ab']]],
  ['endsWith', endsWith('bc'), ['abc'], ['bca', null]],
  ['matching', matching(/\d/g), ['a1', 'a1', '1'], ['a', 1]],
  ['between numbers', between(1, 3), [1, 2.5, 3, 2n], [0, 4, '2', NaN, null, true]],
  ['between equal ends', between(1, 1), [1], [2]],
  ['between dates', between(new Date(1), new Date(3)), [new Date(3)], [new Date(4), 2]],
  ['between strings', between('b', 'd'), ['c'], ['e', ['c']]],
  ['not', not(any(Number)), ['1'], [1]],
  ['allOf', allOf(startsWith('a'), endsWith('z')), ['abz'], ['ab', 'bz']],
  ['anyOf', anyOf(1, between(5, 6)), [1, 5], [2]],
  [
    'matchers inside values',
    { list: [any(Number), 'x'] },
    [{ list: [1, 'x'] }],
    [{ list: ['1', 'x'] }, { list: [1] }],
  ],
  ["the runner's matchers", expect.objectContaining({ id: any(Number) }), [ada], [{ id: '1' }]],
] as [string, unknown, unknown[], unknown[]][];

const equalities = [
  ['primitives', 0, [0], [-0, '0', false, undefined]],
  ['maps', new Map([[1, { a: 1 }]]), [new Map([[1, { a: 1 }]])], [new Map([[1, { a: 2 }]]), new Map()]],
  ['sets', new Set([1, 2]), [new Set([2, 1])], [new Set([1])]],
  ['errors', new Error('a'), [new Error('a')], [new Error('b')]],
  ['an empty object', {}, [{}], [promise, mock()]],
  ['promises', promise, [promise], [Promise.resolve(), {}]],
  [
    'array buffers',
    bytes(1, 2).buffer,
    [bytes(1, 2).buffer],
    [bytes(1, 3).buffer, bytes(1).buffer, bytes(1, 2)],
  ],
  [
    'data views',
    new DataView(bytes(1, 2).buffer, 1),
    [new DataView(bytes(2).buffer)],
    [new DataView(bytes(1).buffer)],
  ],
  [
    'buffers inside values',
    { data: Buffer.from('ab') },
    [{ data: Buffer.from('ab') }],
    [{ data: Buffer.from('ac') }],
  ],
] as typeof cases;

describe.each([...cases, ...equalities])('%s', (_name, expected, matches, misses) => {
  test('in a stub', () => {
    const put = mockFn();
    when(() => put(expected)).thenReturn('hit');
    expect([...matches, ...misses].map((value) => put(value))).toEqual([
      ...matches.map(() => 'hit'),
      ...misses.map(() => undefined),
    ]);
  });

  test('in a verification', () => {
    const put = mockFn();
    misses.forEach((value) => put(value));
    expect(failureOf(() => verify(() => put(expected)))).toMatch(
      /received (none|\d+ calls? with other arguments)/,
    );
    matches.forEach((value) => put(value));
    verify(() => put(expected), times(matches.length));
  });
});

test.each(cases)('%s works in toEqual', (_name, expected, matches, misses) => {
  for (const value of matches) expect(value).toEqual(expected);
  for (const value of misses) expect([value]).not.toEqual([expected]);
});

describe('the number of arguments', () => {
  test('a trailing undefined equals an omitted argument, and any other extra one is a mismatch', () => {
    const put = mockFn();
    put(1, undefined);
    put(2);
    put(3, null);
    verify(() => put(1));
    verify(() => put(2, undefined));
    verify(() => put(3), never());
    verify(() => put(2, 0), never());
  });

  test('anyArgs takes all that remain, none included', () => {
    const put = mockFn();
    put('a');
    put('a', 1, 2);
    put('b', 1);
    verify(() => put('a', anyArgs()), times(2));
    verify(() => put('a', ...anyArgs()), times(2));
    verify(() => put(anyArgs()), times(3));
  });
});

describe('arguments are judged as they were at the call', () => {
  test.each([
    ['an object', () => ({ a: { b: 1 } }), (value) => value.a.b++],
    ['an added key', () => ({}), (value) => (value.a = 1)],
    ['an array', () => [1, [2]], (value) => value[1].push(3)],
    ['a map', () => new Map([['a', { n: 1 }]]), (value) => value.get('a').n++],
    ['a set', () => new Set([1]), (value) => value.add(2)],
    ['a date', () => new Date(1), (value) => value.setTime(2)],
  ])('%s', (_name, create, change) => {
    const put = mockFn();
    const [passed, changed] = [create(), create()];
    put(passed);
    change(passed);
    change(changed);
    verify(() => put(create()));
    verify(() => put(changed), never());
    verify(() => put(passed));
    verify(() => put(same(passed)));
    expect(invocationsOf(put)[0].args).toEqual([create()]);
  });

  test('a cyclic argument is copied with its cycle', () => {
    const put = mockFn();
    const node = { n: 1, self: undefined };
    node.self = node;
    put(node);
    node.n = 2;
    verify(() => put(argThat((seen: typeof node) => seen.self.self.n === 1)));
  });

  test('an instance is too, but what exceeds 1,000 values is kept by reference', () => {
    const put = mockFn();
    const [money, long, fitting] = [new Money(1), Array(1001).fill(0), Array(1000).fill(0)];
    [money, long, fitting].forEach((value) => put(value));
    money.cents = long[0] = fitting[0] = 2;
    verify(() => put(new Money(1)));
    verify(() => put(containing([2])), once());
  });

  test('answers get the original', () => {
    const put = mockFn();
    when(() => put(any())).thenCall((value) => value);
    expect(put(ada)).toBe(ada);
  });

  test('a Date of another realm, and an array with holes, keep their state', () => {
    const put = mockFn();
    const [date, list] = [runInNewContext('new Date(1)'), new Array(2)];
    put(date, list);
    date.setTime(2);
    list.length = 3;
    verify(() => put(new Date(1), new Array(2)));
    verify(() => put(new Date(2), any()), never());
    expect(invocationsOf(put)[0].args[1]).toHaveLength(2);
  });

  test('a getter stays a getter in the copy, and a hidden property stays hidden', () => {
    const put = mockFn();
    const value = {
      n: 1,
      get fixed() {
        return 5;
      },
    };
    Object.defineProperty(value, Symbol('hidden'), { value: 1 });
    put(value);
    value.n = 2;
    verify(() => put({ n: 1, fixed: 5 }));
    verify(() => put({ n: 1, fixed: 6 }), never());
  });

  test('a mock inside a changed argument is still that mock', () => {
    const [put, repo] = [mockFn(), mock<Repo>()];
    const value = { n: 1, repo };
    put(value);
    value.n = 2;
    verify(() => put({ n: 1, repo }));
    verify(() => put({ n: 1, repo: {} }), never());
  });
});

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
