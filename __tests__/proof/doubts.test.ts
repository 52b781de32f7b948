// What the table of negative checks cannot show: what a refused check says, and the fix for each.
import assert from 'node:assert';
import { beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import {
  any,
  anyArgs,
  anyOf,
  atLeast,
  atMost,
  argThat,
  between,
  captor,
  checkMocks,
  clearInvocations,
  configure,
  containing,
  endsWith,
  includeSetupInvocations,
  inOrder,
  invocationsOf,
  matching,
  mock,
  mockFn,
  never,
  once,
  record,
  same,
  startsWith,
  times,
  verify,
  verifyNoInteractions,
  verifyNoMoreInteractions,
  when,
} from 'mockwright';
import {
  endFailure,
  errorOf,
  failureOf,
  isVitest,
  matcherFailureOf,
  misuseOf,
  violationOf,
} from '../support/failures';
import { tools } from '../support/runner';
import { ada, type Config, type Database, type Repo } from '../support/shop';

describe('a further argument', () => {
  test('is refused where the check has only wildcards', () => {
    const repo = mock<Repo>();
    repo.put('Ada', { admin: true });
    expect(misuseOf(() => expect(repo).not.toHaveInvocation((r) => r.put(any())))).toContain(
      'repo.put(any(), anyArgs())',
    );
    verify(() => repo.put(any(), undefined), never());
  });

  test('is refused where values are written, by any upper bound', () => {
    const repo = mock<Repo>();
    repo.put('Ada', {});
    repo.put('Ada');
    for (const check of [
      () => verify(() => repo.put('Ada'), once()),
      () => verify(() => repo.put('Ada'), atMost(1)),
      () => expect(repo).not.toHaveInvocation((r) => r.put('Ada'), atLeast(2)),
    ])
      expect(misuseOf(check)).toMatch(/repo.put\("Ada", \{\}\)[^]*anyArgs\(\)[^]*"Ada", undefined/);
    verify(() => repo.put('Ada'), atMost(2));
    verify(() => repo.put('Bo'), never());
    verify(() => repo.find('Ada'), never());
  });

  test.each([
    ['verify', (next) => verify(() => next('error'))],
    ["the runner's matcher", (next) => expect(next).toHaveBeenCalledWith('error')],
  ])('is accounted for once %s has matched the call', (_, check) => {
    const next = mockFn();
    when(next).thenDoNothing();
    next('error');
    expect(misuseOf(() => verify(() => next(), never()))).toContain('further argument');
    expect(misuseOf(() => expect(next).not.toHaveBeenCalledWith())).toContain('further argument');
    check(next);
    verify(() => next(), never());
    expect(next).not.toHaveBeenCalledWith();
  });

  test('counts at the start of a chain too', () => {
    const db = mock<any>();
    when(() => db.table(anyArgs()).first()).thenReturn(1);
    db.table('a', { lock: true }).first();
    expect(misuseOf(() => verify(() => db.table('a').first(), never()))).toContain(
      'db.table("a", anyArgs())',
    );
  });

  test("counts against a stub's limit at the call, unless another stub expects it", () => {
    const send = mockFn();
    when(() => send('a')).once();
    send('a', 1);
    expect(violationOf(() => send('a'))).toMatch(/Too many calls[^]*further argument/);
    when(() => send('a', 1)).once();
    when(() => send('a')).once();
    send('a', 1);
    send('a');
  });

  test('is no doubt for a ban if a narrower stub has asked for it', () => {
    const repo = mock<Repo>();
    when(() => repo.put(any())).never();
    when(() => repo.put(1, 2)).thenReturn(3);
    expect(repo.put(1, 2)).toBe(3);
    checkMocks();
  });

  describe('past a shared ban', () => {
    const repo = mock<Repo>();
    when(() => repo.put('a')).thenFail();
    test('is a violation', () => {
      expect(violationOf(() => repo.put('a', 1))).toContain('further argument');
    });
    test('is one under a wider action too', () => {
      record((action) => action(repo.put).anyTimes());
      expect(violationOf(() => repo.put('a'))).toContain('at least as specific');
    });
  });
});

test('the setting inconclusive is refused', () => {
  expect(misuseOf(() => configure({ inconclusive: 'fail' } as object))).toContain('now always fails');
});

describe('a call from loading that beforeAll has verified', () => {
  const connect = mockFn();
  connect('url');
  describe('in an inner block', () => {
    beforeAll(() => verify(() => connect('url'), once()));
    test('is accounted for', () => verifyNoInteractions(connect));
  });
});

describe('a call from the set-up', () => {
  const db = mock<Database>();
  db.users.get(1);
  beforeAll(() => void db.users.save(ada));

  test('is refused by a check that allows none', () => {
    expect(misuseOf(() => verify(() => db.users.get(1), never()))).toMatch(
      /db.users.get\(1\)[^]*includeSetupInvocations\(db\)[^]*clearInvocations\(db\)/,
    );
    expect(misuseOf(() => expect(db.users.save).not.toHaveBeenCalled())).toContain('db.users.save({ id: 1');
    verify(() => db.users.get(2), never());
  });

  test('leaves a count alone that has found its calls', () => {
    db.users.get(1);
    verify(() => db.users.get(1), once());
  });

  test('is named by a check that fails', () => {
    for (const check of [
      () => verify(() => db.users.save(ada)),
      () => inOrder(db).verify(() => db.users.save(ada)),
    ]) {
      expect(failureOf(check)).toMatch(
        /The set-up did this[^]*db.users.save[^]*includeSetupInvocations\(db\)/,
      );
    }
    expect(failureOf(() => verify(db.users.has))).not.toContain('There was no interaction');
    when(() => db.users.get(1)).thenReturn(ada);
    expect(endFailure()).toContain('A stub answers only later calls');
  });

  test.each([1, 2])('is seen by all checks once it is included, in each test anew (%i)', () => {
    db.users.has(3);
    includeSetupInvocations(db);
    includeSetupInvocations(db.users);
    expect(invocationsOf(db).map(({ member }) => member)).toEqual(['users.get', 'users.save', 'users.has']);
    expect(db.users.get).toHaveBeenCalledTimes(1);
    const saved = captor();
    verify(() => db.users.save(saved.capture()));
    expect(saved.values).toEqual([ada]);
    verify(db.users.has);
    expect(failureOf(() => verifyNoMoreInteractions(db))).toContain('db.users.get(1)');
    verify(db.users.get);
    verifyNoMoreInteractions(db);
  });

  test('breaks a ban once it is included', () => {
    includeSetupInvocations(db);
    when(db.users.get).never();
    expect(misuseOf(checkMocks)).toContain('has included');
  });

  describe.each([
    ['clearInvocations in beforeAll', beforeAll, () => clearInvocations(db)],
    ['clearInvocations in beforeEach', beforeEach, () => clearInvocations(db)],
    ['clearAllMocks in beforeAll', beforeAll, () => void tools.clearAllMocks()],
    ['clearAllMocks in beforeEach', beforeEach, () => void tools.clearAllMocks()],
  ])('after %s', (_, hook, clear) => {
    hook(clear);
    test('is of no interest', () => verifyNoInteractions(db));
  });

  describe('of a block that has not cleared it', () => {
    let refusal;
    beforeAll(() => void (refusal = misuseOf(() => includeSetupInvocations(db))));
    test('is still there', () => {
      expect(misuseOf(() => verifyNoInteractions(db))).toContain('db.users.get(1)');
      expect(refusal).toContain('holds for one test');
    });
  });
});

test('an argument that was too large to copy is a doubt only where it decided', () => {
  const save = mockFn();
  save({ id: 1, rows: Array(60_000).fill(0) });
  verify(() => save({ id: 2, rows: [] }), never());
  verify(() => save(containing({ rows: [1], id: 2 })), never());
  verify(() => save(argThat<any>(({ id }) => id === 2)), never());
  verify(() => save({ id: 1, rows: any(String) }), never());
  verify(() => save({ id: 1, rows: any(Array) }), once());
  for (const check of [
    () => verify(() => save({ id: 1, rows: Array(60_000).fill(0) })),
    () => verify(() => save(argThat<any>(({ rows }) => rows.length > 0))),
    () => verify(() => save({ id: 1, rows: [] })),
  ])
    expect(misuseOf(check)).toContain('too large to copy');
});

test('a check that allows no call is refused by a part that was too large to copy', () => {
  const save = mockFn();
  save(Array(60_000).fill(0));
  expect(misuseOf(() => verify(() => save([]), never()))).toContain('too large to copy');
});

test('a predicate that gives nothing is refused, and one that gives a missing property is not', () => {
  const send = mockFn();
  send(1);
  const predicates = [
    (n) => {
      expect(n).toBe(1);
    },
    // Vitest's matchers return their assertion.
    (n) => void expect(n).toBe(1),
    function (n) {
      assert.equal(n, 1);
    },
  ];
  for (const predicate of predicates)
    expect(misuseOf(() => verify(() => send(argThat(predicate)), never()))).toContain('returns nothing');
  verify(() => send(argThat<any>((n) => n.admin)), never());
});

test('a callback with a read that nothing would check is refused', () => {
  const config = mock<Config & { keys: string[]; key: 'port' }>({
    values: { keys: ['port'], key: 'port', host: 'a' },
  });
  const repo = mock<Repo>();
  for (const callback of [
    () => (config.host, config.port),
    () => config.debug && config.port,
    () => (repo.count(), config.host),
  ])
    expect(misuseOf(() => verify(callback, never()))).toContain('takes one interaction');
  verify(() => config[config.key], never());
  verify(() => config[config.keys[0]], never());
  verify(() => repo.find(`${config.host}!`), never());
});

test('a part is not found in a member that a mock has made up', () => {
  const send = mockFn();
  const request = mock<{ token: string; user: { id: number }; end(): void }>({ values: { user: { id: 1 } } });
  send(request);
  verify(() => send(containing({ token: expect.anything() })), never());
  verify(() => send(expect.objectContaining({ token: expect.anything() })), never());
  verify(() => send(containing({ user: expect.anything(), end: same(request.end) })));
});

describe("a script's limits", () => {
  const answering = () => mock<Repo>({ fallback: () => 0 });

  test('hold where something else could answer', () => {
    let repo = answering();
    record((action) => action(() => repo.count()).once());
    repo.count();
    expect(violationOf(() => repo.count())).toContain('used up');

    repo = answering();
    record((action) => {
      action(() => repo.has(1)).label('first');
      action(() => repo.count()).dependsOn('first');
    });
    expect(repo.has(2)).toBe(0);
    expect(violationOf(() => repo.count())).toContain('blocked by "first"');
  });

  test('give way to thenFallThrough', () => {
    const repo = answering();
    record((action) =>
      action(() => repo.count())
        .thenReturn(1)
        .thenFallThrough(),
    );
    expect([repo.count(), repo.count()]).toEqual([1, 0]);
  });
});

describe('a ban and a later stub', () => {
  function declare(ban, stub) {
    const erase = mockFn();
    when(() => erase(ban)).never();
    when(() => erase(stub))
      .thenReturn('done')
      .anyTimes();
    return erase;
  }

  test.each([
    ['/', any(), '/'],
    ['/', startsWith('/'), '/'],
    [startsWith('/etc'), startsWith('/'), '/etc/a'],
    [between(1, 2), any(Number), 1],
    [
      { path: '/', force: any() },
      { path: any(), force: true },
      { path: '/', force: true },
    ],
    [containing({ a: 1, b: 2 }), containing({ a: 1 }), { a: 1, b: 2 }],
    [any(TypeError), any(Error), new TypeError()],
    [expect.any(TypeError), expect.any(Error), new TypeError()],
    [any(String), argThat(() => true), '/'],
    [argThat(Boolean), argThat(String), '/'],
    [endsWith('a'), startsWith('a'), 'a'],
  ])('the ban holds against one that is wider, or may be (%#)', (ban, stub, given) => {
    const erase = declare(ban, stub);
    expect(violationOf(() => erase(given))).toContain('Forbidden call');
  });

  test.each([
    ['/', '/', '/'],
    [any(), '/tmp', '/tmp'],
    [any(), any(), '/'],
    [startsWith('/'), startsWith('/tmp'), '/tmp/a'],
    [any(String), matching(/tmp/), '/tmp'],
    [any(String), anyOf('/a', '/b'), '/a'],
    [any(Error), any(TypeError), new TypeError()],
  ])('the same or a narrower one lifts it (%#)', (ban, stub, given) => {
    expect(declare(ban, stub)(given)).toBe('done');
    checkMocks();
  });

  test.each<[string, (stub) => unknown]>([
    ['atMost', (stub) => stub.atMost(1)],
    ['a last thenFail', (stub) => stub.thenDoNothing().once().thenFail()],
  ])('%s holds in the same way', (_, limit) => {
    const erase = mockFn({ lenient: true });
    limit(when(() => erase('/')));
    when(erase).thenReturn('done');
    expect(erase('/')).toBe('done');
    expect(erase('/tmp')).toBe('done');
    expect(violationOf(() => erase('/'))).toContain('at least as specific');
  });
});

describe('a stub from beforeEach with a captor', () => {
  const [save, saved] = [mockFn(), captor()];
  beforeEach(() => void when(() => save(saved.capture())).thenReturn('default'));

  test('gets the calls that an overriding stub answers', () => {
    when(() => save(2)).thenReturn('own');
    expect([1, 2, 2].map((each) => save(each))).toEqual(['default', 'own', 'own']);
    expect(saved.values).toEqual([1, 2, 2]);
  });
});

describe("what cannot do what it says in the runner's matchers", () => {
  test.each([mockFn, () => tools.fn()])('anyArgs() and a captor are refused (%#)', (create: any) => {
    const send = create();
    send('a', 1, 2);
    expect(misuseOf(() => expect(send).not.toHaveBeenCalledWith('a', anyArgs()))).toContain('anyArgs()');
    expect(misuseOf(() => expect(send).toHaveBeenCalledWith('a', 1, captor().capture()))).toContain(
      'A captor',
    );
  });

  test('so is a check for no calls of an object', () => {
    const db = mock<Database>();
    expect(db.users).not.toHaveBeenCalled();
    db.users.get(1);
    expect(misuseOf(() => expect(db.users).not.toHaveBeenCalled())).toContain(
      'verifyNoInteractions(db.users)',
    );
    expect(misuseOf(() => verify(db.users as any, never()))).toContain('seems to be an object');
  });
});

test('reading a function from values is logged', () => {
  const repo = mock<Repo>({ values: { count: () => 1 } });
  repo.count();
  expect(failureOf(() => verifyNoInteractions(repo))).toContain('repo.count');
  verify(() => repo.count);
  verifyNoMoreInteractions(repo);
});

test('a method named bind is an interaction, and binding a method is none', () => {
  const server = mock<any>();
  server.close.bind(server);
  verifyNoInteractions(server);
  server.socket.bind({ port: 80 });
  expect(misuseOf(() => verifyNoInteractions(server))).toContain('when(server.socket.bind)');
  server.socket.bind(80);
  expect(failureOf(() => verifyNoInteractions(server))).toContain('server.socket.bind(80)');
});

test('an error for a missing stub that the code swallows fails the test', () => {
  const config = mock<Config>();
  errorOf(() => config.port + 1);
  expect(misuseOf(checkMocks)).toMatch(/caught this error[^]*config.port is used as a number/);
});

describe("the runner's mocks", () => {
  class Private {
    #fn;
    constructor(fn) {
      this.#fn = fn;
    }
    call() {
      this.#fn();
    }
  }

  test.each<[string, (fn) => object]>([
    [
      'behind a getter',
      (fn) => ({
        get db() {
          return { fn };
        },
      }),
    ],
    ['in a Map', (fn) => ({ handlers: new Map([['a', fn]]) })],
    ['in a Set', (fn) => ({ handlers: new Set([fn]) })],
    ['six levels down', (fn) => ({ a: { b: { c: { d: { e: { fn } } } } } })],
    ['on an accessor', (fn) => Object.defineProperty({}, 'size', { get: fn })],
    ['in a private field', (fn) => new Private(fn)],
  ])('are seen %s', (_, hold) => {
    const fn = tools.fn();
    const subject = { other: tools.fn(), held: hold(fn) };
    expect(subject).toHaveNoInvocations();
    fn(7);
    expect(matcherFailureOf(() => expect(subject).toHaveNoInvocations())).toContain('(7)');
  });

  test("of one instance do not have another's calls", () => {
    class Lamp {
      glow() {}
    }
    tools.spyOn(Lamp.prototype, 'glow');
    const [lit, dark] = [new Lamp(), new Lamp()];
    lit.glow();
    expect(dark).toHaveNoInvocations();
    expect(dark).not.toHaveInvocation('glow');
    expect(lit).toHaveInvocation('glow', times(1));
  });

  test('do not pass a constructor that throws for a plain call', () => {
    const Client: any = tools.fn(function () {
      throw new Error('no');
    });
    errorOf(() => new Client());
    const failure = matcherFailureOf(() => expect(Client).not.toHaveInvocation((C) => new C()));
    expect(failure).toMatch(
      isVitest ? /called with new|Expected no construction/ : /Expected no construction/,
    );
  });

  test('hide no clearAllMocks from ours', () => {
    const [ours, theirs] = [mockFn(), tools.fn()];
    ours();
    tools.clearAllMocks();
    expect(theirs).toHaveNoInvocations();
    expect(ours).toHaveNoInvocations();
  });
});

describe("a matcher's text", () => {
  test('is refused in the test that made it', () => {
    const [text, send] = [`${any()}`, mockFn()];
    expect(misuseOf(() => verify(() => send(text), never()))).toContain('turned into text');
    expect(`${any()}`).toBe('any()');
  });

  test('is plain text in the next', () => {
    const send = mockFn();
    send('any()');
    verify(() => send('any()'));
  });
});
