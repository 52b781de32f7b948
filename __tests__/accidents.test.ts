// Checks that once could not fail, and stubs that could be bypassed.
import { promisify } from 'node:util';
import * as runner from '@jest/globals';
import {
  any,
  anyArgs,
  captor,
  checkMocks,
  containing,
  mock,
  mockFn,
  never,
  not,
  once,
  record,
  spy,
  startsWith,
  verify,
  verifyNoMoreInteractions,
  when,
} from 'mockwright';
import { failureOf, isVitest, matcherFailureOf, misuseOf, violationOf } from './support/failures';
import type { Database, Repo } from './support/shop';

const { describe, expect, test } = runner;
const tools = isVitest ? runner.vi : runner.jest;

test.each<[string, () => unknown, string]>([
  ['in a template', () => `/users/${any(String)}`, 'turned into text'],
  ['joined', () => ({ url: ['users', any()].join('/') }), 'turned into text'],
  ['as JSON', () => JSON.stringify({ id: any() }), 'turned into text'],
  ['in arithmetic', () => any(Number) * 2, 'turned into text'],
  ['inside another', () => startsWith(`a${any()}`), 'turned into text'],
  ['uncalled', () => any, 'Write any('],
  ['uncalled inside', () => containing({ id: [any] }), 'Write any('],
  ['uncalled under not', () => not(anyArgs), 'Write anyArgs('],
  ["the runner's, uncalled", () => expect.anything, 'without being called'],
  ['a captor', () => captor(), 'captor.capture()'],
  ['an uncalled capture', () => captor().capture, 'Write capture('],
  ['spread', () => ({ ...containing({ a: 1 }), b: 2 }), 'spread'],
  ["the runner's, spread", () => ({ ...expect.objectContaining({}) }), 'spread'],
  ['a count', () => once(), 'goes after the callback'],
])('a matcher %s is refused', (_name, argument, advice) => {
  const repo = mock<Repo>();
  expect(misuseOf(() => verify(() => repo.put(argument()), never()))).toContain(advice);
  expect(misuseOf(() => expect(repo).not.toHaveInvocation('put', [argument()]))).toContain(advice);
});

test('a dotted name is a path', () => {
  const db = mock<Database>();
  db.users.find('Ada');
  expect(db).toHaveInvocation('users.find', ['Ada']);
  expect(db).not.toHaveInvocation('users.save');
  expect(matcherFailureOf(() => expect(db).not.toHaveInvocation('users.find'))).toContain('Expected no call');
  expect(misuseOf(() => expect(db).not.toHaveInvocation('table().first'))).toContain('takes a name');
});

test.each(['before', 'after'])('an action with never() holds %s a wider one', (place) => {
  const repo = mock<Repo>();
  record((action) => {
    if (place === 'after') action(repo.get).anyTimes();
    action(() => repo.get(1)).never();
    action(repo.get).anyTimes();
  });
  repo.get(2);
  expect(violationOf(() => repo.get(1))).toContain('Forbidden call: repo.get(1)');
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

describe('spies', () => {
  test('do not bring fake timers back', () => {
    const real = setTimeout;
    tools.useFakeTimers();
    spy(globalThis);
    tools.useRealTimers();
    checkMocks();
    expect(setTimeout).toBe(real);
  });

  test('leave what has been redefined or deleted', () => {
    const job = spy({ a: () => 1, b: () => 1 });
    Object.defineProperty(job, 'a', { value: 2 });
    delete job.b;
    checkMocks();
    expect(job).toEqual({ a: 2 });
  });

  test('are not bypassed by promisify', async () => {
    const read = (name, done) => done(null, `real ${name}`);
    Object.defineProperty(read, promisify.custom, { value: async (name) => `custom ${name}` });
    const files = spy({ read });
    when(() => files.read('a', any())).thenCall((_name, done) => done(null, 'stubbed'));
    const promised = promisify(files.read);
    expect([await promised('a'), await promised('b')]).toEqual(['stubbed', 'custom b']);
    verify(() => files.read('b', any()));
  });

  test('log the assignment of a function, and keep it', () => {
    const [job, other] = [spy({ onDone: () => 'old' }), () => 'new'];
    const old = job.onDone;
    job.onDone = other;
    verify(() => (job.onDone = other));
    expect([job.onDone, old()]).toEqual([other, 'old']);
    expect(misuseOf(() => verify(() => job.onDone(), never()))).toContain('plain function');
    checkMocks();
    expect(Object.getOwnPropertyDescriptor(job, 'onDone')).toMatchObject({
      value: other,
      writable: true,
      enumerable: true,
    });
  });

  test("tell the object's own writes after an await from those of others", async () => {
    const job = spy({
      state: 'new',
      async run() {
        await Promise.resolve();
        this.state = 'done';
      },
    });
    await job.run();
    verify(job.run);
    verifyNoMoreInteractions(job);
    const running = job.run();
    job.state = 'from outside';
    await running;
    verify(job.run);
    expect(failureOf(() => verifyNoMoreInteractions(job))).toMatch(/1 interaction:\n.*from outside/);
  });
});

describe('symbols', () => {
  class Handle {
    [Symbol.dispose]() {}
  }

  test('a mock can be disposed of, and that can be verified', async () => {
    const [handle, other] = [mock(Handle), mock<AsyncDisposable>()];
    verify(() => handle[Symbol.dispose](), never());
    // What `await using` does.
    for (const each of [handle, other]) await (each[Symbol.asyncDispose] ?? each[Symbol.dispose]).call(each);
    verify(() => handle[Symbol.dispose](), once());
    verify(() => other[Symbol.asyncDispose](), once());
  });

  test.each<[string, unknown[], unknown, (value) => unknown]>([
    ['toPrimitive', ['number'], 4, (value) => +value],
    ['toPrimitive', [any()], 'text', (value) => `${value}`],
    ['hasInstance', [1], true, (value) => 1 instanceof value],
    ['match', ['a'], 'found', (value) => 'a'.match(value)],
    ['split', ['a'], 'parts', (value) => 'a'.split(value)],
  ])('Symbol.%s can be stubbed for %j', (name, args, answer, use) => {
    const value = mockFn();
    when(() => value[Symbol[name]](...args)).thenReturn(answer);
    expect(use(value)).toBe(answer);
    verify(() => value[Symbol[name]](...args));
  });

  test('so can those that are data', () => {
    const value = mock();
    when(() => value[Symbol.toStringTag]).thenReturn('Tagged');
    expect(Object.prototype.toString.call(value)).toBe('[object Tagged]');
  });
});
