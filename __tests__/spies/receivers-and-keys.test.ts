import { describe, expect, test } from '@jest/globals';
import { checkMocks, containing, mock, mockFn, never, spy, times, verify, when } from 'mockwright';
import { failureOf, misuseOf } from '../support/failures';
import type { Repo } from '../support/shop';

describe('on a spied prototype', () => {
  class Shelf {
    put(item: string) {
      return item;
    }
    get size() {
      return 0;
    }
  }
  const [left, right] = [new Shelf(), new Shelf()];

  test('a check holds for the instance that it names', () => {
    spy(Shelf.prototype);
    left.put('a');
    verify(() => left.put('a'));
    verify(() => right.put('a'), never());
    expect(failureOf(() => verify(() => right.put('a')))).toContain('this: expected');
    right.put('a');
    verify(() => Shelf.prototype.put('a'), times(2));
  });

  test('so does a stub', () => {
    spy(Shelf.prototype);
    when(() => left.put('a')).thenReturn('stubbed');
    when(() => left.size).thenReturn(1);
    expect([left.put('a'), right.put('a'), left.size, right.size]).toEqual(['stubbed', 'a', 1, 0]);
  });
});

describe('process.env', () => {
  test('has stubs for one test, of variables that are set or not', () => {
    const [real, path] = [process.env, process.env.PATH];
    const env = spy(process.env);
    when(() => process.env.PATH).thenReturn('/stubbed');
    when(() => env.SHOP_URL).thenReturn('a');
    expect([process.env.PATH, process.env.SHOP_URL, 'SHOP_URL' in process.env]).toEqual([
      '/stubbed',
      'a',
      true,
    ]);
    expect({ ...process.env }).toMatchObject({ PATH: '/stubbed', SHOP_URL: 'a' });
    verify(() => process.env.SHOP_URL);

    checkMocks();
    expect(process.env).toBe(real);
    expect([process.env.PATH, 'SHOP_URL' in process.env]).toEqual([path, false]);
  });

  test('with fields, keeps assignments and deletions to the test', () => {
    const path = process.env.PATH;
    spy(process.env, { fields: true });
    process.env.SHOP_URL = 'a';
    delete process.env.PATH;
    expect([process.env.SHOP_URL, process.env.PATH]).toEqual(['a', undefined]);
    checkMocks();
    expect([process.env.SHOP_URL, process.env.PATH]).toEqual([undefined, path]);
  });
});

test('with fields, a key that the object lacked ends with the test', () => {
  const settings = spy<Record<string, number>>({ port: 1 }, { fields: true });
  settings.added = 2;
  expect(settings.added).toBe(2);
  checkMocks();
  expect(settings).toEqual({ port: 1 });
});

test('a member that cannot be patched is named', () => {
  const store = Object.defineProperty({ other() {} }, 'add', { value: () => 1 }) as unknown as {
    add(): number;
  };
  spy(store, { name: 'store' });
  for (const use of [
    () => when(() => store.add()),
    () => when(store.add),
    () => expect(store).toHaveInvocation('add'),
  ])
    expect(misuseOf(use)).toContain('cannot watch store.add: the object has made it non-configurable');
});

describe('a spied getter in an argument means its value', () => {
  class Person {
    get name() {
      return 'Ada';
    }
  }

  test('at any depth, and in an expression', () => {
    const [user, repo, greet] = [spy(new Person()), mock<Repo>(), mockFn()];
    repo.save({ id: 1, name: 'Ada' });
    greet('Hello, Ada', 'ADA');
    verify(() => repo.save({ id: 1, name: user.name }));
    verify(() => repo.save(containing({ name: user.name })));
    verify(() => greet(`Hello, ${user.name}`, user.name.toUpperCase()));
    verify(() => repo.save({ id: 2, name: user.name }), never());
    verify(() => user.name, never());
  });
});
