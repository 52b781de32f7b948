import { runInNewContext } from 'node:vm';
import { describe, expect, test } from '@jest/globals';
import {
  any,
  argThat,
  containing,
  invocationsOf,
  mock,
  mockFn,
  never,
  once,
  same,
  verify,
  when,
} from 'mockwright';
import { failureOf } from '../support/failures';
import { ada, type Repo } from '../support/shop';

class Money {
  constructor(public cents: number) {}
}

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
    const node = { n: 1, self: undefined as any };
    node.self = node;
    put(node);
    node.n = 2;
    verify(() => put(argThat((seen: typeof node) => seen.self.self.n === 1)));
  });

  test('an instance is too, and so are 300 rows and a megabyte', () => {
    const put = mockFn();
    const rows = () =>
      Array.from({ length: 300 }, (_, id) => ({ id, price: new Money(id), tags: ['a', 'b'] }));
    const [money, table, bytes] = [new Money(1), rows(), Buffer.alloc(2 ** 20)];
    [money, table, bytes].forEach((value) => put(value));
    money.cents = table[299].price.cents = bytes[2 ** 20 - 1] = 2;
    verify(() => put(new Money(1)));
    verify(() => put(rows()), once());
    verify(() => put(Buffer.alloc(2 ** 20)), once());
    verify(() => put(new Money(2)), never());
  });

  test('so is the data of a mock', () => {
    type Order = { id: number; state: string; note: string; total(): number };
    const [save, order] = [mockFn(), mock<Order>({ values: { id: 1, state: 'new' } })];
    when(order.total).thenReturn(5);
    save(order);
    order.state = 'paid';
    order.note = 'late';
    verify(() => save({ id: 1, state: 'new' }));
    verify(() => save(order));
    verify(() => save(argThat((seen: Order) => seen.total() === 5)));
    expect(failureOf(() => verify(() => save(containing({ state: 'paid' }))))).toContain('"new"');
    expect(failureOf(() => verify(() => save(containing({ note: 'late' }))))).toContain('note');
    order.total();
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

describe('mutation', () => {
  test('one object that is passed twice matches its own state each time', () => {
    const repo = mock<Repo>();
    const user = { id: 1, name: 'before' };
    repo.save(user);
    user.name = 'after';
    repo.save(user);
    verify(() => repo.save({ id: 1, name: 'before' }), once());
    verify(() => repo.save({ id: 1, name: 'after' }), once());
  });

  test('an argument that links to a whole application runs no getter, and little of it is visited', () => {
    const repo = mock<Repo>();
    let [gettersRun, visited] = [0, 0];
    let app = {};
    for (let index = 0; index < 50_000; index++) {
      const part = {
        next: app,
        get socket() {
          throw new Error(`getter ${gettersRun++}`);
        },
      };
      app = new Proxy(part, { ownKeys: (target) => (visited++, Reflect.ownKeys(target)) });
    }
    repo.put({ app });
    expect(visited).toBeLessThan(2000);
    expect(failureOf(() => verify(() => repo.put('other')))).toContain('socket: [Getter]');
    expect(gettersRun).toBe(0);
  });
});
