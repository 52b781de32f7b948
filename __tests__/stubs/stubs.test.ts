import { describe, expect, test } from '@jest/globals';
import {
  any,
  argThat,
  checkMocks,
  field,
  invocationsOf,
  isMock,
  mock,
  mockFn,
  never,
  once,
  spy,
  times,
  verify,
  verifyNoInteractions,
  verifyNoMoreInteractions,
  when,
} from 'mockwright';
import { endFailure, errorOf, failureOf, violationOf } from '../support/failures';
import { ada, bo, type Config, type Database, type Query, type Repo } from '../support/shop';

const repeat = (n, call) => Array.from({ length: n }, () => call());

describe('when', () => {
  test('runs nothing and logs nothing', () => {
    const repo = mock<Repo>({ strict: true });
    when(() => repo.count())
      .thenThrow(new Error('ran'))
      .anyTimes();
    when(() => repo.count())
      .thenReturn(1)
      .anyTimes();
    verifyNoInteractions(repo);
  });

  test('stubs reads and assignments', () => {
    const config = mock<Config>({ strict: true });
    const assigned: string[] = [];
    when(() => config.port).thenReturn(1, 2);
    when(() => {
      config.host = any();
    }).thenCall((host) => void assigned.push(host));
    config.host = 'a';
    expect([config.port, config.port, config.port, assigned]).toEqual([1, 2, 2, ['a']]);
  });

  test('takes a member or a function mock for any arguments', () => {
    const repo = mock<Repo>();
    const Client = mockFn<new (url: string) => Repo>();
    when(repo.find).thenReturn([ada]);
    when(Client).thenReturn(repo);
    expect([repo.find('a'), repo.find('b', 2)]).toEqual([[ada], [ada]]);
    expect(new Client('x')).toBe(repo);
  });

  test('takes reads of values, fields and stubbed properties among the arguments', () => {
    const config = mock<Config>({ values: { port: 80, database: { url: 'db', connect: () => true } } });
    const put = mockFn();
    config.debug = false;
    when(() => config.host)
      .thenReturn('h')
      .once();
    when(() => config.started)
      .thenCall(() => new Date(5))
      .anyTimes();
    when(() =>
      put(config.port + 1, config.host, config.debug, config.database.url, config.started),
    ).thenReturn('ok');
    expect(put(81, config.host, false, 'db', new Date(5))).toBe('ok');
  });

  test('reaches a mock that another mock holds', () => {
    const users = mock<Repo>();
    const db = mock<Database>({ values: { users } });
    when(() => db.users.count()).thenReturn(5);
    expect(users.count()).toBe(5);
  });

  test('takes the value of a computed property among the arguments, and counts no use of it', () => {
    const [repo, config] = [mock<Repo>(), mock<Config>()];
    const compute = mockFn<() => number>();
    when(compute).thenReturn(7).anyTimes();
    when(() => config.port).thenCall(compute);
    when(() => repo.get(config.port)).thenReturn(ada);
    expect([repo.get(6), repo.get(7)]).toEqual([undefined, ada]);
    expect(endFailure()).toContain('Stub never used: config.port');
  });

  test('runs no computed answer when its read is stubbed again', () => {
    const config = mock<Config>({ lenient: true });
    let runs = 0;
    when(() => config.port).thenCall(() => ++runs);
    when(() => config.port).thenReturn(5);
    expect([config.port, runs]).toEqual([5, 0]);
  });

  test('takes a block that only reads, at the end of a path or before an assignment', () => {
    const [config, other] = [mock<Config>(), mock<Config>({ values: { host: 'db' } })];
    when(() => void config.database.url).thenReturn('url' as never);
    when(() => (config.host = other.host)).once();
    expect(config.database.url).toBe('url');
    config.host = 'web';
    expect(endFailure()).toMatch(/^Stub never used: config.host = "db"/);
  });

  test('describes a call that is made through call or apply', () => {
    const repo = mock<Repo>();
    when(() => repo.get.call(repo, 1)).thenReturn(ada);
    when(() => repo.get.apply(repo, [2])).thenReturn(bo);
    expect([repo.get(1), repo.get(2)]).toEqual([ada, bo]);
  });

  test('takes a member for its calls and constructions only', () => {
    const config = mock<Config>();
    when(config.database.connect).once();
    config.database.connect = () => true;
    expect(endFailure()).toContain('Stub never used');
  });
});

