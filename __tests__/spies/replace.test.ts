import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import {
  any,
  checkMocks,
  isMock,
  mock,
  never,
  replace,
  spy,
  verify,
  verifyNoInteractions,
  when,
} from 'mockwright';
import { endFailure, failureOf, misuseOf } from '../support/failures';

const descriptorsOf = Object.getOwnPropertyDescriptors;

describe('replace', () => {
  test('a function becomes a mock, and the real one runs only when asked', () => {
    let runs = 0;
    const api = {
      base: 1,
      get(n: number) {
        return (runs++, this.base + n);
      },
    };
    const get = replace(api, 'get');
    expect([api.get === get, api.get(1), runs]).toEqual([true, undefined, 0]);
    when(() => get(2)).thenCallOriginal();
    expect([api.get(2), runs]).toEqual([3, 1]);
    expect(failureOf(() => verify(get, never()))).toContain('Expected no call: get(');
    when(() => get(3)).thenReturn(0);
    expect(endFailure()).toContain('Stub never used: get(3)');
  });

  test('an object gets mocked members', () => {
    class Clipboard {
      #text = 'real';
      read() {
        return this.#text;
      }
    }
    const host = { clipboard: new Clipboard() };
    const clipboard = replace(host, 'clipboard');
    expect([typeof clipboard, host.clipboard.read()]).toEqual(['object', undefined]);
    when(clipboard.read).thenCallOriginal();
    expect(host.clipboard.read()).toBe('real');
  });

  test('a class is constructed as a mock', () => {
    const host: { Observer?: new () => { observe(): void } } = {};
    const Observer = replace(host, 'Observer');
    new host.Observer!().observe();
    verify(Observer.prototype.observe);
  });

  test.each<[string, () => any]>([
    ['an absent member', () => ({})],
    ['a hidden, read-only one', () => Object.defineProperty({}, 'key', { value: 1, configurable: true })],
    ['a fixed one that can be written', () => Object.defineProperty({}, 'key', { value: 1, writable: true })],
    ['an accessor', () => Object.defineProperty({}, 'key', { get: () => 1, configurable: true })],
    ['an inherited getter', () => Object.create(Object.defineProperty({}, 'key', { get: () => 1 }))],
  ])('%s is put back exactly', (_name, make) => {
    const target = make();
    const before = descriptorsOf(target);
    expect([replace(target, 'key', 2), target.key]).toEqual([2, 2]);
    expect([replace(target, 'key', undefined), target.key]).toEqual([undefined, undefined]);
    checkMocks();
    expect(descriptorsOf(target)).toEqual(before);
  });

  test('variables of the environment, and the exit code', () => {
    const { PATH } = process.env;
    replace(process.env, 'MOCKWRIGHT_NEW', 'set');
    replace(process.env, 'PATH', undefined);
    replace(process, 'exitCode', 3);
    expect([process.env.MOCKWRIGHT_NEW, process.env.PATH, process.exitCode]).toEqual(['set', undefined, 3]);
    checkMocks();
    expect(['MOCKWRIGHT_NEW' in process.env, process.env.PATH, process.exitCode]).toEqual([
      false,
      PATH,
      undefined,
    ]);
  });

  test('beside a spy on the same object, in either order', () => {
    for (const steps of [
      [spy, (target) => replace(target, 'now')],
      [(target) => replace(target, 'now'), spy],
    ]) {
      const clock = { now: () => 1, zone: () => 'UTC' };
      const before = descriptorsOf(clock);
      for (const step of steps) step(clock);
      expect(clock.now()).toBeUndefined();
      checkMocks();
      expect(descriptorsOf(clock)).toEqual(before);
    }
  });

  test('a mock that has been a global survives the end of the file', () => {
    const storage = replace(globalThis as any, 'storage');
    when(storage.read).thenReturn(1);
    const held = replace(globalThis as any, 'held', mock<any>({ values: { size: 2 } }));
    expect([storage.read(), held.size]).toEqual([1, 2]);
  });

  test('a class keeps its constants, until they are stubbed', () => {
    const Mocked = replace({ DOMException }, 'DOMException');
    expect(Mocked.ABORT_ERR).toBe(20);
    when(() => Mocked.ABORT_ERR as number).thenReturn(1);
    expect(Mocked.ABORT_ERR).toBe(1);
  });

  test('promisify knows a replaced execFile', async () => {
    const host = { execFile };
    when(replace(host, 'execFile')).thenCall((...args) => args.at(-1)(null, 'out', 'err'));
    expect(await promisify(host.execFile)('ls')).toEqual({ stdout: 'out', stderr: 'err' });
  });

  test('what cannot be replaced is named, with the way out', () => {
    const locked = Object.defineProperties({} as any, {
      __esModule: { value: true },
      send: { get: () => () => {} },
    });
    expect(misuseOf(() => replace(locked, 'send'))).toContain("only: ['send']");
    expect(misuseOf(() => replace(Object.freeze({ send() {} }), 'send'))).toContain('cannot change send');
    expect(misuseOf(() => replace({ port: 1 }, 'port'))).toContain("replace(object, 'port', value)");
    expect(misuseOf(() => replace(Object, 'keys'))).toContain('mockwright runs on it');
  });

  describe('in a block', () => {
    const clock = { now: () => 1 };
    describe('inside', () => {
      beforeAll(() => void replace(clock, 'now', () => 2));
      test('a test may replace it again', () => expect(replace(clock, 'now', () => 3)()).toBe(clock.now()));
      test("the next has the block's", () => expect(clock.now()).toBe(2));
    });
    afterAll(() => expect(clock.now()).toBe(1));
  });
});

