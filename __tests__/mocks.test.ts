import { EventEmitter } from 'node:events';
import { describe, expect, test } from '@jest/globals';
import {
  any,
  checkMocks,
  clearInvocations,
  configure,
  invocationsOf,
  isMock,
  mock,
  mockFn,
  never,
  reset,
  spy,
  verify,
  verifyNoInteractions,
  when,
} from 'mockwright';
import { of } from 'rxjs';
import { endFailure, errorOf, failureOf, misuseOf, violationOf } from './support/failures';
import { ada, bo, type Config, type Database, type Query, type Repo } from './support/shop';

describe('mock', () => {
  test('answers undefined and logs the call', () => {
    const repo = mock<Repo>();
    expect(repo.get(1)).toBeUndefined();
    expect(invocationsOf(repo)).toEqual([
      { mock: repo, kind: 'call', member: 'get', args: [1], outcome: { type: 'return', value: undefined } },
    ]);
  });

  test('has members with a stable identity, at any depth', () => {
    const db = mock<Database>();
    expect(db.users.get).toBe(db.users.get);
    expect(db.users.get).not.toBe(mock<Database>().users.get);
    db.users.get(1);
    expect(invocationsOf(db).map(({ member }) => member)).toEqual(['users.get']);
  });

  test('notices calls, constructions, reads and assignments, and no lookup of a method', () => {
    const thing = mock<{ run(): void; Part: new (size: number) => object; size: number }>();
    thing.run();
    new thing.Part(3);
    void thing.size;
    thing.size = 4;
    expect(invocationsOf(thing).map(({ kind, member, args }) => [kind, member, args])).toEqual([
      ['call', 'run', []],
      ['construction', 'Part', [3]],
      ['read', 'size', []],
      ['assignment', 'size', [4]],
    ]);
  });

  test('logs a thrown outcome, and an incomplete one while the call runs', () => {
    const repo = mock<Repo>();
    const error = new Error('down');
    when(() => repo.count()).thenThrow(error);
    when(() => repo.put(1)).thenCall(() => invocationsOf(repo.put)[0].outcome.type);
    expect(errorOf(() => repo.count())).toBe(error);
    expect(invocationsOf(repo.count)[0].outcome).toEqual({ type: 'throw', value: error });
    expect(repo.put(1)).toBe('incomplete');
  });

  test.each([
    'when',
    'verify',
    'then',
    'toString',
    'calls',
    'mock',
    'name',
    'constructor',
    'toJSON',
    'length',
  ])('reserves no name: %s', (name) => {
    const thing = mock<Record<string, (n: number) => string>>();
    when(() => thing[name](1)).thenReturn('mine');
    expect(thing[name](1)).toBe('mine');
    verify(() => thing[name](1));
  });

  test.each(['call', 'apply', 'name', 'length', 'mock'])(
    'lets a nested object have a member called %s',
    (name) => {
      const thing = mock<{ rpc: Record<string, (n: number) => string> }>();
      when(() => thing.rpc[name](1)).thenReturn('mine');
      expect(thing.rpc[name](1)).toBe('mine');
    },
  );

  test('has symbol members once they are stubbed', () => {
    const list = mock<Iterable<number>>();
    expect(list[Symbol.iterator]).toBeUndefined();
    when(() => list[Symbol.iterator]()).thenCall(() => [1, 2].values());
    expect([...list]).toEqual([1, 2]);
  });

  test('logs calls made through call, apply, bind and optional chaining', () => {
    const repo = mock<Repo>();
    when(() => repo.has?.(any())).thenPass();
    expect([
      repo.has.call(repo, 1),
      repo.has.apply(null, [2]),
      repo.has.bind(repo, 3)(),
      repo.has?.(4),
    ]).toEqual([true, true, true, true]);
    expect(invocationsOf(repo).map(({ args }) => args)).toEqual([[1], [2], [3], [4]]);
  });

  test('says that a member needs a stub when it is used as a number or a string', () => {
    const config = mock<Config>();
    expect(misuseOf(() => config.port + 1)).toContain('config.port is used as a number or a string');
    expect(misuseOf(() => `${config.host}`)).toContain('when(() => config.host)');
    expect(misuseOf(() => config.port > 1)).toContain('needs a stub');
  });

  test('answers `in` for members, and not for what is probed', () => {
    const repo = mock<Repo>();
    expect(['get' in repo, 'then' in repo, Symbol.iterator in repo]).toEqual([true, false, false]);
  });

  test('can be frozen by the code under test', () => {
    const repo = Object.freeze(mock<Repo>());
    when(() => repo.count()).thenReturn(2);
    expect(repo.count()).toBe(2);
  });

  test('is told from other values by isMock', () => {
    const repo = mock<Repo>();
    expect([repo, repo.get, mockFn(), spy({ run() {} }), spy(() => 1)].map(isMock)).toEqual([
      true,
      true,
      true,
      true,
      true,
    ]);
    expect([{}, () => 1, null, undefined, 1, Object.create(repo)].some(isMock)).toBe(false);
  });

  test('takes defineProperty as an assignment, and refuses an accessor', () => {
    const config = mock<Config>();
    Object.defineProperty(config, 'port', { value: 80 });
    verify(() => (config.port = 80));
    expect(misuseOf(() => Object.defineProperty(config, 'port', { get: () => 1 }))).toContain('Stub it');
  });

  test('lists only the members that the test has set up', () => {
    const repo = mock<Repo>();
    repo.count();
    when(repo.get).anyTimes();
    expect(Reflect.ownKeys(repo)).toEqual(['get']);
    expect(Object.hasOwn(repo, 'count')).toBe(false);
  });

  test('keeps a stub at depth in a spread', () => {
    const db = mock<Database>({ strict: true });
    when(() => db.users.has(1)).thenPass();
    expect({ ...db }.users.has(1)).toBe(true);
  });
});