describe('chains', () => {
  test('stub the whole path, on a strict mock too', () => {
    const db = mock<Database>({ strict: true });
    when(() => db.table('a').where(any()).first()).thenReturn('row');
    when(() => db.table('a').name).thenReturn('A');
    expect([db.table('a').where({ id: 1 }).first(), db.table('a').name]).toEqual(['row', 'A']);
    verifyNoMoreInteractions(db);
    expect(violationOf(() => db.table('b'))).toContain('Unexpected call: db.table("b")');
  });

  test('keep apart by the arguments on the way, and overlap where those do', () => {
    const db = mock<Database>();
    when(() => db.table('a').first()).thenReturn('from a');
    when(() => db.table('b').first()).thenReturn('from b');
    when(() => db.table(any()).count()).thenReturn(3);
    expect([
      db.table('a').first(),
      db.table('b').first(),
      db.table('c').first(),
      db.table('a').count(),
    ]).toEqual(['from a', 'from b', undefined, 3]);
    expect(db.table('a')).toBe(db.table('a'));
    expect(db.table('a')).not.toBe(db.table('b'));
  });

  test('are unused until their end is reached', () => {
    const db = mock<Database>();
    when(() => db.table('a').first()).thenReturn('row');
    db.table('a');
    expect(endFailure()).toContain('Stub never used: db.table("a").first()');
  });

  test('can be verified, also where the path leads to another mock', () => {
    const [db, query] = [mock<Database>(), mock<Query>()];
    when(() => db.table('a')).thenReturn(query);
    when(() => db.table('b').first()).thenReturn('row');
    db.table('a').count();
    db.table('b').first();
    verify(() => db.table('a').count(), once());
    verify(() => db.table('b').first(), once());
    verify(() => db.table('b').count(), never());
    verify(() => db.table('a').first(), never());
    verifyNoMoreInteractions(db, query);
  });

  test('give results that can be stubbed one by one', () => {
    const db = mock<Database>();
    when(() => db.table(any()).count())
      .thenReturn(0)
      .anyTimes();
    const [a, b] = [db.table('a'), db.table('b')];
    when(() => a.first()).thenReturn('row');
    expect([a.first(), b.first()]).toEqual(['row', undefined]);
    expect(invocationsOf(a).map(({ member }) => member)).toEqual(['table().first']);
  });

  test('can start with a construction', () => {
    const Client = mockFn<new (url: string) => Repo>();
    when(() => new Client('a').count()).thenReturn(2);
    expect([new Client('a').count(), new Client('b').count()]).toEqual([2, undefined]);
  });

  test('keep calls with different objects or symbols apart', () => {
    const query = mock<Query>();
    const [one, two] = [Symbol('key'), Symbol('key')];
    for (const [condition, answer] of [
      [{ id: 1 }, 'a'],
      [{ id: 2 }, 'b'],
      [one, 'c'],
      [two, 'd'],
    ] as const)
      when(() => query.where(condition).first()).thenReturn(answer);
    const answers = [{ id: 1 }, { id: 2 }, one, two].map((condition) => query.where(condition).first());
    expect(answers).toEqual(['a', 'b', 'c', 'd']);
  });

  test('are not verified through a start that threw', () => {
    const [db, query] = [mock<Database>(), mock<Query>()];
    when(db.table).thenThrow(query);
    errorOf(() => db.table('users'));
    query.first();
    verify(() => db.table('users').first(), never());
  });

  test('account for no call on their way that the test did not need', () => {
    const db = mock<Database>();
    when(() => db.table(any()).first()).anyTimes();
    db.table('users');
    expect(failureOf(() => verifyNoMoreInteractions(db))).toContain('db.table("users")');
  });
});

