import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  any,
  anyArgs,
  argThat,
  containing,
  eq,
  inOrder,
  mockFn,
  never,
  same,
  spy,
  verify,
  verifyEventually,
  when,
} from 'mockwright';
import { failureOf, misuseOf, violationOf } from '../support/failures';
import { sampleCount } from '../support/runner';

class Command {
  constructor(readonly input: object) {}
}
class Put extends Command {}
class Del extends Command {}

class Money {
  #amount;
  constructor(amount) {
    this.#amount = amount;
  }
  add(amount) {
    this.#amount += amount;
  }
  get amount() {
    return this.#amount;
  }
}

class Queue {
  constructor(private items: number[]) {}
  *[Symbol.iterator]() {
    while (this.items.length > 0) yield this.items.shift();
  }
}

const coded = (code, options?) => Object.assign(new Error('failed', options), { code });
const request = (init = {}) => new Request('http://localhost/a', { method: 'POST', ...init });
const catchAll = () =>
  new Proxy({}, { get: (_target, key) => (typeof key === 'string' ? () => true : undefined) });
function* count() {
  yield 1;
}

/** A stub and a verification must agree. */
function matches(expected, actual) {
  const put = mockFn({ lenient: true });
  when(() => put(expected)).thenReturn(true);
  const isStubbed = put(actual) === true;
  if (isStubbed) verify(() => put(expected));
  else failureOf(() => verify(() => put(expected)));
  return isStubbed;
}

const PLACES = [
  (value) => [value, value],
  (value) => [{ a: [value] }, { a: [value] }],
  (value) => [new Map([['k', value]]), new Map([['k', value]])],
  (value) => [new Set([value]), new Set([value])],
  (value) => [eq(value), value],
  (value) => [expect.objectContaining({ a: expect.arrayContaining([value]) }), { a: [0, value], b: 1 }],
];

