// Situations in which mock libraries are known to go wrong. Those about types are in fixtures/types, and
// those about concurrent tests, workers and globals are in life-cycle/.
import { inspect } from 'node:util';
import { describe, expect, test } from '@jest/globals';
import { Inject, Injectable } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import {
  any,
  argThat,
  checkMocks,
  mock,
  mockFn,
  never,
  once,
  spy,
  verify,
  verifyNoInteractions,
  when,
} from 'mockwright';
import { endFailure, errorOf, failureOf } from './support/failures';
import { ada, type Config, type Repo } from './support/shop';

describe('reset', () => {
  const repo = mock<Repo>({ lenient: true });
  const clock = spy({ now: () => 7 });

  test.each([1, 2])('test %i sees none of the answers that another has left', (nth) => {
    expect(repo.count()).toBeUndefined();
    when(() => repo.count()).thenReturn(nth, 20, 30);
    expect(repo.count()).toBe(nth);
  });

  test.each([1, 2])('a spy of the file runs the real method in test %i', () => {
    expect(clock.now()).toBe(7);
    verify(clock.now, once());
  });

  test.concurrent.each([1, 2])('concurrent test %i counts one call of a shared mock', async () => {
    repo.count();
    await new Promise((resolve) => setTimeout(resolve, 5));
    verify(repo.count, once());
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

describe('equality and arity', () => {
  test('equal options objects match in a stub and in a verification', () => {
    const repo = mock<Repo>();
    const options = () => ({ sort: ['name'], page: { size: 10 } });
    when(() => repo.put(options())).thenReturn('hit');
    expect(repo.put(options())).toBe('hit');
    verify(() => repo.put(options()));
  });

  test('one promise does not match another', () => {
    const repo = mock<Repo>();
    repo.put({ ready: Promise.resolve(1) });
    verify(() => repo.put({ ready: Promise.resolve(1) }), never());
  });

  test('two any() match a call that omits the second argument', () => {
    const repo = mock<Repo>();
    when(() => repo.find(any(), any())).thenReturn([ada]);
    expect(repo.find('Ada')).toEqual([ada]);
  });
});

describe('a mock as a value', () => {
  test("equals only itself, in the runner's matchers too", () => {
    const [a, b, c] = [mock<Repo>(), mock<Repo>(), mock<Repo>()];
    a.put(b);
    for (const other of ['text', c, {}, undefined, any(String)]) verify(() => a.put(other), never());
    verify(() => a.put(b));
    verify(() => a.put(any(Object)));
    expect({ repo: b }).toEqual({ repo: b });
    expect({ repo: b }).not.toEqual({ repo: c });
    expect({}).not.toEqual(b);
    expect([b]).not.toStrictEqual([c]);
    expect(b).toEqual(expect.anything());
    verifyNoInteractions(b, c);
  });

  test('shows as a short name, with no interaction, even if it is strict', () => {
    const gateway = mock<Repo>({ strict: true });
    const send = mockFn({ strict: true });
    expect([inspect(gateway), `${gateway}`, gateway + '', JSON.stringify({ gateway })]).toEqual([
      '[mock gateway]',
      '[mock gateway]',
      '[mock gateway]',
      '{"gateway":"[mock gateway]"}',
    ]);
    expect([inspect([send]), `${send}`]).toEqual(['[ [mock send] ]', '[mock send]']);
    expect(gateway).toMatchInlineSnapshot(`"[mock gateway]"`);
    expect(errorOf(() => expect({ gateway, send }).toEqual(1)).message).not.toBe('');
    verifyNoInteractions(gateway, send);
  });

  test.each([true, false])('can be awaited, with strict: %s', async (strict) => {
    const repo = mock<Repo>({ strict });
    expect(await (async () => repo)()).toBe(repo);
    verifyNoInteractions(repo);
  });

  test('keeps its stubbed members and values when it is spread', () => {
    const deps = mock<Repo & Config>({ values: { port: 80 } });
    when(() => deps.count()).thenReturn(3);
    when(() => deps.host).thenReturn('localhost');
    const copy = { ...deps };
    expect([copy.count(), copy.host, copy.port]).toEqual([3, 'localhost', 80]);
    expect(Object.keys(copy).sort()).toEqual(['count', 'host', 'port']);
  });
});

describe('injection', () => {
  class Store {
    count(): number {
      throw new Error('real code ran');
    }
    onModuleInit(): void {
      throw new Error('real code ran');
    }
  }
  class Report {
    constructor(readonly store: Store) {}
  }
  // What the decorators would do, written out so that no compiler setting is needed.
  Inject(Store)(Report, undefined, 0);
  Injectable()(Report);

  async function startAndClose(store) {
    const module = await Test.createTestingModule({
      providers: [Report, { provide: Store, useValue: store }],
    }).compile();
    await module.init();
    const injected = module.get(Report).store;
    await module.close();
    return injected;
  }

  test.each([
    ['an interface', () => mock<Store>({ strict: true })],
    ['a class', () => mock(Store, { strict: true })],
  ])('NestJS injects the same strict mock of %s, and calls no hook', async (_name, create) => {
    const store = create();
    expect(await startAndClose(store)).toBe(store);
    verifyNoInteractions(store);
  });

  test('NestJS calls a hook that is stubbed', async () => {
    const store = mock(Store);
    when(() => store.onModuleInit()).once();
    await startAndClose(store);
    expect(store).toHaveMetExpectations();
  });

  test("Angular's hooks look absent unless they are stubbed", () => {
    const service = mock<{ ngOnInit(): void; ngOnDestroy(): void }>({ strict: true });
    when(() => service.ngOnInit()).anyTimes();
    expect([typeof service.ngOnInit, typeof service.ngOnDestroy]).toEqual(['function', 'undefined']);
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
  });
});

describe('spies', () => {
  class Job {
    #runs = 0;
    onDone: (() => void) | undefined = undefined;
    run() {
      this.onDone?.();
      return ++this.#runs;
    }
  }

  test('an unset callback stays undefined, and #private fields work', () => {
    const job = spy(new Job());
    expect([job.onDone, job.run(), job.run()]).toEqual([undefined, 1, 2]);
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

describe('swallowing', () => {
  test('an excess or unexpected call inside an empty catch fails the test, once for a whole loop', () => {
    const repo = mock<Repo>({ strict: true });
    when(() => repo.count())
      .thenReturn(1)
      .once();
    repo.count();
    for (let index = 0; index < 5; index++) [repo.count, () => repo.get(1)].forEach(errorOf);
    expect(endFailure()).toMatch(/^2 problems with mocks\n\n1\) Too many calls[^]*2\) Unexpected call/);
    checkMocks();
  });

  test('many violations are counted, and few are shown', () => {
    const repo = mock<Repo>({ strict: true });
    for (let id = 0; id < 30; id++) errorOf(() => repo.get(id));
    expect(endFailure()).toMatch(/^30 problems[^]*… and 26 more problems\.$/);
  });
});
