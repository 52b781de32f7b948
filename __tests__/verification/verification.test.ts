import { describe, expect, test } from '@jest/globals';
import {
  any,
  argThat,
  atLeast,
  atMost,
  captor,
  checkMocks,
  clearInvocations,
  inOrder,
  invocationsOf,
  mock,
  mockFn,
  never,
  once,
  times,
  VerificationError,
  verify,
  verifyEventually,
  verifyNoInteractions,
  verifyNoMoreInteractions,
  when,
} from 'mockwright';
import { endFailure, errorOf, failureOf, matcherFailureOf, misuseOf } from '../support/failures';
import { ada, bo, type Config, type Database, type File, type Query, type Repo } from '../support/shop';

const passes = (check) => {
  try {
    check();
    return true;
  } catch (error) {
    if (error.name === 'MisuseError') throw error;
    return false;
  }
};

describe('verify and toHaveInvocation', () => {
  test.each([
    ['no count', undefined, [1, 2, 3]],
    ['once', once(), [1]],
    ['times(2)', times(2), [2]],
    ['times(1, 2)', times(1, 2), [1, 2]],
    ['atLeast(2)', atLeast(2), [2, 3]],
    ['atMost(2)', atMost(2), [0, 1, 2]],
    ['never', never(), [0]],
  ])('%s', (_name, count, accepted) => {
    const repo = mock<Repo>();
    repo.get(2);
    for (let calls = 0; calls <= 3; calls++, repo.get(1)) {
      const isAccepted = accepted.includes(calls);
      expect(passes(() => verify(() => repo.get(1), count))).toBe(isAccepted);
      expect(passes(() => expect(repo).toHaveInvocation((r) => r.get(1), count))).toBe(isAccepted);
      expect(passes(() => expect(repo).toHaveInvocation('get', [1], count))).toBe(isAccepted);
      expect(passes(() => expect(repo).not.toHaveInvocation((r) => r.get(1), count))).toBe(!isAccepted);
    }
  });

  test('take a member, or a name with no arguments, for any arguments', () => {
    const repo = mock<Repo>();
    repo.get(1);
    repo.get(2);
    verify(repo.get, times(2));
    expect(repo).toHaveInvocation('get', undefined, times(2));
    expect(repo).toHaveInvocation('get', times(2));
    expect(repo).not.toHaveInvocation('get', once());
    expect(repo).not.toHaveInvocation('save');
    expect(failureOf(() => verify(repo.save))).toContain('repo.save(anyArgs())');
  });

  test('tell the four kinds apart', () => {
    const config = mock<Config>({ values: { port: 1 } });
    const Client = mockFn<any>();
    void config.port;
    void config.debug;
    config.host = 'a';
    new Client(1);
    verify(() => config.port, once());
    verify(() => config.debug, once());
    verify(() => config.host, never());
    verify(() => (config.host = 'a'), once());
    verify(() => (config.host = 'b'), never());
    verify(() => (config.port = any()), never());
    verify(() => new Client(1), once());
    verify(() => Client(1), never());
  });

  test('take a member or a function mock as the subject', () => {
    const [db, send] = [mock<Database>(), mockFn()];
    db.users.get(1);
    send('a');
    expect(db.users).toHaveInvocation('get', [1]);
    expect(db.users.get).toHaveInvocation((get) => get(1));
    expect(send).toHaveInvocation((s) => s('a'));
    expect(send).not.toHaveInvocation((s) => s('b'));
  });

  test('count as assertions', async () => {
    expect.assertions(6);
    const [repo, other] = [mock<Repo>(), mock<Repo>()];
    repo.count();
    verify(repo.count);
    inOrder(repo).verify(repo.count);
    verifyNoInteractions(other);
    verifyNoMoreInteractions(repo);
    await verifyEventually(repo.count);
    expect(repo).toHaveInvocation('count');
  });

  test('take a symbol as a name', () => {
    const key = Symbol('run');
    const job = mock<{ [key](): void }>();
    when(() => job[key]()).anyTimes();
    expect(job).not.toHaveInvocation(key);
    job[key]();
    expect(job).toHaveInvocation(key);
  });

  test('pass on the error of a matcher, also where they expect no call', () => {
    const put = mockFn();
    put({ id: 1 });
    for (const error of [new TypeError('broken'), new RangeError('broken'), new Error('proxy revoked')]) {
      const id = argThat(() => {
        throw error;
      });
      expect(errorOf(() => verify(() => put({ id }), never()))).toBe(error);
    }
  });
});