// Each row: what is expected, what matches it, and what does not.
test.each<[string, () => unknown, () => unknown, () => unknown]>([
  ['unrelated classes', () => new Put({ k: 1 }), () => new Put({ k: 1 }), () => new Del({ k: 1 })],
  ['a base class', () => new Command({ k: 1 }), () => new Put({ k: 1 }), () => new Put({ k: 2 })],
  ['a plain object', () => ({ input: {} }), () => new Put({}), () => new Put({ k: 1 })],
  ['private fields', () => new Money(1), () => new Money(1), () => new Money(2)],
  [
    'objects in private fields',
    () => new Money([1n, NaN]),
    () => new Money([1n, NaN]),
    () => new Money([2n, NaN]),
  ],
  ["an error's code", () => coded('ENOENT'), () => coded('ENOENT'), () => coded('EACCES')],
  ['what an error leaves unsaid', () => new Error('failed'), () => coded('ENOENT'), () => new Error('other')],
  ["an error's class", () => new TypeError('a'), () => new TypeError('a'), () => new Error('a')],
  [
    'a cause',
    () => coded(1, { cause: coded(2) }),
    () => coded(1, { cause: coded(2) }),
    () => coded(1, { cause: coded(3) }),
  ],
  [
    'aggregated errors',
    () => new AggregateError([coded(1)]),
    () => new AggregateError([coded(1)]),
    () => new AggregateError([coded(2)]),
  ],
  [
    'a DOMException',
    () => new DOMException('a', 'AbortError'),
    () => new DOMException('a', 'AbortError'),
    () => new DOMException('a', 'TimeoutError'),
  ],
  [
    "a file's name",
    () => new File(['a'], 'a.txt'),
    () => new File(['a'], 'a.txt'),
    () => new File(['a'], 'b.txt'),
  ],
  [
    "a file's given time",
    ...([1, 1, 2].map((lastModified) => () => new File([], 'a', { lastModified })) as never),
  ],
  [
    "a blob's type",
    () => new Blob([], { type: 'a/b' }),
    () => new Blob([], { type: 'a/b' }),
    () => new Blob([], { type: 'a/c' }),
  ],
  [
    "a request's headers",
    () => request({ headers: { a: '1' } }),
    () => request({ headers: { a: '1' } }),
    () => request({ headers: { a: '2' } }),
  ],
  [
    "a request's body",
    () => request({ body: 'a' }),
    () => request({ body: 'a' }),
    () => request({ body: 'b' }),
  ],
  [
    'a response',
    () => new Response(null),
    () => new Response(null),
    () => new Response(null, { status: 404 }),
  ],
  [
    'a URL',
    () => new URL('http://localhost/a'),
    () => new URL('http://localhost/a'),
    () => new URL('http://localhost/b'),
  ],
  [
    'search parameters',
    () => new URLSearchParams('a=1'),
    () => new URLSearchParams('a=1'),
    () => new URLSearchParams('a=2'),
  ],
  ['an event', () => new Event('a'), () => new Event('a'), () => new Event('b')],
  [
    'a signal',
    () => new AbortController().signal,
    () => new AbortController().signal,
    () => AbortSignal.abort(),
  ],
  [
    'a locale',
    () => new Intl.NumberFormat('en'),
    () => new Intl.NumberFormat('en'),
    () => new Intl.NumberFormat('de'),
  ],
  ['an invalid date', () => new Date(NaN), () => new Date(NaN), () => new Date(0)],
  [
    'a set with a matcher',
    () => new Set(['admin', any(String)]),
    () => new Set(['read', 'admin']),
    () => new Set(['read', 'write']),
  ],
  [
    'a set that needs a second try',
    () => new Set([any(), { a: 1 }]),
    () => new Set([{ a: 1 }, { a: 2 }]),
    () => new Set([{ a: 2 }, { a: 3 }]),
  ],
  ['a missing property', () => ({ id: any() }), () => ({}), () => ({ other: 1 })],
  ['the rest of an array', () => [1, ...anyArgs()], () => [1, 2, 3], () => [2, 1]],
  [
    'a part of a command',
    () => any(Put, { input: { k: 1 } }),
    () => new Put({ k: 1, n: 2 }),
    () => new Del({ k: 1 }),
  ],
  [
    'an instance as a part',
    () => containing({ c: new Put({ k: 1 }) }),
    () => ({ c: new Put({ k: 1, n: 2 }) }),
    () => ({ c: new Del({ k: 1 }) }),
  ],
  ['private fields as a part', () => containing(new Money(1)), () => new Money(1), () => new Money(2)],
])('%s', (_name, expected, like, unlike) => {
  for (const place of PLACES) {
    expect(matches(place(expected())[0], place(like())[1])).toBe(true);
    expect(matches(place(expected())[0], place(unlike())[1])).toBe(false);
  }
});

test.each([
  ['a generator', count],
  ['an iterator', () => [1].values()],
  ['a promise', () => Promise.resolve()],
  ['a WeakMap', () => new WeakMap()],
  ["another library's mock", catchAll],
])('%s equals only itself', (_name, make) => {
  const value = make();
  for (const place of PLACES) {
    expect(matches(...(place(value) as [unknown, unknown]))).toBe(true);
    expect(matches(place(value)[0], place(make())[1])).toBe(false);
    expect(matches(place('text')[0], place(value)[1])).toBe(false);
  }
});

test('no comparison uses up what it is given', () => {
  const collect = spy((items) => [...items], { lenient: true });
  const shared = (iterator) => ({ __proto__: { [Symbol.iterator]: () => iterator } });
  when(() => collect(count())).thenReturn([]);
  when(() => collect(shared(count()))).thenReturn([]);
  when(() => collect(new Queue([1]))).thenCallOriginal();
  expect([collect(count()), collect(shared(count())), collect(new Queue([1]))]).toEqual([[1], [1], [1]]);
});

test("the runner's own matchers stay as they are", () => {
  expect(new Put({})).toEqual(new Del({}));
});

test('containing gives the clear error on deep nesting', () => {
  const deep = () => Array.from({ length: 100_000 }).reduce((inner) => ({ inner }), {});
  const put = mockFn();
  put(deep());
  expect(misuseOf(() => verify(() => put(containing(deep() as object))))).toContain('nested too deeply');
});