describe('what a spy cannot stub', () => {
  test('the error names the member and replace', () => {
    const host: any = spy({ now: () => 1, store: { limit: 1 } }, { name: 'host' });
    expect(misuseOf(() => when(() => host.matchMedia('print')))).toMatch(/matchMedia[^]*replace\(/);
    expect(misuseOf(() => when(() => host.clipboard.write(any())))).toMatch(/replace\(object, 'clipboard'\)/);
    expect(misuseOf(() => when(() => host.absent))).toMatch(/replace\(object, 'absent'\)/);
    expect(misuseOf(() => when(host.absent))).toMatch(/replace\(object, 'absent'\)/);
    expect(misuseOf(() => when(() => host.store.read()))).toContain("replace(host, 'store')");
    spy(globalThis);
    expect(misuseOf(() => when(() => globalThis.JSON))).toContain("replace(globalThis, 'JSON')");
  });
});

describe('a spy with fields', () => {
  test('undoes the exit code, and a global that holds an object', () => {
    const original = (globalThis['held'] = {});
    spy(process, { fields: true });
    spy(globalThis, { fields: true });
    process.exitCode = 3;
    globalThis['held'] = mock();
    checkMocks();
    expect([process.exitCode, globalThis['held'] === original]).toEqual([undefined, true]);
    delete globalThis['held'];
  });

  test.each([undefined, '1'])('stores in the environment what it would without the spy, over %s', (old) => {
    const assigned = () => ((process.env.MOCKWRIGHT_PORT = 80 as never), process.env.MOCKWRIGHT_PORT);
    const without = assigned();
    delete process.env.MOCKWRIGHT_PORT;
    if (old) process.env.MOCKWRIGHT_PORT = old;
    spy(process.env, { fields: true });
    expect(assigned()).toBe(without);
    checkMocks();
    expect(process.env.MOCKWRIGHT_PORT).toBe(old);
    delete process.env.MOCKWRIGHT_PORT;
  });
});

test('a spy on a function watches its members too', () => {
  const get = () => 'real';
  const http = Object.assign(() => 'called', { get });
  const spied = spy(http);
  when(() => spied.get()).thenReturn('stubbed');
  expect([http.get(), spied.get()]).toEqual(['stubbed', 'stubbed']);
  expect(failureOf(() => verifyNoInteractions(spied))).toContain('.get()');
  expect(misuseOf(() => verify(http, never()))).toContain('got the real');
  checkMocks();
  expect([http.get === get, isMock(http)]).toEqual([true, false]);
});
