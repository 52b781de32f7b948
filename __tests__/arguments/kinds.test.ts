// Copying, comparing and printing read one description of each kind of value, so they must agree on all of them.
import { createSecretKey } from 'node:crypto';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { checkMocks, invocationsOf, mockFn, never, verify } from 'mockwright';
import { failureOf } from '../support/failures';
import { sampleCount, tools } from '../support/runner';

class Box {
  constructor(public value) {}
}
class Secret {
  // eslint-disable-next-line no-unused-private-class-members -- only the library reads it
  #value;
  constructor(value) {
    this.#value = value;
  }
  set(value) {
    this.#value = value;
  }
}
class Channel extends EventTarget {
  value;
}
class Table extends Map {
  value;
}

const assign = (holder, value) => void (holder.value = value);
const withValue = (make) => [(value) => Object.assign(make(), { value }), assign];
const post = (body, headers = {}) => new Request('http://localhost/', { method: 'POST', body, headers });
const appended = (list, value) => (list.set('a', value), list);
const setting = (make) => [(n) => appended(make(), `${n}`), (list, n) => list.set('a', `${n}`)];

/** Each makes a value from a number, and changes one to that of another number if it can be changed. */
const LEAVES = {
  date: [(n) => new Date(n), (date, n) => date.setTime(n)],
  regExp: [(n) => new RegExp(`a${n}`)],
  url: [(n) => new URL(`http://localhost/${n}`), (url, n) => (url.pathname = `/${n}`)],
  headers: setting(() => new Headers()),
  search: setting(() => new URLSearchParams()),
  form: setting(() => new FormData()),
  buffer: [(n) => Buffer.from([n]), (buffer, n) => (buffer[0] = n)],
  floats: [(n) => new Float64Array([n]), (floats, n) => (floats[0] = n)],
  arrayBuffer: [(n) => new Uint8Array([n]).buffer, (buffer, n) => (new Uint8Array(buffer)[0] = n)],
  boxed: [(n) => Object(n)],
  file: [(n) => new File(['a'], `${n}.txt`)],
  request: [(n) => post('a', { a: `${n}` }), (request, n) => request.headers.set('a', `${n}`)],
  requestWithForm: [(n) => post(appended(new FormData(), `${n}`))],
  response: [(n) => new Response(null, { status: 200 + n })],
  key: [(n) => createSecretKey(Buffer.from([n]))],
  locale: [(n) => new Intl.NumberFormat('en', { maximumFractionDigits: n })],
  domException: [(n) => new DOMException(`${n}`)],
};

/** The same for the kinds that hold any value. */
const HOLDERS = {
  plain: withValue(() => ({})),
  array: [(value) => [value], (array, value) => (array[0] = value)],
  instance: [(value) => new Box(value), assign],
  privateField: [(value) => new Secret(value), (secret, value) => secret.set(value)],
  error: withValue(() => new Error('same')),
  cause: [(cause) => new Error('same', { cause }), (error, cause) => (error.cause = cause)],
  map: [(value) => new Map([['a', value]]), (map, value) => map.set('a', value)],
  mapKey: [(key) => new Map([[key, 1]]), (map, key) => (map.clear(), map.set(key, 1))],
  set: [(value) => new Set([value]), (set, value) => (set.clear(), set.add(value))],
  subclassOfMap: withValue(() => new Table()),
  subclassOfEventTarget: withValue(() => new Channel()),
  event: [
    (value) => new CustomEvent('a', { detail: { value } }),
    (event, value) => assign(event.detail, value),
  ],
};

const KINDS = { ...LEAVES, ...HOLDERS, number: [(n) => n] };
const nesting = fc
  .tuple(
    fc.array(fc.constantFrom(...Object.keys(HOLDERS)), { maxLength: 3 }),
    fc.constantFrom('number', ...Object.keys(LEAVES)),
  )
  .map(([holders, leaf]) => [...holders, leaf]);

/** The value at each level, outermost first. */
const build = (names: string[], n) =>
  names.reduceRight((inner, name) => [KINDS[name][0](inner[0]), ...inner], [n]);

function forAllKinds(property) {
  const examples = Object.keys(KINDS).map((name) => [[name], 0]);
  fc.assert(
    fc.property(nesting, fc.nat(3), (names, level) => {
      property(names, level % names.length, mockFn({ name: 'put' }));
      checkMocks();
    }),
    { seed: 20261225, numRuns: examples.length + sampleCount(300), examples: examples as never },
  );
}

describe('for every kind of value, at any depth', () => {
  test('what the log has kept equals the original, and a later change does not reach it', () => {
    forAllKinds((names, level, put) => {
      const values = build(names, 1);
      put(values[0]);
      const change = KINDS[names[level]][1];
      change?.(values[level], build(names, 2)[level + 1]);
      const [before, after] = [build(names, 1)[0], build(names, 2)[0]];
      verify(() => put(before));
      verify(() => put(after), never());
    });
  });

  test('two unequal values get a report that shows a difference', () => {
    forAllKinds((names, _level, put) => {
      put(build(names, 1)[0]);
      const expected = build(names, 2)[0];
      const report = failureOf(() => verify(() => put(expected)));
      const [, wanted, received] = /argument 1.*?:\s+expected (.*?)(?:,|\n +) ?received (.*)/.exec(report)!;
      expect(report).toMatch(/argument 1[^]*2/);
      expect(wanted).not.toBe(received);
    });
  });
});

test('headers and private fields are printed', () => {
  const put = mockFn({ name: 'put' });
  put(new Headers({ a: '1' }), new Secret(1));
  expect(failureOf(() => verify(put, never()))).toContain(
    'put(Headers { "a" => "1" }, Secret { #value: 1 })',
  );
});

test('the test gets a signal itself, also after it has been aborted', () => {
  const [put, controller] = [mockFn(), new AbortController()];
  put(controller.signal);
  controller.abort();
  expect(invocationsOf(put)[0].args[0]).toBe(controller.signal);
});

test('a part that many paths lead to is compared once', () => {
  let reads = 0;
  const leaf = () => Object.defineProperty({}, 'value', { get: () => ++reads && 1, enumerable: true });
  const shared = () => Array.from({ length: 40 }).reduce((inner) => ({ left: inner, right: inner }), leaf());
  const [put, expected] = [mockFn(), shared()];
  put(shared());
  verify(() => put(expected));
  expect(reads).toBeLessThan(500);
});

test('new files are equal under a fake clock', () => {
  tools.useFakeTimers({ now: 0 });
  try {
    const put = mockFn();
    put(new File(['a'], 'a.txt'));
    // A real millisecond passes.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3);
    verify(() => put(new File(['a'], 'a.txt')));
  } finally {
    tools.useRealTimers();
  }
});