describe('what changes after the call', () => {
  test.each<[string, () => object, (value) => unknown]>([
    ['an instance', () => new Put({ k: 1 }), (put) => put.input.k++],
    ['a private field', () => new Money(1), (money) => money.add(1)],
    ['a Buffer', () => Buffer.from('abc'), (buffer) => buffer.fill(0)],
    ['a typed array', () => new Float64Array([1]), (array) => array[0]++],
    ['an ArrayBuffer', () => new ArrayBuffer(1), (buffer) => new Uint8Array(buffer).fill(1)],
    ['an error', () => coded(1), (error) => error.code++],
    ['a URL', () => new URL('http://localhost/'), (url) => url.searchParams.set('page', '2')],
    ['headers', () => new Headers(), (headers) => headers.set('a', '1')],
  ])('%s is judged as it was', (_name, make, change) => {
    const [put, passed, later] = [mockFn(), make(), make()];
    put({ passed });
    [passed, later].forEach(change);
    verify(() => put({ passed: make() }));
    verify(() => put({ passed: later }), never());
    verify(() => put({ passed: same(passed) }));
  });

  test('a predicate can use the methods of a changed instance', () => {
    const [put, money] = [mockFn(), new Money(1)];
    put(money);
    money.add(1);
    verify(() => put(argThat((given: Money) => given instanceof Money && given.amount > 0)));
  });
});

describe('closures inside arguments', () => {
  const command = (key) => Object.assign(new Put({ key }), { stack: { resolve: () => key } });

  test('a failure says so, and names the matcher', () => {
    const send = mockFn();
    send(command('a'));
    expect(failureOf(() => verify(() => send(command('a'))))).toMatch(
      /a function with the same code.*any\(Class, part\)/,
    );
    verify(() => send(any(Put, { input: { key: 'a' } })));
  });

  test('a never() that passes for that reason alone is refused', async () => {
    const send = mockFn();
    send(command('a'));
    verify(() => send(command('b')), never());
    for (const check of [
      () => verify(() => send(command('a')), never()),
      () => expect(send).not.toHaveInvocation((s) => s(command('a'))),
      () => inOrder(send).verify(() => send(command('a')), never()),
    ])
      expect(misuseOf(check)).toContain('the same code');
    await expect(verifyEventually(() => send(command('a')), { count: never(), timeout: 1 })).rejects.toThrow(
      'the same code',
    );
    when(() => send(command('a'))).never();
    expect(violationOf(() => send(command('a')))).toContain('the same code');
  });

  test('so is one whose argument is itself a closure, as a thunk is', () => {
    const [off, handler] = [mockFn(), () => () => 1];
    off(handler());
    expect(misuseOf(() => verify(() => off(handler()), never()))).toContain('the same code');
    verify(() => off(same(handler())), never());
  });
});

describe('on generated values', () => {
  const anything = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    withNullPrototype: true,
    withBoxedValues: true,
    withSparseArray: true,
    maxDepth: 3,
    maxKeys: 3,
  });
  const check = (property) => fc.assert(property, { seed: 20261221, numRuns: sampleCount(300) });

  test('a value equals itself and its twin', () => {
    check(
      fc.property(fc.clone(anything, 2), ([value, twin]) => matches(value, value) && matches(value, twin)),
    );
  });

  test('a verdict is the same when repeated or turned round, and changes neither side', () => {
    check(
      fc.property(anything, anything, (a, b) => {
        const before = fc.stringify([a, b]);
        const verdict = matches(a, b);
        expect([matches(a, b), matches(b, a), fc.stringify([a, b])]).toEqual([verdict, verdict, before]);
      }),
    );
  });

  test('on JSON it agrees with the runner', () => {
    const json = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom(0, 'a', null, undefined),
        fc.array(tie('value'), { maxLength: 1 }),
        fc.record({ a: tie('value') }, { requiredKeys: [] }),
      ),
    })).value;
    check(fc.property(json, json, (a, b) => void (matches(a, b) ? expect(a) : expect(a).not).toEqual(b)));
  });
});
