import { describe, expect, test } from '@jest/globals';
import { checkMocks, isMock, mock, mockFn, never, verify, when } from 'mockwright';
import { endFailure, failureOf, swallowedMisuseOf, violationOf } from '../support/failures';
import { ada, bo, type Config, type Database, type Query, type Repo, type User } from '../support/shop';

describe('options', () => {
  test('strict refuses what nothing answers', () => {
    const repo = mock<Repo>({ strict: true });
    when(() => repo.get(1)).thenReturn(ada);
    expect(repo.get(1)).toBe(ada);
    expect(violationOf(() => repo.get(2))).toContain('Unexpected call: repo.get(2)');
    expect(violationOf(() => new (mockFn<new () => object>({ strict: true, name: 'A' }))())).toContain(
      'Unexpected construction: new A()',
    );
    expect(violationOf(() => (mock<Config>({ strict: true, name: 'c' }).port = 1))).toContain(
      'Unexpected assignment: c.port = 1',
    );
  });

  test('strict fails a read that nothing follows', () => {
    const config = mock<Config>({ strict: true });
    expect(config.debug ? 'on' : 'off').toBe('on');
    expect(endFailure()).toContain('Unstubbed read on a strict mock: config.debug');
  });

  test('strict accepts a read that is called, stubbed, verified or looked into', () => {
    const db = mock<Database>({ strict: true });
    const { get, save, count } = db.users;
    when(get).thenReturn(ada);
    verify(save, never());
    when(() => count()).thenReturn(1);
    expect([get(1), count()]).toEqual([ada, 1]);
    const config = mock<Config>({ strict: true });
    void config.debug;
    verify(() => config.debug);
    checkMocks();
  });

  test('lenient waives use, but not a count that is written out', () => {
    const repo = mock<Repo>({ lenient: true });
    when(() => repo.get(1)).thenReturn(ada, bo);
    checkMocks();
    when(() => repo.get(1))
      .thenReturn(ada)
      .once();
    expect(endFailure()).toContain('Stub never used');
    when(() => repo.get(1))
      .thenReturn(ada)
      .thenReturn(bo)
      .once();
    repo.get(1);
    expect(endFailure()).toContain('expected exactly 2 calls, received 1 call');
  });

  test('values come back untouched, and a stub overrides one', () => {
    const count = () => 7;
    const repo = mock<Repo & Config>({ strict: true, values: { count, port: 80 } });
    expect(repo.count).toBe(count);
    expect(repo.port).toBe(80);
    when(() => repo.port).thenReturn(81);
    when(() => repo.count())
      .thenReturn(8)
      .thenFallThrough();
    expect([repo.port, repo.count(), repo.count()]).toEqual([81, 8, 7]);
  });

  test('fields are on unless strict, and can be set either way', () => {
    const [usual, off, strict] = [
      mock<Config>(),
      mock<Config>({ fields: false }),
      mock<Config>({ strict: true, fields: true }),
    ];
    usual.port = off.port = strict.port = 5;
    expect([usual.port, isMock(off.port), strict.port]).toEqual([5, true, 5]);
    checkMocks();
    expect(isMock(usual.port)).toBe(true);
  });

  test('a deleted field is undefined', () => {
    const config = mock<Partial<Config>>({ values: { port: 1 } });
    delete config.port;
    expect(config.port).toBeUndefined();
  });

  test('fallback answers the calls that no stub does, on a strict mock too', () => {
    const query = mock<Query>({ strict: true, fallback: (invocation) => invocation.mock });
    when(() => query.first()).thenReturn('row');
    expect(query.where(1).where(2).first()).toBe('row');
    verify(() => query.where(1).where(2));
    expect(failureOf(() => verify(() => query.where(1).where(3)))).toContain('received 1 call with other');
  });

  test('the name is the option, the class, or what the test calls it', () => {
    class Mailer {}
    const gateway = mock<Repo>();
    const deps = { first: mock<Repo>(), second: mockFn() };
    expect([mock({ name: 'given' }), mock(Mailer), gateway, deps.first, deps.second].map(String)).toEqual([
      '[mock given]',
      '[mock Mailer]',
      '[mock gateway]',
      '[mock first]',
      '[mock second]',
    ]);
    const unnamed = Array.of(mock<Repo>())[0];
    expect(String(unnamed)).toBe('[mock repo]');
    expect(String(Array.of(mock())[0])).toBe('[mock]');
    expect(failureOf(() => verify(() => unnamed.count()))).toContain('unnamed.count()');
  });

  test('the name does not depend on a line break', () => {
    // prettier-ignore
    const orders =
mock<Repo>();
    expect(String(orders)).toBe('[mock orders]');
  });
});

describe('data', () => {
  test('falsy values and dates come back untouched', () => {
    const started = new Date(0);
    const config = mock<Config>({ values: { port: 0, debug: false, host: undefined, started } });
    expect([config.port, config.debug, config.host]).toEqual([0, false, undefined]);
    expect(config.started).toBe(started);
  });

  test('the last write wins', () => {
    const config = mock<Config>({ values: { port: 1 } });
    void config.host;
    config.host = 'a';
    config.host = 'b';
    config.port++;
    expect([config.host, config.port]).toEqual(['b', 2]);
    expect(endFailure()).toContain('nobody gave: config.host');
  });
});

test('a report on a member that is named like a given option names values', () => {
  const [user, send] = [mock<User>({ name: 'Ada' }), mockFn()];
  send(user.name);
  expect(failureOf(() => verify(() => send('Ada')))).toContain('values');
  expect(swallowedMisuseOf(() => `${user.name}`)).toContain('{ values: { name: … } }');
  expect(swallowedMisuseOf(() => `${user.id}`)).not.toContain('The option');
});
