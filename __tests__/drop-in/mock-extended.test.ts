import { describe, expect, test } from '@jest/globals';
import * as native from 'mockwright';
import {
  anyNumber,
  calledWithFn,
  captor,
  isMockObject,
  JestMockExtended,
  mock,
  mockDeep,
  mockFn,
  mockReset,
  stub,
} from 'mockwright/mock-extended';
import { endFailure, failureOf, misuseOf } from '../support/failures';
import { ada, bo, type Config, type Database, type Repo } from '../support/shop';
import { tools } from '../support/runner';

test("the runner's matchers pass and fail on members", () => {
  const repo = mock<Repo>();
  const saved = captor();
  repo.save(ada);
  expect(repo.save).toHaveBeenCalledWith(saved);
  expect(saved.value).toBe(ada);
  expect(() => expect(repo.save).toHaveBeenCalledWith(bo)).toThrow();
  expect(() => expect(repo.get).toHaveBeenCalled()).toThrow();
});

test('a member has the snapshot of a function mock', () => {
  const repo = mock<Repo>();
  expect(repo.get.getMockName()).toBe(tools.fn().getMockName());
  expect(repo.get.mockName('get')).toMatchInlineSnapshot(`[MockFunction get]`);
});

test('a partial keeps its Dates, Maps, mocks and cycles', () => {
  const [started, cache, repo, loop] = [new Date(0), new Map([[1, 2]]), mock<Repo>(), { self: {} }];
  loop.self = loop;
  const config = mock({ started, cache, repo, loop });
  expect([config.started.getTime(), config.cache.get(1), config.repo, config.loop.self]).toEqual([
    0,
    2,
    repo,
    config.loop,
  ]);
  expect([isMockObject(config), isMockObject({})]).toEqual([true, false]);
});

test("mockReset reaches the runner's mocks in a partial", () => {
  const count = tools.fn<() => number>().mockReturnValue(1);
  mockReset(mock<Repo>({ count }));
  expect(count()).toBeUndefined();
  expect(misuseOf(() => mockReset({}))).toContain('takes a mock');
});

test("calledWith can be added to one of the runner's mocks", () => {
  const existing = tools.fn<(id: number) => string>(() => 'own');
  mockFn(existing).calledWith(1).mockReturnValue('one');
  expect([existing(1), existing(2)]).toEqual(['one', 'own']);
  expect(existing).toHaveBeenCalledTimes(2);
});

test('whenCalledWith goes before the implementation, and its queue first', () => {
  const fn = calledWithFn({ fallbackMockImplementation: () => 'fallback' });
  fn.whenCalledWith({ id: 1 }).mockReturnValueOnce('first').mockReturnValue('later');
  fn.mockReturnValue('plain');
  // @ts-expect-error -- the function was made with no parameters
  expect([fn({ id: 1 }), fn({ id: 1 }), fn({ id: 2 })]).toEqual(['first', 'later', 'plain']);
});

test('stub, ignoreProps and useActualToJSON', () => {
  expect(stub<Repo>().count()).toBeUndefined();
  JestMockExtended.configure({ ignoreProps: ['count'] });
  expect(mock<Repo>().count).toBeUndefined();
  JestMockExtended.resetConfig();
  expect(mock<Repo>().count).toBeDefined();
  expect(JSON.parse(JSON.stringify(mock({ id: 1 }, { useActualToJSON: true })))).toMatchObject({ id: 1 });
});

describe('the native API', () => {
  test('stubs and verifies at any depth', () => {
    const db = mockDeep<Database>();
    db.users.get.calledWith(anyNumber()).mockReturnValue(bo);
    native.when(() => db.users.get(1)).thenReturn(ada);
    native.when(() => db.table('users').first()).thenReturn('Ada');
    expect([db.users.get(1), db.users.get(2), db.table('users').first()]).toEqual([ada, bo, 'Ada']);
    native.verify(() => db.users.get(anyNumber() as never), native.times(2));
    expect(db).toHaveInvocation((d) => d.table('users').first());
    expect(db).toHaveNoMoreInvocations();
    expect(failureOf(() => native.verify(() => db.users.get(3)))).toContain('Closest call: db.users.get(');
  });

  test('sees the data of a partial', () => {
    const config = mock<Config>({ port: 80, database: { url: 'db' } });
    const repo = mock<Repo>();
    repo.put(config.port, config.database);
    config.database.connect();
    native.verify(() => repo.put(config.port, { url: 'db' }));
    native.verify(() => config.database.connect());
    native.when(() => config.port).thenReturn(81);
    expect(config.port).toBe(81);
  });

  test('configure makes an unused stub fail', () => {
    native.configure({ lenient: false });
    const repo = mock<Repo>();
    native.configure({ lenient: true });
    repo.get.calledWith(1).mockReturnValue(ada);
    repo.get(2);
    expect(endFailure()).toMatch(
      /^Stub never used: repo.get\(1[^]*mock-extended.test.ts:N[^]*expected 1, received 2/,
    );
  });
});
