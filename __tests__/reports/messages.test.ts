import { describe, expect, test } from '@jest/globals';
import {
  allOf,
  any,
  anyArgs,
  argThat,
  between,
  captor,
  containing,
  mock,
  mockFn,
  never,
  not,
  same,
  verify,
  when,
} from 'mockwright';
import { endFailure, failureOf, misuseOf } from '../support/failures';

class Point {
  x = 1;
}

function revokedProxy() {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

const cyclic = { name: 'loop', self: undefined as unknown };
cyclic.self = cyclic;
const hostile = new Proxy(
  {},
  {
    ownKeys: () => {
      throw new Error('trap');
    },
  },
);

test.each([
  ['null', null, 'null'],
  ['negative zero', -0, '-0'],
  ['a bigint', 5n, '5n'],
  ['a symbol', Symbol('id'), 'Symbol(id)'],
  ['a string with a line break', 'a\n"b"', '"a\\n\\"b\\""'],
  ['a long string', 'x'.repeat(1080), `"${'x'.repeat(76)}…"`],
  ['keys of all kinds', { a: [], 'b-c': {}, 1: 2, [Symbol('s')]: 3 }, '{ 1: 2, a: [], "b-c": {}, [s]: 3 }'],
  ['a long array', Array(12).fill(0), '[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, … 2 more]'],
  ['a deep value', [[[[[1]]]]], '[[[[[…]]]]]'],
  ['an instance', new Point(), 'Point { x: 1 }'],
  ['collections', new Map([[1, new Set(['a'])]]), 'Map { 1 => Set { "a" } }'],
  ['dates', [new Date(0), new Date(NaN)], '[Date(1970-01-01T00:00:00.000Z), Date(invalid)]'],
  ['an error', new TypeError('bad'), 'TypeError("bad")'],
  [
    'others that have no keys',
    [/a/g, Promise.resolve(), Math.max, new URL('http://a.test/')],
    '[/a/g, [Promise], [Function max], URL("http://a.test/")]',
  ],
  ['bytes', Buffer.from([1, 2]), 'Buffer [1, 2]'],
  ['a cycle', cyclic, '{ name: "loop", self: [Circular] }'],
  ['a revoked proxy', [revokedProxy()], '[[revoked proxy]]'],
  ['a proxy that throws', hostile, '[unprintable]'],
  ['a mock', mock({ name: 'repo' }), '[mock repo]'],
])('prints %s', (_name, value, printed) => {
  const put = mockFn();
  put(value);
  expect(failureOf(() => verify(put, never()))).toContain(`\n  put(${printed})`);
});

test('prints matchers as they were written', () => {
  const put = mockFn();
  const isEven = (n: number) => n % 2 === 0;
  const message = failureOf(() =>
    verify(() =>
      put(
        any(Date),
        not(same(1)),
        allOf(between(1, 2), argThat(isEven)),
        { a: containing('x') },
        captor().capture(),
        expect.any(String),
        anyArgs(),
      ),
    ),
  );
  expect(message).toContain(
    'put(any(Date), not(same(1)), allOf(between(1, 2), argThat(isEven)), { a: containing("x") }, capture(), Any<String>, anyArgs())',
  );
});

describe('differences', () => {
  const text = (middle) => `${'a'.repeat(100)}${middle}z`;

  test.each([
    [
      'a path',
      { a: [{ b: 1, same: 0 }] },
      { a: [{ b: 2, same: 0 }] },
      'argument 1.a[0].b: expected 1, received 2\n',
    ],
    ['a missing key', { a: 1 }, {}, 'argument 1.a: expected 1, received undefined\n'],
    ['an extra key', {}, { a: 1 }, 'argument 1.a: expected undefined, received 1\n'],
    ['a length', [1], [1, 2], 'argument 1.length: expected 1, received 2\n'],
    ['a matcher', { id: any(Number) }, { id: '1' }, 'argument 1.id: expected any(Number), received "1"\n'],
    [
      'a long string',
      text('b'),
      text('c'),
      `argument 1, from character 80: expected …"${'a'.repeat(20)}bz", received …"${'a'.repeat(20)}cz"\n`,
    ],
    ['a narrow space', '1 PM', '1\u202fPM', 'at index 1, expected U+0020, received U+202F.'],
    ['a character with no width', 'a', 'a\u200b', 'at index 1, expected the end, received U+200B.'],
    ['a byte', Uint8Array.of(1, 2), Uint8Array.of(1, 3), 'argument 1, byte 1: expected 2, received 3\n'],
    [
      'values that print alike',
      Promise.resolve(),
      Promise.resolve(),
      'expected [Promise] (Promise), received [Promise] (another Promise)\n',
    ],
    [
      'many keys',
      { ...[...'abcdefg'] },
      { ...[...'ABCDEFG'] },
      'argument 1[4]: expected "e", received "E"\n  … and more\n',
    ],
    ['a revoked proxy', { a: 1 }, revokedProxy(), 'expected { a: 1 }, received [revoked proxy]\n'],
    [
      'a revoked proxy inside',
      { a: {} },
      { a: revokedProxy() },
      'argument 1.a: expected {}, received [revoked proxy]\n',
    ],
    ['a cycle', { ...cyclic, name: 'other' }, cyclic, 'argument 1.name: expected "other", received "loop"\n'],
  ])('show %s', (_name, expected, actual, difference) => {
    const put = mockFn();
    put(actual);
    expect(`${failureOf(() => verify(() => put(expected)))}\n`).toContain(difference);
  });

  test('are those of the call that is closest, and the others are listed', () => {
    const put = mockFn();
    when(() => put('a', 1)).once();
    for (let n = 2; n < 9; n++) put('b', n);
    put('a', 2);
    expect(endFailure()).toMatch(
      /Closest call: put\("a", 2\)\n.*\n {2}argument 2: expected 1, received 2\n\nOther calls:(\n {2}put\("b".*){5}\n {2}… and 2 more$/,
    );
  });
});

test('a stub that comes after its call says so', () => {
  const put = mockFn();
  put(1);
  when(() => put(1)).once();
  expect(endFailure()).toContain('A matching call came before it was declared');
});

test('a stub of the wrong member lists what the mock got instead', () => {
  const repo = mock<{ get(): void; find(): void }>();
  when(() => repo.get()).once();
  repo.find();
  expect(endFailure()).toContain('What repo got instead:\n  repo.find()  (messages.test.ts:N)');
});

test('two values that are too deep to compare get a clear error', () => {
  const put = mockFn();
  const deep = () => Array.from({ length: 100_000 }).reduce((inner) => ({ inner }), {});
  const passed = deep();
  put(passed);
  verify(() => put(passed));
  const other = deep();
  // Each unused argument moves the place where the stack runs out.
  for (let unused = 0; unused < 40; unused++) {
    const check = () => Reflect.apply(() => verify(() => put(other), never()), undefined, new Array(unused));
    expect(misuseOf(check)).toContain('nested too deeply');
  }
});
