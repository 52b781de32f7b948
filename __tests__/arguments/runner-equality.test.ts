import assert from 'node:assert';
import { createPublicKey, generateKeyPairSync } from 'node:crypto';
import { Readable, Writable } from 'node:stream';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { any, captor, mock, mockFn, verify, VerificationError } from 'mockwright';
import { misuseOf } from '../support/failures';
import { sampleCount } from '../support/runner';

function passes(check: () => void) {
  try {
    check();
    return true;
  } catch {
    return false;
  }
}

/** `change` runs between the call and its verification. */
function matches(expected: unknown, actual: unknown, change = () => {}) {
  const fn = mockFn();
  fn(actual);
  change();
  try {
    verify(() => fn(expected));
    return true;
  } catch (error) {
    if (error instanceof VerificationError) return false;
    throw error;
  }
}

class List extends Array<unknown> {}
class Registry extends Map<unknown, unknown> {}
class Tags extends Set<unknown> {}
class Day extends Date {}
class Link extends URL {}

const hidden = new WeakMap<object, unknown[]>();
class Hiding {
  constructor(item: unknown) {
    hidden.set(this, [item]);
  }
  *[Symbol.iterator]() {
    yield* hidden.get(this)!;
  }
}
class AlsoHiding extends Hiding {}

class Unlisted {
  declare items: unknown[];
  constructor(item: unknown) {
    Object.defineProperty(this, 'items', { value: [item] });
  }
  *[Symbol.iterator]() {
    yield* this.items;
  }
}

/** Each family holds kinds that are easily taken for each other. */
const FAMILIES: ((n: number) => object)[][] = [
  [(n) => ({ n }), (n) => [n], (n) => Object.assign(Object.create(null), { n })],
  [(n) => List.from([n]), (n) => List.from([n, undefined])],
  [(n) => new Map([[n, 1]]), (n) => new Registry([[n, 1]]), (n) => new Map([[{}, n]])],
  [(n) => new Set([n]), (n) => new Tags([n]), (n) => new Set([{ n }])],
  [
    (n) => new Date(n),
    (n) => new Day(n),
    (n) => new RegExp(`${n}`),
    (n) => Object(n),
    (n) => Object(BigInt(n)),
  ],
  [
    (n) => Uint8Array.of(n),
    (n) => Int8Array.of(n),
    (n) => Uint8Array.of(n).buffer,
    (n) => Float64Array.of(n),
  ],
  [(n) => new URL(`a:${n}`), (n) => new Link(`a:${n}`), (n) => new URLSearchParams({ n: `${n}` })],
  [(n) => new Hiding(n), (n) => new AlsoHiding(n), (n) => new Unlisted(n)],
];
const EXTRAS = [{}, {}, { extra: 1 }, { extra: 2 }, { extra: [] }, { extra: undefined }];

const recipe = fc.record({ kind: fc.nat(4), n: fc.nat(1), extra: fc.nat(EXTRAS.length - 1) });
const WRAPPERS = [
  (value) => value,
  (value) => ({ value }),
  (value) => [value],
  (value) => new Map([[1, value]]),
];

test("what the runner's toEqual tells apart never matches, and a value matches its twin", () => {
  fc.assert(
    fc.property(
      fc.constantFrom(...FAMILIES),
      fc.constantFrom(...WRAPPERS),
      recipe,
      recipe,
      (family, wrap, a, b) => {
        const make = ({ kind, n, extra }) =>
          wrap(Object.assign(family[kind % family.length](n), EXTRAS[extra]));
        expect(matches(make(a), make(a))).toBe(true);
        if (!passes(() => expect(make(b)).toEqual(make(a)))) expect(matches(make(a), make(b))).toBe(false);
      },
    ),
    { seed: 1, numRuns: sampleCount(500) },
  );
});

test('a polyfill of Temporal is compared by its text', () => {
  const days = new WeakMap<object, string>();
  class PlainDate {
    constructor(day: string) {
      days.set(this, day);
    }
    toString() {
      return days.get(this);
    }
  }
  Object.defineProperty(PlainDate.prototype, Symbol.toStringTag, { value: 'Temporal.PlainDate' });

  expect(matches(new PlainDate('2020-01-01'), new PlainDate('2020-01-01'))).toBe(true);
  expect(matches(new PlainDate('2020-01-01'), new PlainDate('2020-01-02'))).toBe(false);
});

test.each([Readable, Writable])('a stream matches only itself', (Stream) => {
  const stream = new Stream();
  expect([matches(stream, stream), matches(new Stream(), stream)]).toEqual([true, false]);
});

test('a key that has no JSON form is compared', () => {
  const [a, b] = [1, 2].map(
    () => generateKeyPairSync('dsa', { modulusLength: 1024, divisorLength: 160 }).publicKey,
  );
  const twin = createPublicKey(a.export({ type: 'spki', format: 'pem' }));
  expect([matches(a, twin), matches(a, b)]).toEqual([true, false]);
});

test.each([Date, Map, Set, URL])(
  'an object that only inherits from a built-in matches only itself',
  ({ prototype }) => {
    const fake = Object.create(prototype);
    expect([matches(fake, fake), matches(fake, Object.create(prototype))]).toEqual([true, false]);
  },
);

describe('a subclass that changes after the call is judged as it was', () => {
  test.each<[string, () => object, (value) => unknown]>([
    ['Array', () => new List(), (list) => list.push(1)],
    ['Map', () => new Registry(), (map) => map.set(1, 1)],
    ['Set', () => Object.assign(new Tags(), { label: 'a' }), (set) => set.add(1)],
    ["a Map's own property", () => Object.assign(new Map(), { label: 'a' }), (map) => (map.label = 'b')],
  ])('%s', (_name, make, change) => {
    const [changed, first, second] = [make(), make(), make()];
    change(changed);
    expect(matches(make(), first, () => void change(first))).toBe(true);
    expect(matches(changed, second, () => void change(second))).toBe(false);
  });
});

describe('comparisons that take no tester', () => {
  test.each([
    ['nothing', () => mock<object>()],
    ['a class', () => mock(Hiding)],
    ['equal data', () => mock<{ id: number }>({ values: { id: 1 } })],
  ])('tell apart two mocks that have %s', (_name, make) => {
    const [a, b] = [make(), make()];
    expect(passes(() => assert.deepStrictEqual([a], [a]))).toBe(true);
    expect(passes(() => assert.deepStrictEqual([a], [b]))).toBe(false);
    expect(Reflect.ownKeys({ ...a })).toEqual(Object.keys(a));
  });
});

test('a matcher or a captor that is spread into arguments is refused', () => {
  const fn = mockFn();
  for (const spread of [any(), captor().capture(), captor()])
    expect(misuseOf(() => verify(() => fn(...spread)))).toContain('was spread, but it stands for one value');
});