describe('answers', () => {
  test('thenReturn gives a step for each value, and repeats the last', () => {
    const repo = mock<Repo>();
    when(() => repo.count())
      .thenReturn(1, 2)
      .thenReturn(3);
    expect(repeat(4, repo.count)).toEqual([1, 2, 3, 3]);
  });

  test('thenResolve, thenReject and thenThrow', async () => {
    const repo = mock<Repo>();
    const error = new Error('down');
    when(() => repo.load(1))
      .thenResolve(ada, bo)
      .thenReject(error)
      .thenThrow(error);
    await expect(repo.load(1)).resolves.toBe(ada);
    await expect(repo.load(1)).resolves.toBe(bo);
    await expect(repo.load(1)).rejects.toBe(error);
    expect(errorOf(() => repo.load(1))).toBe(error);
  });

  test('thenCall gets the arguments and this', () => {
    const repo = mock<Repo>();
    when(repo.put).thenCall(function (...args) {
      return [this, args];
    });
    expect(repo.put(1, 2)).toEqual([repo, [1, 2]]);
  });

  test('an answer may use other mocks, and that is logged', () => {
    const repo = mock<Repo>();
    when(() => repo.count()).thenReturn(2);
    when(repo.has).thenCall((id) => id <= repo.count());
    expect([repo.has(2), repo.has(3)]).toEqual([true, false]);
    verify(() => repo.count(), times(2));
  });

  test('thenPass and thenDoNothing', () => {
    const repo = mock<Repo>({ strict: true });
    when(() => repo.has(1)).thenPass();
    when(() => repo.save(ada)).thenDoNothing();
    expect([repo.has(1), repo.save(ada)]).toEqual([true, undefined]);
  });

  test('thenFail needs no use, and any use is a violation', () => {
    const repo = mock<Repo>();
    when(repo.save).thenFail();
    checkMocks();
    when(repo.save).thenFail('the store is read-only');
    expect(violationOf(() => repo.save(ada))).toContain('the store is read-only');
  });

  test('thenFail can end a sequence, whose earlier steps are still required', () => {
    const repo = mock<Repo>();
    when(() => repo.count())
      .thenReturn(1)
      .thenFail();
    expect(endFailure()).toContain('Stub never used');
    when(() => repo.count())
      .thenReturn(1)
      .thenFail();
    expect(repo.count()).toBe(1);
    expect(violationOf(() => repo.count())).toContain('Forbidden call');
  });

  test('thenFallThrough hands later calls to the next stub', () => {
    const repo = mock<Repo>();
    when(() => repo.count()).thenReturn(0);
    when(() => repo.count())
      .thenReturn(9)
      .times(2)
      .thenFallThrough();
    expect(repeat(4, repo.count)).toEqual([9, 9, 0, 0]);
  });

  test('a field links a getter and a setter, and starts afresh', () => {
    const config = mock<Config>({ strict: true });
    const port = field(80);
    when(() => config.port).thenGetField(port);
    when(() => (config.port = any())).thenSetField(port);
    expect(config.port).toBe(80);
    config.port = 81;
    expect([config.port, port.value]).toEqual([81, 81]);
    port.value = 82;
    expect(config.port).toBe(82);
    checkMocks();
    expect(port.value).toBe(80);
  });

  test('a construction that is answered with no object gives a mock', () => {
    const Client = mockFn<new () => Repo>({ strict: true });
    when(() => new Client()).once();
    expect(isMock(new Client())).toBe(true);
  });
});

describe('counts', () => {
  const cases = [
    ['no count', (stub) => stub, 1, Infinity],
    ['once', (stub) => stub.once(), 1, 1],
    ['times(2)', (stub) => stub.times(2), 2, 2],
    ['times(2, 3)', (stub) => stub.times(2, 3), 2, 3],
    ['atLeast(2)', (stub) => stub.atLeast(2), 2, Infinity],
    ['atMost(2)', (stub) => stub.atMost(2), 0, 2],
    ['anyTimes', (stub) => stub.anyTimes(), 0, Infinity],
    ['never', (stub) => stub.never(), 0, 0],
    ['a sequence', (stub) => stub.times(2).thenReturn(1).times(1, 2), 3, 4],
  ] as const;

  test.each(cases)('%s', (_name, count, min, max) => {
    const repo = mock<Repo>();
    for (let calls = 0; calls <= 5; calls++) {
      count(when(() => repo.count()).thenReturn(1));
      expect(repeat(Math.min(calls, max), repo.count)).toEqual(repeat(Math.min(calls, max), () => 1));
      if (calls > max) expect(violationOf(repo.count)).toMatch(/^(Too many calls|Forbidden call)/);
      else if (calls < min) expect(endFailure()).toMatch(/^Stub (never used|used too few times)/);
      else checkMocks();
    }
  });

  test('a count with no answer expects the call and gives undefined', () => {
    const repo = mock<Repo>({ strict: true });
    when(() => repo.save(ada)).once();
    expect(endFailure()).toContain('Stub never used');
    when(() => repo.save(ada)).once();
    expect(repo.save(ada)).toBeUndefined();
  });

  test('the last step of a sequence must be reached', () => {
    const repo = mock<Repo>();
    when(() => repo.count()).thenReturn(1, 2, 3);
    repeat(2, repo.count);
    expect(endFailure()).toContain('expected at least 3 calls, received 2 calls');
  });

  test('a stub that is used up refuses the call, although an older one matches', () => {
    const repo = mock<Repo>();
    when(() => repo.count())
      .thenReturn(0)
      .anyTimes();
    when(() => repo.count())
      .thenReturn(1)
      .once();
    repo.count();
    expect(violationOf(repo.count)).toContain('Too many calls');
  });
});