describe('no interactions', () => {
  test('fails for any kind, on any of the mocks', () => {
    const [repo, config] = [mock<Repo>(), mock<Config>()];
    verifyNoInteractions(repo, config);
    expect(config).toHaveNoInvocations();
    expect(matcherFailureOf(() => expect(config).not.toHaveNoInvocations())).toContain('there was none');
    void config.debug;
    expect(failureOf(() => verifyNoInteractions(repo, config))).toContain('config.debug');
    expect(config).not.toHaveNoInvocations();
    expect(matcherFailureOf(() => expect(config).toHaveNoInvocations())).toContain('config.debug');
    expect(endFailure()).toContain('nobody gave: config.debug');
  });

  test('a verified call is still an interaction', () => {
    const repo = mock<Repo>();
    repo.count();
    verify(repo.count);
    expect(failureOf(() => verifyNoInteractions(repo))).toContain('repo.count()');
  });

  test('no more: accounts for calls that were verified or answered by a required stub', () => {
    const repo = mock<Repo>();
    when(() => repo.get(1)).thenReturn(ada);
    when(() => repo.get(2))
      .thenReturn(bo)
      .anyTimes();
    [1, 2, 3].forEach((id) => repo.get(id));
    expect(failureOf(() => verifyNoMoreInteractions(repo))).toMatch(
      /Received 2 interactions:\n {2}repo.get\(2\).*\n {2}repo.get\(3\)/,
    );
    verify(() => repo.get(2));
    expect(repo).not.toHaveNoMoreInvocations();
    expect(repo).toHaveInvocation('get', [3]);
    expect(repo).toHaveNoMoreInvocations();
    verifyNoMoreInteractions(repo);
  });

  test('no more: a failed or negated verification accounts for nothing', () => {
    const repo = mock<Repo>();
    repo.count();
    failureOf(() => verify(repo.count, times(2)));
    errorOf(() => expect(repo).not.toHaveInvocation('count'));
    expect(repo).not.toHaveInvocation('count', times(2));
    expect(repo).not.toHaveNoMoreInvocations();
  });

  test('a call that comes between the lookup of a method and its call stays in the log', () => {
    const repo = mock<Repo>();
    repo.get(repo.count());
    expect(invocationsOf(repo).map(({ member, kind }) => [member, kind])).toEqual([
      ['count', 'call'],
      ['get', 'call'],
    ]);
  });

  test('a read that a stub answered stays in the log when its member is called later', () => {
    const repo = mock<Repo>();
    const { count } = repo;
    when(() => repo.count).thenReturn(count);
    repo.count();
    verify(() => repo.count, once());
  });
});

describe('toHaveMetExpectations', () => {
  test("follows the subject's own stubs and violations", () => {
    const [repo, other] = [mock<Repo>(), mock<Repo>()];
    when(() => repo.count())
      .thenReturn(1)
      .once();
    expect(other).toHaveMetExpectations();
    expect(matcherFailureOf(() => expect(repo).toHaveMetExpectations())).toContain(
      'Stub never used: repo.count()',
    );
    repo.count();
    expect(repo).toHaveMetExpectations();
    expect(matcherFailureOf(() => expect(repo).not.toHaveMetExpectations())).toContain('it has none');
    errorOf(repo.count);
    expect(repo).not.toHaveMetExpectations();
    endFailure();
  });
});

