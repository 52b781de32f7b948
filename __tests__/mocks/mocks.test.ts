import { EventEmitter } from 'node:events';
import { describe, expect, test } from '@jest/globals';
import {
  any,
  invocationsOf,
  isMock,
  mock,
  mockFn,
  spy,
  verify,
  verifyNoInteractions,
  when,
} from 'mockwright';
import { of } from 'rxjs';
import { endFailure, errorOf, misuseOf, swallowedMisuseOf } from '../support/failures';
import { type Config, type Database, type Repo } from '../support/shop';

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
    expect(endFailure()).toContain('nobody gave: thing.size');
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
    expect(swallowedMisuseOf(() => config.port + 1)).toContain('config.port is used as a number or a string');
    expect(swallowedMisuseOf(() => `${config.host}`)).toContain('when(() => config.host)');
    expect(swallowedMisuseOf(() => config.port > 1)).toContain('needs a stub');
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
