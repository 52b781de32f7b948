import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import {
  any,
  checkMocks,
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
import { endFailure, errorOf, failureOf, misuseOf, violationOf } from '../support/failures';
import { tools } from '../support/runner';

class Account {
  static opened = 0;
  static open(owner: string) {
    this.opened++;
    return new this(owner);
  }
  #balance = 0;
  history: number[] = [];
  moves = 0;
  describe = () => `${this.owner}: ${this.balance}`;
  constructor(public owner: string) {}
  get balance() {
    return this.#balance;
  }
  set balance(value) {
    this.#balance = value;
  }
  fee() {
    return 1;
  }
  deposit(amount: number) {
    this.moves++;
    this.history.push(amount);
    return (this.#balance += amount - this.fee());
  }
}

const shapeOf = (target) =>
  Reflect.ownKeys(target).map((key) => [key, Object.getOwnPropertyDescriptor(target, key)]);

describe('a spied instance', () => {
  test('is the same object, runs for real, and logs calls through this', () => {
    const account = new Account('Ada');
    expect(spy(account)).toBe(account);
    expect(account.deposit(10)).toBe(9);
    expect(invocationsOf(account).map(({ member, outcome }) => [member, outcome.value])).toEqual([
      ['deposit', 9],
      ['fee', 1],
    ]);
  });

  test('takes stubs, which its own methods see', () => {
    const account = spy(new Account('Ada'));
    when(() => account.fee())
      .thenReturn(0)
      .thenCallOriginal();
    expect([account.deposit(10), account.deposit(10)]).toEqual([10, 19]);
  });

  test('runs nothing while a stub is written', () => {
    const account = spy(new Account('Ada'));
    when(() => account.deposit(5))
      .thenReturn(0)
      .anyTimes();
    expect([account.history, account.balance]).toEqual([[], 0]);
  });

  test('has accessors, fields and arrow functions that can be stubbed and verified', () => {
    const account = spy(new Account('Ada'));
    account.balance = 5;
    account.owner = 'Bo';
    expect(account.describe()).toBe('Bo: 5');
    verify(() => (account.balance = 5), once());
    verify(() => (account.owner = 'Bo'), once());
    verify(() => account.owner, once());
    when(() => account.owner).thenReturn('Cy');
    when(() => account.balance)
      .thenReturn(7)
      .thenCallOriginal();
    when(() => (account.balance = any())).thenDoNothing();
    account.balance = 99;
    expect([account.describe(), account.describe()]).toEqual(['Cy: 7', 'Cy: 5']);
    verify(account.describe, times(3));
  });

  test('does not count the use of its own fields as interactions, but does count an assignment from outside', () => {
    const account = spy(new Account('Ada'));
    account.deposit(1);
    verify(account.deposit);
    verify(account.fee);
    verifyNoMoreInteractions(account);
    account.moves = 0;
    expect(failureOf(() => verifyNoMoreInteractions(account))).toContain('Account.moves = 0');
  });

  test('still equals what it equalled', () => {
    const point = spy({ x: 1 });
    expect(point).toEqual({ x: 1 });
    expect(point).not.toEqual({ x: 2 });
    expect(JSON.stringify(point)).toBe('{"x":1}');
    expect(Object.keys(spy(new Account('Ada')))).toEqual(Object.keys(new Account('Ada')));
  });

  test('passes on what the real method throws', () => {
    const error = new Error('real');
    const thing = spy({
      run() {
        throw error;
      },
    });
    expect(errorOf(thing.run)).toBe(error);
    verify(thing.run);
  });

  test('if strict, refuses unstubbed calls and keeps its fields', () => {
    const account = spy(new Account('Ada'), { strict: true });
    when(() => account.fee()).thenCallOriginal();
    expect([account.fee(), account.owner]).toEqual([1, 'Ada']);
    expect(violationOf(() => account.deposit(1))).toContain('Unexpected call: Account.deposit(1)');
    expect(account.history).toEqual([]);
  });

  test('can be a Map or an array', () => {
    const [map, list] = [spy(new Map([['a', 1]])), spy([1])];
    when(() => map.get('b')).thenReturn(2);
    list.push(2);
    expect([map.get('a'), map.get('b'), map.size, list.length]).toEqual([1, 2, 1, 2]);
    verify(() => list.push(2));
  });

  test('leaves a mock that it holds as it is', () => {
    const onDone = mockFn();
    const job = spy({ onDone });
    expect(job.onDone).toBe(onDone);
    job.onDone(1);
    verify(() => job.onDone(1), once());
  });

  test('counts the read of an accessor as an interaction', () => {
    const account = spy(new Account('Ada'));
    void account.balance;
    expect(failureOf(() => verifyNoInteractions(account))).toContain('balance');
  });

  test('keeps its keys, and the elements of an array', () => {
    const account = new Account('Ada');
    const keys = Object.keys(account);
    expect(Object.keys(spy(account))).toEqual(keys);
    expect(account.constructor).toBe(Account);
    const list = spy(Array.from({ length: 12 }, (_, n) => n));
    expect(Object.getOwnPropertyDescriptor(list, 11)).toMatchObject({ value: 11 });
  });

  test('cannot verify a call behind one of its accessors', () => {
    const account = spy(new Account('Ada'));
    account.balance.toFixed();
    expect(misuseOf(() => verify(() => account.balance.toFixed(), never()))).toContain('behind a property');
  });
});

describe('other targets', () => {
  test("a class's statics", () => {
    const before = Account.opened;
    expect(spy(Account)).toBe(Account);
    const stand = mock(Account);
    when(() => Account.open('stub')).thenReturn(stand);
    expect(Account.open('stub')).toBe(stand);
    expect(Account.open('Ada').owner).toBe('Ada');
    checkMocks();
    expect(Account.opened).toBe(before + 1);
  });

  test('a prototype, for all instances', () => {
    const earlier = new Account('Ada');
    const accounts = spy(Account.prototype);
    when(() => accounts.fee()).thenReturn(5);
    expect([earlier.deposit(10), new Account('Bo').deposit(20), earlier.balance]).toEqual([5, 15, 5]);
    verify(accounts.deposit, times(2));
  });

  test('a plain function, through a wrapper that keeps its properties', () => {
    const real = Object.assign(
      function add(a: number, b: number) {
        return a + b + (this?.bonus ?? 0);
      },
      { unit: 0 },
    );
    const watched = spy(real);
    when(() => watched(0, 0)).thenReturn(-1);
    expect([watched(1, 2), watched.call({ bonus: 10 }, 1, 2), watched(0, 0), real(0, 0)]).toEqual([
      3, 13, -1, 0,
    ]);
    expect([watched.name, watched.length, watched.unit]).toEqual(['add', 2, 0]);
    verify(watched, times(3));
  });

  test('a module object, with its functions, classes and variables', () => {
    const real = () => 'real';
    const exports = Object.defineProperties(
      { Account, limit: 3 },
      { __esModule: { value: true }, load: { get: () => real, enumerable: true, configurable: true } },
    );
    const module = spy(exports as typeof exports & { load: typeof real });
    when(() => module.limit).thenReturn(9);
    expect([module.load(), module.limit]).toEqual(['real', 9]);
    expect(new module.Account('Ada')).toBeInstanceOf(Account);
    verify(() => module.load(), once());
    verify(() => new module.Account('Ada'), once());
    checkMocks();
    expect(module.load).toBe(real);
  });

  test("Math, Date and console, with none of the library's own calls", () => {
    const globals = [spy(Math), spy(Date), spy(console)];
    const repo = mock<{ put(value: unknown): void }>({ strict: true });
    when(() => repo.put(1)).once();
    errorOf(() => repo.put({ at: new Date(0) }));
    errorOf(() => verify(() => repo.put(2)));
    verifyNoInteractions(...globals);
    when(() => Math.random()).thenReturn(0.5);
    when(() => Date.now()).thenReturn(7);
    when(() => console.log('hidden')).once();
    console.log('hidden');
    expect([Math.random(), Date.now(), Math.max(1, 2), Math.PI > 3]).toEqual([0.5, 7, 2, true]);
    endFailure();
  });

  test.each([
    ['a frozen object', Object.freeze({ run() {} })],
    ['a sealed instance', Object.seal(new Account('Ada'))],
    ['a module namespace', Object.defineProperty({ run() {} }, Symbol.toStringTag, { value: 'Module' })],
    [
      'read-only exports',
      Object.defineProperties({}, { __esModule: { value: true }, run: { get: () => () => 1 } }),
    ],
  ])('%s gets the recipe, and is left as it was', (_name, target) => {
    const before = shapeOf(target);
    expect(misuseOf(() => spy(target))).toMatch(/jest\.mock.*\n.*vi\.mock/);
    expect(shapeOf(target)).toEqual(before);
  });

  test('a class with no methods, or one compiled to a function, is patched in place', () => {
    class Factory {
      static create() {}
    }
    function Legacy() {}
    Legacy.prototype.run = () => {};
    Legacy.create = () => {};
    for (const type of [Factory, Legacy]) {
      expect(spy(type)).toBe(type);
      type.create();
      verify(type.create, once());
    }
  });

  test('a method that can be assigned but not redefined', () => {
    const target = Object.defineProperty({} as { run(): number }, 'run', { value: () => 1, writable: true });
    when(spy(target).run).thenReturn(2);
    expect(target.run()).toBe(2);
    checkMocks();
    expect(isMock(target.run)).toBe(false);
  });

  test('an arrow function gets a wrapper', () => {
    const double = spy((n: number) => n * 2);
    expect(double(2)).toBe(4);
    verify(() => double(2), once());
  });

  test("the global object, except for the language's own names", async () => {
    spy(globalThis);
    when(() => atob(any(String))).thenReturn('stubbed');
    expect([atob('YQ=='), btoa('a'), [].constructor === Array]).toEqual(['stubbed', 'YQ==', true]);
    verify(() => btoa('a'));
  });

  test('a global that loads at its first use, without loading it', () => {
    let loads = 0;
    const get = () => (loads++, (text) => `real ${text}`);
    Object.defineProperty(globalThis, 'lazy', { get, configurable: true });
    try {
      const global = spy(globalThis) as any;
      expect(loads).toBe(0);
      expect(global.lazy('a')).toBe('real a');
      verify(() => global.lazy('a'), once());
      expect(failureOf(() => verify(global.lazy, never()))).toContain('lazy("a")');
      checkMocks();
      expect(Object.getOwnPropertyDescriptor(globalThis, 'lazy')?.get).toBe(get);
    } finally {
      Reflect.deleteProperty(globalThis, 'lazy');
    }
  });

  test("Promise, with none of the library's own calls", async () => {
    const load = mockFn<() => Promise<number>>();
    when(load).thenResolve(1);
    spy(Promise);
    const loading = load();
    verify(Promise.resolve, never());
    expect(await loading).toBe(1);
  });

  test('not what the library runs on', () => {
    for (const target of [Reflect, Array.prototype, Map.prototype, Function.prototype])
      expect(misuseOf(() => spy(target))).toContain('mockwright runs on it');
  });

  test('not an object that refuses halfway, which is left as it was', () => {
    const real = { first() {}, refused: 1 };
    const before = shapeOf(real);
    const target = new Proxy(real, {
      defineProperty: (_real, key, descriptor) =>
        key !== 'refused' && Reflect.defineProperty(real, key, descriptor),
    });
    expect(misuseOf(() => spy(target))).toContain('Spy on a copy');
    expect(shapeOf(real)).toEqual(before);
  });
});

describe('restoration', () => {
  test.each([
    ['an instance', new Account('Ada')],
    ['a class', Account],
    ['a prototype', Account.prototype],
    ['Math', Math],
  ])('%s is put back exactly, also if it is spied twice', (_name, target) => {
    const before = shapeOf(target);
    spy(spy(target));
    expect(shapeOf(target)).not.toEqual(before);
    checkMocks();
    expect(shapeOf(target)).toEqual(before);
    expect(isMock(target)).toBe(false);
  });

  test('fields keep what happened to them', () => {
    const account = spy(new Account('Ada'));
    account.deposit(5);
    Reflect.deleteProperty(account, 'owner');
    checkMocks();
    expect(Object.getOwnPropertyDescriptor(account, 'moves')).toEqual({
      value: 1,
      writable: true,
      enumerable: true,
      configurable: true,
    });
    expect('owner' in account).toBe(false);
  });

  test('a method that was kept from the spy runs for real, and cannot be checked', () => {
    const { fee } = spy(new Account('Ada'), { strict: true });
    checkMocks();
    expect(fee()).toBe(1);
    expect(misuseOf(() => verify(fee, never()))).toContain('spy() has ended');
  });

  test('an object that inherits a spied field gets its own on assignment', () => {
    const parent = spy({ size: 1 });
    const child = Object.create(parent);
    child.size = 2;
    expect([parent.size, child.size]).toEqual([1, 2]);
  });

  describe('a spy of a block', () => {
    const account = new Account('Ada');
    describe('while it runs', () => {
      beforeAll(() => void spy(account));
      afterAll(() => expect(isMock(account)).toBe(true));

      test('can be spied again by a test, with other options', () => {
        spy(account, { strict: true });
        expect(violationOf(() => account.fee())).toContain('Unexpected call');
      });

      test('outlasts that test', () => {
        expect(account.fee()).toBe(1);
        verify(account.fee, once());
      });
    });

    describe('afterwards', () => {
      test('is put back', () => {
        expect(Object.hasOwn(account, 'fee')).toBe(false);
      });
    });
  });
});

test.each(['prototype', 'instance'])(
  'spies on a prototype and on an instance each have their own stubs, %s first',
  (first) => {
    class Lamp {
      glow() {
        return 'real';
      }
    }
    const [a, b] = [new Lamp(), new Lamp()];
    for (const target of first === 'prototype' ? [Lamp.prototype, b] : [b, Lamp.prototype]) spy(target);
    when(() => Lamp.prototype.glow()).thenReturn('all');
    when(() => b.glow()).thenReturn('b');
    expect([a.glow(), b.glow(), new Lamp().glow()]).toEqual(['all', 'b', 'all']);
  },
);

describe('spies', () => {
  test('do not bring fake timers back', () => {
    const real = setTimeout;
    tools.useFakeTimers();
    spy(globalThis);
    tools.useRealTimers();
    checkMocks();
    expect(setTimeout).toBe(real);
  });

  test('leave what has been redefined or deleted', () => {
    const job = spy({ a: () => 1, b: () => 1 });
    Object.defineProperty(job, 'a', { value: 2 });
    Reflect.deleteProperty(job, 'b');
    checkMocks();
    expect(job).toEqual({ a: 2 });
  });

  test('are not bypassed by promisify', async () => {
    const read = (name, done) => done(null, `real ${name}`);
    Object.defineProperty(read, promisify.custom, { value: async (name) => `custom ${name}` });
    const files = spy({ read });
    when(() => files.read('a', any())).thenCall((_name, done) => done(null, 'stubbed'));
    const promised = promisify(files.read);
    expect([await promised('a'), await promised('b')]).toEqual(['stubbed', 'custom b']);
    verify(() => files.read('b', any()));
  });

  test('log the assignment of a function, and keep it', () => {
    const [job, other] = [spy({ onDone: (): string => 'old' }), () => 'new'];
    const old = job.onDone;
    job.onDone = other;
    verify(() => (job.onDone = other));
    expect([job.onDone, old()]).toEqual([other, 'old']);
    expect(misuseOf(() => verify(() => job.onDone(), never()))).toContain('plain function');
    checkMocks();
    expect(Object.getOwnPropertyDescriptor(job, 'onDone')).toMatchObject({
      value: other,
      writable: true,
      enumerable: true,
    });
  });

  test("tell the object's own writes after an await from those of others", async () => {
    const job = spy({
      state: 'new',
      async run() {
        await Promise.resolve();
        this.state = 'done';
      },
    });
    await job.run();
    verify(job.run);
    verifyNoMoreInteractions(job);
    const running = job.run();
    job.state = 'from outside';
    await running;
    verify(job.run);
    expect(failureOf(() => verifyNoMoreInteractions(job))).toMatch(/1 interaction:\n.*from outside/);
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