describe('order', () => {
  /** A file on which each letter has been written, with `|` for a call of another method. */
  function fileAfter(calls) {
    const file = mock<File>();
    for (const call of calls) {
      if (call === '|') file.open();
      else file.write(call);
    }
    return file;
  }

  test('holds across mocks, with gaps, whether it is made before or after the calls', () => {
    const [a, b] = [mock<File>(), mock<File>()];
    const before = inOrder(a, b);
    a.open();
    b.read();
    b.write(1);
    a.close();
    for (const order of [before, inOrder(a, b)]) {
      order.verify(() => a.open());
      order.verify(() => b.write(1));
      expect(failureOf(() => order.verifyNoMoreInteractions())).toContain('a.close()');
      expect(failureOf(() => order.verify(() => b.read()))).toContain('wrong order');
      order.verify(a.close);
      order.verifyNoMoreInteractions();
    }
  });

  test('with no count, takes one match at a time', () => {
    const file = fileAfter('aa');
    const order = inOrder(file);
    order.verify(() => file.write('a'));
    expect(file).not.toHaveNoMoreInvocations();
    order.verify(() => file.write('a'));
    expect(file).toHaveNoMoreInvocations();
    failureOf(() => order.verify(() => file.write('a')));
  });

  test.each([
    ['aa|a', times(2), '|a'],
    ['aa|a', times(3), ''],
    ['a|a|', times(2), '|'],
    ['|aaa', times(2), undefined],
    ['a|aa', times(2), undefined],
    ['a|a|a', times(2), undefined],
    ['aa|a', once(), undefined],
    ['a|a|', atLeast(1), '|'],
    ['a|a', times(1, 2), ''],
    ['a|a', atMost(1), undefined],
    ['||', never(), '||'],
    ['|a', never(), undefined],
  ])('in %s, the count %j leaves %j', (calls, count, rest) => {
    const file = fileAfter(calls);
    const order = inOrder(file);
    expect(passes(() => order.verify(() => file.write('a'), count))).toBe(rest !== undefined);
    for (const call of rest ?? calls) order.verify(call === '|' ? file.open : file.write);
    order.verifyNoMoreInteractions();
  });

  test('a run is not broken by other mocks, by reads, or by the calls of its own chain', () => {
    const [db, other] = [mock<Database & Config>(), mock<File>()];
    when(() => db.table('t').first()).thenReturn('row');
    db.table('t').first();
    other.open();
    void db.debug;
    db.table('t').first();
    db.users.count();
    db.table('t').first();
    const order = inOrder(db);
    order.verify(() => db.table('t').first(), times(2));
    order.verify(db.users.count);
    expect(endFailure()).toContain('nobody gave: db.debug');
  });

  test('keeps its place when the log is cleared', () => {
    const file = fileAfter('ab');
    const order = inOrder(file);
    order.verify(() => file.write('b'));
    clearInvocations(file);
    file.write('c');
    order.verify(() => file.write('c'));
  });

  test('toHaveInvocationsInOrder takes calls, reads and assignments, on other mocks too', () => {
    const [file, config] = [mock<File>(), mock<Config>({ values: { port: 80 } })];
    const data = captor();
    file.open();
    void file.size;
    config.debug = true;
    file.write(80);
    file.close();
    expect(file).toHaveInvocationsInOrder((f) => {
      f.open();
      void f.size;
      config.debug = true;
      f.write(data.capture(config.port));
      f.close();
    });
    expect(data.values).toEqual([80]);
    expect(file).toHaveNoMoreInvocations();
    const wrong = (f) => {
      f.close();
      f.open();
    };
    expect(file).not.toHaveInvocationsInOrder(wrong);
    expect(matcherFailureOf(() => expect(file).toHaveInvocationsInOrder(wrong))).toContain(
      'after file.close()',
    );
    expect(matcherFailureOf(() => expect(file).not.toHaveInvocationsInOrder((f) => f.open()))).toContain(
      'but they did',
    );
    expect(file).not.toHaveInvocationsInOrder((f) => {
      f.close();
      void f.size;
    });
  });

  test('a run of reads is broken by another read', () => {
    const config = mock<Config>({ values: { port: 1, host: 'db' } });
    void [config.port, config.host, config.port];
    inOrder(config).verify(() => config.port, once());
    inOrder(config).verify(() => config.port, times(2));
    failureOf(() => inOrder(config).verify(() => config.port, times(3)));
  });

  test('a block that repeats a call needs it twice', () => {
    const file = fileAfter('a');
    const twice = (f: File) => [f.write('a'), f.write('a')];
    expect(file).not.toHaveInvocationsInOrder(twice);
    file.write('a');
    expect(file).toHaveInvocationsInOrder(twice);
  });

  test('a block takes a path as its last read, and a read among the arguments as none', () => {
    const [config, file] = [mock<Config>({ values: { host: 'db' } }), mock<File>()];
    when(() => config.database.url).thenReturn('url');
    file.write('db');
    void config.database.url;
    const { write } = file;
    expect(file).toHaveInvocationsInOrder(() => [write(config.host), config.database.url]);
    expect(file).not.toHaveInvocationsInOrder(() => [config.database.url, write(config.host)]);
  });
});