describe('who answers', () => {
  test('the newest stub that matches', () => {
    const repo = mock<Repo>();
    when(() => repo.get(any())).thenReturn(ada);
    when(() => repo.get(2)).thenReturn(bo);
    expect([repo.get(1), repo.get(2)]).toEqual([ada, bo]);
  });

  test('also among many stubs, with and without matchers', () => {
    const put = mockFn({ lenient: true });
    when(() => put(any())).thenReturn('oldest');
    for (let id = 0; id < 50; id++) when(() => put(id)).thenReturn(id);
    when(() => put(argThat((id: number) => id > 40 && id < 60))).thenReturn('newer');
    when(() => put(45, undefined)).thenReturn('newest');
    when(() => put(NaN)).thenReturn('NaN');
    when(() => put(1, 2)).thenReturn('pair');
    expect([0, -0, 7, 41, 45, 99, NaN, '7', {}].map((id) => put(id))).toEqual([
      0,
      'oldest',
      7,
      'newer',
      'newest',
      'oldest',
      'NaN',
      'oldest',
      'oldest',
    ]);
    expect([put(7, undefined), put(1, 2), put(1, 3)]).toEqual([7, 'pair', undefined]);
  });

  test('a stub, then an assigned field, then values', () => {
    const config = mock<Config>({ values: { port: 1 } });
    config.port = 2;
    when(() => config.port)
      .thenReturn(3)
      .thenFallThrough();
    expect([config.port, config.port]).toEqual([3, 2]);
    checkMocks();
    expect(config.port).toBe(1);
  });

  test('a matcher that throws is a violation', () => {
    const repo = mock<Repo>();
    when(() => repo.save(argThat((user) => user.address!.city === 'Oslo'))).anyTimes();
    expect(violationOf(() => repo.save(ada))).toContain(
      'A matcher threw on: repo.save({ id: 1, name: "Ada" })',
    );
    expect(failureOf(() => verify(repo.save))).toContain('received none');
  });

  test('among many stubs, one with a value and a matcher, a trailing undefined, or both zeros', () => {
    const put = mockFn({ lenient: true });
    for (let n = 1; n < 9; n++) when(() => put(n)).thenReturn(n);
    when(() => put('key', any(Number))).thenReturn('mixed');
    when(() => put('short', undefined)).thenReturn('short');
    when(() => put(0)).thenReturn('zero');
    expect([put('key', 1), put('short'), put(8, undefined), put(8, 1), put(0), put(-0)]).toEqual([
      'mixed',
      'short',
      8,
      undefined,
      'zero',
      undefined,
    ]);
  });

  test('a mock that a matcher uses answers, and neither logs nor counts that', () => {
    const [repo, put] = [mock<Repo>({ values: { count: () => 3 }, strict: true }), mockFn()];
    const real = spy({ double: (n: number) => n * 2 });
    when(() => repo.has(1)).thenPass();
    const accepts = (n: number) => repo.has(n) && repo.count() === 3 && !repo.get(n) && real.double(n) === 2;
    when(() => put(argThat(accepts))).thenReturn('hit');
    expect([put(1), put(2)]).toEqual(['hit', undefined]);
    verifyNoInteractions(repo, real);
    expect(endFailure()).toMatch(/^Stub never used: repo.has\(1\)/);
  });

  test('values give only the top-level members', () => {
    const db = mock<Database & Repo>({ values: { count: () => 3 } });
    expect([db.count(), db.users.count()]).toEqual([3, undefined]);
  });
});

describe('set-up', () => {
  test('writing a second stub does not run the predicate of the first', () => {
    const repo = mock<Repo>({ lenient: true });
    let runs = 0;
    when(() => repo.get(argThat(() => ++runs))).thenReturn(ada);
    when(() => repo.get(2)).thenReturn(ada);
    expect(runs).toBe(0);
  });

  test('an error in the callback surfaces, and mocks work as before', () => {
    const repo = mock<Repo>();
    const error = new Error('typo');
    const broken = () => {
      repo.get(1);
      throw error;
    };
    expect(errorOf(() => when(broken))).toBe(error);
    expect(repo.get(1)).toBeUndefined();
    verify(repo.get, once());
  });

  test('an optional stub that rejects and is never called makes no promise', async () => {
    const { promiseHooks } = process.getBuiltinModule('v8');
    const repo = mock<Repo>();
    let promises = 0;
    const stop = promiseHooks.onInit(() => promises++);
    when(() => repo.load(1))
      .thenReject(new Error('never seen'))
      .anyTimes();
    const beforeCall = promises;
    const rejected = repo.load(1);
    stop();
    expect([beforeCall, promises]).toEqual([0, 1]);
    await expect(rejected).rejects.toThrow('never seen');
  });
});