describe('mock of a class', () => {
  abstract class Base {
    abstract area(): number;
    async fetch(): Promise<string> {
      throw new Error('real code ran');
    }
  }
  class Shape extends Base {
    private constructor() {
      super();
      throw new Error('real code ran');
    }
    area(): number {
      throw new Error('real code ran');
    }
    get label(): string {
      throw new Error('real code ran');
    }
    double() {
      return this.area() * 2;
    }
  }

  test('is an instance, and runs none of its code', () => {
    const shape = mock(Shape);
    expect(shape).toBeInstanceOf(Shape);
    expect(mock(Base)).toBeInstanceOf(Base);
    expect(shape.area()).toBeUndefined();
    expect(isMock(shape.label)).toBe(true);
    expect(shape.constructor).toBe(Shape);
  });

  test('gives a resolved promise for an async method', async () => {
    await expect(mock(Shape).fetch()).resolves.toBeUndefined();
  });

  test('runs a real method on request, with the mock as this', () => {
    const shape = mock(Shape);
    when(() => shape.area()).thenReturn(4);
    when(() => shape.double()).thenCallOriginal();
    expect(shape.double()).toBe(8);
  });
});

describe('mockFn', () => {
  test('can be called and constructed, and has members', () => {
    const client = mockFn<{ (path: string): number; new (url: string): Repo; version(): string }>();
    const repo = mock<Repo>();
    when(() => client('/a')).thenReturn(200);
    when(() => new client('url')).thenReturn(repo);
    when(() => client.version()).thenReturn('1');
    expect([client('/a'), new client('url'), client.version()]).toEqual([200, repo, '1']);
    expect(client('url')).toBeUndefined();
  });

  test('constructs a new mock when nothing is stubbed', () => {
    const Client = mockFn<new () => Repo>();
    const [first, second] = [new Client(), new Client()];
    first.count();
    expect(first).toBeInstanceOf(Client);
    expect(first).toHaveInvocation('count');
    expect(second).not.toHaveInvocation('count');
  });

  test('can be the base of a class, which keeps its own methods', () => {
    const Base = mockFn<new (id: number) => object>();
    class Derived extends Base {
      own = () => this.inherited();
      inherited() {
        return 'real';
      }
    }
    expect(new Derived(1).own()).toBe('real');
    verify(() => new Base(1));
  });

  test('can be one of several listeners of an emitter, even if strict', () => {
    const [first, second] = [mockFn({ strict: true }), mockFn({ strict: true })];
    const emitter = new EventEmitter().on('tick', first).on('tick', second).off('tick', first);
    expect(emitter.listeners('tick')).toEqual([second]);
    verifyNoInteractions(first, second);
  });

  test('is a callback to RxJS, and no observer', () => {
    const onValue = mockFn({ strict: true });
    when(() => onValue(1)).once();
    of(1).subscribe(onValue);
    expect(onValue).toHaveMetExpectations();
  });
});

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
    expect(String(unnamed)).toBe('[mock]');
    expect(failureOf(() => verify(() => unnamed.count()))).toContain('unnamed.count()');
  });
});

