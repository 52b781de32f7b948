import { describe, expect, test } from '@jest/globals';
import { any, mockModule, never, replace, reset, verify, verifyNoInteractions, when } from 'mockwright';
import { endFailure, failureOf, isVitest, misuseOf } from '../support/failures';

function realSdk() {
  class Put {
    constructor(readonly input: object) {}
  }
  class Client {
    static #made = 0;
    static get made() {
      return this.#made;
    }
    static set made(value) {
      this.#made = value;
    }
    static create() {
      return (this.#made++, new this());
    }
    onData = () => 1;
    send(_command?: object) {
      return (void _command, 'real');
    }
    isPlain() {
      return this.constructor === Client;
    }
    async isPlainLater() {
      await null;
      return this.constructor === Client;
    }
  }
  class ApiError extends Error {}
  return {
    __esModule: true,
    Put,
    Client,
    ApiError,
    client: { send: () => 'real' },
    connect: () => 'real',
    config: { url: 'real' },
    Icon: { $$typeof: Symbol.for('react.memo'), type: null } as any,
    tools: Object.defineProperties({} as { run(): string }, {
      __esModule: { value: true },
      run: { get: () => run, enumerable: true },
    }),
  };
}
const run = () => 'real';

describe('only', () => {
  test('the named exports are mocks, and all others are untouched', () => {
    const original = realSdk();
    const sdk = mockModule({ original, only: ['Client', 'connect', 'client', 'ApiError'] });
    expect([sdk.Put === original.Put, sdk.Icon === original.Icon, sdk.config === original.config]).toEqual([
      true,
      true,
      true,
    ]);
    expect([sdk.connect(), sdk.client.send(), new sdk.ApiError() instanceof Error]).toEqual([
      undefined,
      undefined,
      true,
    ]);
    expect(Object.keys(sdk)).toEqual(Object.keys(original).slice(1));
    when(() => sdk.Client.prototype.send(any(sdk.Put, { input: { key: 'a' } }))).thenReturn('stubbed');
    when(sdk.connect).thenCallOriginal();
    expect([new sdk.Client().send(new sdk.Put({ key: 'a' })), sdk.connect()]).toEqual(['stubbed', 'real']);
    when(sdk.connect).thenReturn('unused');
    expect(endFailure()).toContain('Stub never used: connect(');
  });

  test('a wrong name, a missing original, and a check of a real export are refused', () => {
    const original = realSdk();
    // @ts-expect-error -- the module has no such export
    expect(misuseOf(() => mockModule({ original, only: ['Clint'] }))).toContain('names Clint');
    expect(misuseOf(() => mockModule({ only: ['Client'] }))).toContain('needs "original"');
    const sdk = mockModule({ original, only: ['Client'] });
    expect(misuseOf(() => verify(sdk.connect, never()))).toContain("only: ['connect']");
    expect(misuseOf(() => expect(sdk).not.toHaveInvocation('connect'))).toContain('the real export');
  });

  test('a CommonJS function keeps its other members', () => {
    const original = Object.assign(() => 'real', { get: () => 'real', post: () => 'real' });
    const imported = mockModule<any>({
      original: { __esModule: true, default: original, ...original },
      only: ['get'],
    });
    expect([imported.default(), imported.default.get(), imported.default.post()]).toEqual([
      'real',
      undefined,
      'real',
    ]);
    verify(imported.get);
  });

  function realRequest() {
    const request: any = Object.assign(() => 'real', { get: () => 'real', isError: () => true });
    return Object.assign(request, { default: request });
  }

  // Under Vitest, a function as the original is the loader that a factory gets.
  const underJest = isVitest ? test.skip : test;

  underJest('a CommonJS function that repeats itself as default is one double', () => {
    const required = mockModule<any>({ original: realRequest(), only: ['get'] });
    required.default.get();
    expect(failureOf(() => verify(required.get, never()))).toContain('received 1 call');
  });

  test('exports that the namespace serves, but does not list, are those of the default import', () => {
    const real = realRequest();
    const namespace = new Proxy({ __esModule: true, default: real } as any, {
      get: (target, key) => target[key] ?? real[key],
      has: (target, key) => key in target || key in real,
    });
    const imported = mockModule<any>({ original: namespace, only: ['get'] });
    expect(imported.default.get()).toBeUndefined();
    expect(failureOf(() => verify(imported.get, never()))).toContain('received 1 call');
  });

  const ways = isVitest ? ['import'] : ['import', 'require'];
  test.each(ways)('with only the default of a function, the named exports are real by %s', (way) => {
    const real = realRequest();
    const original = way === 'require' ? real : { __esModule: true, ...real };
    const module = mockModule<any>({ original, only: ['default'] });
    expect([module.isError === real.isError, module.default.get()]).toEqual([true, undefined]);
    verify(module.default.get);
    verify(module.default, never());
    (way === 'require' ? module : module.default)();
    verify(module.default);
    expect(misuseOf(() => verify(module.default.isError, never()))).toContain('the real export');
  });

  test('replace changes a real export for one test', () => {
    const sdk = mockModule({ original: realSdk(), only: ['Client'] });
    when(replace(sdk, 'connect')).thenReturn('stubbed');
    expect(sdk.connect()).toBe('stubbed');
  });
});

test('a part of an instance of a mocked class is refused, unless a stub fills it', () => {
  const sdk = mockModule<ReturnType<typeof realSdk>>();
  expect(misuseOf(() => any(sdk.Put, { input: {} }))).toMatch(/can never match[^]*only:/);
  when(sdk.Put).thenCall(function (input) {
    this.input = input;
    return this;
  });
  sdk.client.send.call(undefined, ...([new sdk.Put({ key: 'a' })] as never as []));
  expect(sdk).toHaveInvocation('client.send', [any(sdk.Put, { input: { key: 'a' } })]);
});

describe('with the original', () => {
  test("the exported objects and classes are the module's own", () => {
    const sdk = mockModule({ original: realSdk() });
    when(() => sdk.client.send()).thenReturn('stubbed');
    expect(sdk.client.send()).toBe('stubbed');
    expect(failureOf(() => verifyNoInteractions(sdk))).toContain('client.send()');
    reset(sdk);
    verifyNoInteractions(sdk);
    expect(sdk.client.send()).toBe('real');
  });

  test('unstubbed code runs as it does without the mock', async () => {
    const { Client } = mockModule({ original: realSdk() });
    const client = Client.create();
    Client.made += 1;
    expect([
      Client.made,
      client.constructor === Client,
      client.isPlain(),
      await client.isPlainLater(),
    ]).toEqual([2, true, true, true]);
    expect(client.constructor).toBe(Client);
  });

  test('a namespace among the exports is watched', () => {
    const sdk = mockModule({ original: realSdk() });
    when(() => sdk.tools.run())
      .thenReturn('stubbed')
      .thenCallOriginal();
    expect([sdk.tools.run(), sdk.tools.run()]).toEqual(['stubbed', 'real']);
  });

  test('for what is not watched, the error names only or replace', () => {
    const sdk = mockModule({ original: realSdk() });
    expect(misuseOf(() => when(() => sdk.Icon(any())))).toContain("only: ['Icon']");
    expect(misuseOf(() => when(() => sdk.config.url))).toContain("only: ['config']");
    expect(misuseOf(() => when(() => sdk.Client.prototype.onData()))).toContain("replace(object, 'onData')");
  });
});

test.each([0, 500])(
  'a negative check doubts a call through the default export, after %i other calls',
  (amount) => {
    const files = mockModule({ name: 'files' });
    for (let index = 0; index < amount; index++) {
      files.stat(index);
      verify(() => files.stat(index));
    }
    files.default.rm('/');
    expect(misuseOf(() => verify(() => files.rm(any()), never()))).toContain(
      'both as an export and on its default export',
    );
  },
);
