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
  containing,
  endsWith,
  eq,
  matching,
  mock,
  mockFn,
  never,
  not,
  same,
  startsWith,
  times,
  verify,
  when,
} from 'mockwright';
import { errorOf, failureOf } from '../support/failures';
import { ada, bo, type Repo } from '../support/shop';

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
    expect(() => verify(() => put(3))).toThrow('Expected at least 1 call');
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

describe('equality and arity', () => {
  test('equal options objects match in a stub and in a verification', () => {
    const repo = mock<Repo>();
    const options = () => ({ sort: ['name'], page: { size: 10 } });
    when(() => repo.put(options())).thenReturn('hit');
    expect(repo.put(options())).toBe('hit');
    verify(() => repo.put(options()));
  });

  test('one promise does not match another', () => {
    const repo = mock<Repo>();
    repo.put({ ready: Promise.resolve(1) });
    verify(() => repo.put({ ready: Promise.resolve(1) }), never());
  });

  test('two any() match a call that omits the second argument', () => {
    const repo = mock<Repo>();
    when(() => repo.find(any(), any())).thenReturn([ada]);
    expect(repo.find('Ada')).toEqual([ada]);
  });
});