describe('verifyEventually', () => {
  const LONGER_THAN_THE_TEST = 60_000;

  test('passes at once for a call that has happened', async () => {
    const emit = mockFn();
    emit('done');
    await verifyEventually(() => emit('done'), { timeout: LONGER_THAN_THE_TEST });
    verifyNoMoreInteractions(emit);
  });

  test('wakes on the call that reaches the count', async () => {
    const emit = mockFn();
    const event = captor();
    setTimeout(() => emit('a'), 1);
    setTimeout(() => emit('b'), 10);
    await verifyEventually(() => emit(event.capture()), { count: times(2), timeout: LONGER_THAN_THE_TEST });
    expect(event.values).toEqual(['a', 'b']);
  });

  test('wakes on the end of a chain', async () => {
    const db = mock<Database>();
    when(() => db.table('t').first()).thenReturn('row');
    setTimeout(() => db.table('t').first(), 1);
    await verifyEventually(() => db.table('t').first(), { timeout: LONGER_THAN_THE_TEST });
  });

  test('fails when the time is up', async () => {
    const emit = mockFn();
    emit('other');
    const error = await verifyEventually(() => emit('done'), { timeout: 5 }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(VerificationError);
    expect(error.message).toMatch(/Closest call: emit\("other"\).*Waited 5 ms/s);
  });

  test('with a count that allows none, waits for a call that would break it', async () => {
    const emit = mockFn();
    await verifyEventually(emit, { count: never(), timeout: 1 });
    setTimeout(emit, 5);
    await expect(verifyEventually(emit, { count: never(), timeout: LONGER_THAN_THE_TEST })).rejects.toThrow(
      'received 1 call',
    );
  });

  test('fails a test that does not await it', () => {
    void verifyEventually(mockFn());
    expect(misuseOf(checkMocks)).toContain('Put await before it');
  });

  test('gives the error of a matcher to the test, and not to the code that made the call', async () => {
    const put = mockFn();
    const error = new Error('broken');
    const broken = argThat(() => {
      throw error;
    });
    const waiting = verifyEventually(() => put(broken), { count: never(), timeout: 600_000 });
    put(1);
    await expect(waiting).rejects.toBe(error);
  });

  test('wakes on the end of a chain that leads to another mock', async () => {
    const [db, query] = [mock<Database>(), mock<Query>()];
    when(db.table).thenReturn(query);
    setTimeout(() => db.table('users').first());
    await verifyEventually(() => db.table('users').first(), { timeout: 600_000 });
    verifyNoMoreInteractions(query);
  });
});

test('a dotted name is a path', () => {
  const db = mock<Database>();
  db.users.find('Ada');
  expect(db).toHaveInvocation('users.find', ['Ada']);
  expect(db).not.toHaveInvocation('users.save');
  expect(matcherFailureOf(() => expect(db).not.toHaveInvocation('users.find'))).toContain('Expected no call');
  expect(misuseOf(() => expect(db).not.toHaveInvocation('table().first'))).toContain('takes a name');
});