describe('configure', () => {
  function withSettings(settings, work) {
    configure(settings);
    try {
      work();
    } finally {
      configure({
        strict: false,
        lenient: false,
        snapshotArguments: true,
        locations: true,
        maxInvocations: 2_000_000,
      });
    }
  }

  test('sets strict and lenient, which an option overrides', () => {
    withSettings({ strict: true, lenient: true }, () => {
      expect(mock<Repo>({ strict: false }).count()).toBeUndefined();
      const repo = mock<Repo>();
      when(() => repo.get(1)).thenReturn(ada);
      checkMocks();
      expect(violationOf(() => repo.count())).toContain('Unexpected call');
    });
  });

  test('turns argument copies off', () => {
    withSettings({ snapshotArguments: false }, () => {
      const repo = mock<Repo>();
      const user = { ...ada };
      repo.save(user);
      user.name = 'Changed';
      expect(repo).not.toHaveInvocation('save', [ada]);
    });
  });

  test('turns locations off', () => {
    withSettings({ locations: false }, () => {
      const repo = mock<Repo>();
      when(() => repo.get(1)).thenReturn(ada);
      repo.get(2);
      expect(endFailure()).toMatch(
        /^Stub never used: repo.get\(1\)\n\nClosest call: repo.get\(2\)\n {2}argument 1/,
      );
    });
  });

  test('limits invocations, and names the looping member', () => {
    withSettings({ maxInvocations: 10 }, () => {
      const repo = mock<Repo>();
      for (let i = 0; i < 10; i++) repo.count();
      expect(violationOf(() => repo.get(1))).toContain('repo.count seems to be in an endless loop');
    });
  });

  test('keeps a setting that is given as undefined', () => {
    withSettings({ strict: true, maxInvocations: Infinity }, () => {
      configure({ strict: undefined });
      violationOf(mockFn({ strict: undefined }));
    });
  });
});

describe('clearing', () => {
  test('clearInvocations empties the log of the given mocks and keeps stubs', () => {
    const [repo, other] = [mock<Repo>(), mock<Repo>()];
    when(() => repo.count()).thenReturn(3);
    repo.count();
    other.count();
    clearInvocations(repo);
    verifyNoInteractions(repo);
    verify(() => other.count());
    expect(repo.count()).toBe(3);
  });

  test('reset drops stubs and fields too, and only those of the given mocks', () => {
    const [repo, other] = [mock<Repo & Config>(), mock<Repo & Config>()];
    when(() => repo.count()).thenReturn(3);
    when(() => other.count()).thenReturn(4);
    repo.port = other.port = 1;
    reset(repo);
    verifyNoInteractions(repo);
    expect([repo.count(), isMock(repo.port), other.port]).toEqual([undefined, true, 1]);
    expect(endFailure()).toMatch(/^Stub never used: .*count\(\)/);
  });

  test('reset does not forgive a violation', () => {
    const repo = mock<Repo>({ strict: true });
    errorOf(() => repo.count());
    reset(repo);
    expect(endFailure()).toContain('Unexpected call: repo.count()');
  });

  test('checkMocks clears even when it throws, and the mock can go on', () => {
    const repo = mock<Repo>();
    when(() => repo.get(1)).thenReturn(ada);
    repo.count();
    endFailure();
    verifyNoInteractions(repo);
    expect(repo.get(1)).toBeUndefined();
  });

  test('after reset, a member that had a stub is as if new', () => {
    const config = mock<Config>({ strict: true });
    when(config.database.connect).thenPass();
    reset(config);
    void config.database;
    expect(endFailure()).toContain('Unstubbed read on a strict mock: config.database');
  });
});
