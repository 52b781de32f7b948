// The table of negative checks, along another dimension: how the code and the test each got hold of the double.
// A cell is one way and one check. With the call, the check must fail. Without, it must pass.
// The ways that need a module loader are in `access.e2e.test.ts`.
import { describe, expect, test } from '@jest/globals';
import {
  any,
  checkMocks,
  mock,
  mockFn,
  mockModule,
  never,
  replace,
  spy,
  verify,
  verifyNoInteractions,
  when,
} from 'mockwright';
import { misuseOf } from '../support/failures';

interface Sender {
  send(text: string): void;
}
export declare class Base {
  static send(text: string): void;
  send(text: string): void;
}
export declare class Sub extends Base {
  extra(): void;
}
interface Logger extends Sender {
  child(fields: object): this;
}
interface Hook {
  (): (text: string) => void;
  withTypes(): Hook;
}
interface Sdk {
  Base: typeof Base;
  Sub: typeof Sub;
  instance: Base;
  connect(options?: { url: string }): Sender;
  table(name: string): Sender;
  log: Logger;
  useDispatch: Hook;
  find(): Sender | null;
  onDone?(text: string): void;
}

const sdk = () => mock<Sdk>({ defaults: 'deep' });
const esModule = (exports) => ({ __esModule: true, ...exports });
const realClass = () =>
  class {
    send() {}
  };

/** `code` makes the call. `held` gives the object on which the test names `send`. */
interface Access {
  code(): void;
  held(): any;
  /** What a check of the whole double gets, if not that object. `null` where no such check makes sense. */
  whole?: () => any;
}

function through(double, code, held, whole?): Access {
  return { code: () => code(double).send('a'), held: () => held(double), whole };
}

/** The outer function runs as the file loads, and the inner one in the test. */
const WAYS: Record<string, () => () => Access> = {
  'fetched again with an equal object': () => () =>
    through(
      sdk(),
      (s) => s.connect({ url: 'a' }),
      (s) => s.connect({ url: 'a' }),
    ),
  'fetched at loading, and again in the test'() {
    const double = sdk();
    const client = double.connect({ url: 'a' });
    return () =>
      through(
        double,
        () => client,
        (s) => s.connect({ url: 'a' }),
      );
  },
  'fetched at loading, and held by the test'() {
    const double = sdk();
    const client = double.table('a');
    return () =>
      through(
        double,
        (s) => s.table('a'),
        () => client,
      );
  },
  'held from a call with fewer arguments': () => () => {
    const double = sdk();
    const client = double.connect();
    return through(
      double,
      (s) => s.connect({ url: 'a' }),
      () => client,
    );
  },
  'a chain that began at loading'() {
    const double = sdk();
    const jobs = double.log.child({ part: 'jobs' });
    double.log.child({ part: 'mail' });
    return () =>
      through(
        double,
        () => jobs,
        (s) => s.log.child({ part: 'jobs' }),
        null,
      );
  },
  'a chain that began at loading with a stub'() {
    const [factory, jobs] = [mock<any>(), mock<Sender>()];
    when(factory.child).thenReturn(jobs);
    factory.child('jobs');
    return () =>
      through(
        factory,
        () => jobs,
        (f) => f.child(any()),
        null,
      );
  },
  'a hook, and the one that withTypes gives'() {
    const double = sdk();
    const useAppDispatch = double.useDispatch.withTypes();
    return () =>
      through(
        double,
        () => ({ send: useAppDispatch() }),
        (s) => ({ send: s.useDispatch() }),
        null,
      );
  },
  "a subclass's instance, and the prototype": () => () =>
    through(
      sdk(),
      (s) => new s.Sub(),
      (s) => s.Base.prototype,
    ),
  'an exported instance, and the prototype': () => () =>
    through(
      sdk(),
      (s) => s.instance,
      (s) => s.Base.prototype,
    ),
  "a subclass's static, and the base's": () => () =>
    through(
      sdk(),
      (s) => s.Sub,
      (s) => s.Base,
    ),
  'a stubbed construction, and the prototype': () => () => {
    const Client = mockFn<new () => Sender>();
    when(() => new Client())
      .thenReturn(mock<Sender>())
      .anyTimes();
    return through(
      Client,
      () => new Client(),
      () => Client.prototype,
    );
  },
  'the default export, and a name in only': () => () => {
    const send = () => {};
    const module = mockModule<any>({ original: esModule({ send, default: { send } }), only: ['send'] });
    return through(
      module,
      (m) => m.default,
      (m) => m,
    );
  },
  'another name of a function in only': () => () => {
    const send = () => {};
    const module = mockModule<any>({ original: esModule({ send, post: send }), only: ['send'] });
    return through(
      module,
      (m) => ({ send: m.post }),
      (m) => m,
    );
  },
  'an instance from a function of the original, and its class': () => () => {
    const Client = realClass();
    const module = mockModule<any>({ original: esModule({ Client, connect: () => new Client() }) });
    return through(
      module,
      (m) => m.connect(),
      (m) => m.Client.prototype,
    );
  },
  'a second replace, and the first': () => () => {
    const target = { send() {} };
    const first = replace(target, 'send');
    replace(target, 'send');
    return through(
      target,
      () => target,
      () => ({ send: first }),
      () => first,
    );
  },
  'replace over a spy, and the spy': () => () => {
    const target = spy({ send() {} });
    replace(target, 'send');
    return through(
      target,
      () => target,
      () => target,
    );
  },
  'a method that a getter binds': () => () => {
    function send() {}
    const prototype = {
      get send() {
        const value = send.bind(this);
        Object.defineProperty(this, 'send', { value, configurable: true, writable: true });
        return value;
      },
    };
    return through(
      spy(Object.create(prototype)),
      (s) => s,
      (s) => s,
    );
  },
};

const CHECKS: Record<string, { before?(access: Access): unknown; after?(access: Access): unknown }> = {
  'verify with never()': { after: ({ held }) => verify(() => held().send('a'), never()) },
  'verify of a held member': { after: ({ held }) => verify(held().send, never()) },
  "the runner's .not.toHaveBeenCalled": { after: ({ held }) => expect(held().send).not.toHaveBeenCalled() },
  verifyNoInteractions: { after: ({ held, whole = held }) => verifyNoInteractions(whole()) },
  'a stub with never()': { before: ({ held }) => when(() => held().send('a')).never() },
  'a ban of a held member': { before: ({ held }) => when(held().send).never() },
};

function outcomeOf(access: Access, check: string, makesCall: boolean) {
  const { before, after } = CHECKS[check];
  const errors = [
    () => before?.(access),
    () => makesCall && access.code(),
    () => after?.(access),
    checkMocks,
  ].flatMap((step) => {
    try {
      step();
      return [];
    } catch (error) {
      return [error as Error];
    }
  });
  return errors[0] ? (errors[0] instanceof TypeError || !makesCall ? errors[0].message : 'fails') : 'passes';
}

describe.each(Object.keys(WAYS))('%s', (way) => {
  // Outside a callback, any() is no argument.
  const checks = Object.keys(CHECKS).filter((check) =>
    way.includes('with a stub')
      ? check.includes('with never')
      : check !== 'verifyNoInteractions' || !/chain|hook/.test(way),
  );
  for (const check of checks) {
    const [called, uncalled] = [WAYS[way](), WAYS[way]()];
    test(`${check} sees the call`, () => expect(outcomeOf(called(), check, true)).toBe('fails'));
    test(`${check} passes without it`, () => expect(outcomeOf(uncalled(), check, false)).toBe('passes'));
  }
});

describe('what is not the same thing', () => {
  test('results of calls with other arguments', () => {
    const double = sdk();
    double.table('b').send('a');
    double.connect({ url: 'b' }).send('a');
    verify(double.table('a').send, never());
    verify(double.connect({ url: 'a' }).send, never());
  });

  test('a base class is no subclass', () => {
    const double = sdk();
    new double.Base().send('a');
    verify(double.Sub.prototype.send, never());
  });

  test('two instances after replace on their prototype', () => {
    const Lamp = realClass();
    const send = replace(Lamp.prototype, 'send');
    const [a, b] = [new Lamp(), new Lamp()];
    a.send();
    verify(() => b.send(), never());
    verify(() => a.send());
    verify(() => Lamp.prototype.send());
    verify(send);
  });
});

describe('a stub reaches the same thing', () => {
  const double = sdk();
  const jobs = double.log.child({ part: 'jobs' });

  test('through a prototype or a base class, and the newest wins', () => {
    when(double.instance.send).thenThrow(new Error('own'));
    expect(() => double.instance.send('a')).toThrow('own');
    when(double.Base.prototype.send).thenThrow(new Error('prototype'));
    when(double.Base.send).thenThrow(new Error('static'));
    expect(() => double.instance.send('a')).toThrow('prototype');
    expect(() => new double.Sub().send('a')).toThrow('prototype');
    expect(() => double.Sub.send('a')).toThrow('static');
  });

  test('through a chain that began at loading', () => {
    when(() => double.log.child(any()).send('a')).thenThrow(new Error('stubbed'));
    expect(() => jobs.send('a')).toThrow('stubbed');
    verify(() => double.log.child(any()).send('a'));
  });

  test('through a static getter of an original', () => {
    class Client {
      static get version() {
        return 1;
      }
    }
    const module = mockModule<any>({ original: esModule({ Client }) });
    when(() => module.Client.version).thenReturn(2);
    expect(module.Client.version).toBe(2);
  });
});

test('with only the default export mocked, its member that is also a named export stays real', () => {
  const isError = () => true;
  const client = Object.assign(() => {}, { get: () => 1, isError, create: () => 1 });
  const module = mockModule<any>({
    original: esModule({ default: client, isError, create: client.create }),
    only: ['default'],
  });
  expect([module.default.isError(), module.default.get(), module.default.create()]).toEqual([
    true,
    undefined,
    undefined,
  ]);
  expect(misuseOf(() => verify(() => module.default.isError(), never()))).toContain('real export');
});

describe('a negative check that cannot fail is refused', () => {
  const refusalOf = (check) => {
    const message = misuseOf(check);
    expect(message).toContain('cannot fail');
    return message;
  };

  test('an optional method that is absent, and a result that is null', () => {
    const double = sdk();
    double.onDone?.('a');
    double.find()?.send('a');
    expect(refusalOf(() => verify(() => double.onDone!(any()), never()))).toContain('absent or null');
    expect(refusalOf(() => verify(() => double.find()!.send(any()), never()))).toContain('absent or null');
  });

  test('but not once a stub makes them present', () => {
    const double = sdk();
    when(() => double.onDone!('b')).anyTimes();
    when(() => double.find()!.send('b')).anyTimes();
    verify(() => double.onDone!('a'), never());
    verify(() => double.find()!.send('a'), never());
  });

  test("a replacement that an instance's field hides", () => {
    class Lamp {
      glow = () => 1;
    }
    const glow = replace(Lamp.prototype, 'glow');
    new Lamp().glow();
    expect(refusalOf(() => verify(glow, never()))).toContain('replace(instance');
  });

  test('a replacement that was overwritten', () => {
    const target = { send() {} };
    const send = replace(target, 'send');
    when(send).never();
    target.send = () => {};
    expect(refusalOf(() => verify(send, never()))).toContain('overwritten');
    expect(refusalOf(() => verifyNoInteractions(send))).toContain('overwritten');
    expect(refusalOf(() => expect(send).not.toHaveBeenCalled())).toContain('overwritten');
    expect(refusalOf(checkMocks)).toContain('overwritten');
  });

  test('a replacement that has ended', () => {
    const send = replace({ send() {} }, 'send');
    checkMocks();
    expect(refusalOf(() => verify(send, never()))).toContain('has ended');
  });

  test('a prototype whose construction gave a real object', () => {
    const Client = mockFn<new () => Sender>();
    when(() => new Client()).thenReturn({ send() {} });
    new Client().send('a');
    expect(misuseOf(() => verify(Client.prototype.send, never()))).toContain('real object');
  });

  test('replace over a member with stubs', () => {
    for (const double of [spy({ send() {} }), mock<{ send(): void }>()]) {
      when(double.send).never();
      expect(misuseOf(() => replace(double, 'send'))).toContain('has stubs');
    }
  });
});

test("Angular's read of name is no interaction", () => {
  const service = mock<Sender>({ strict: true });
  expect((service as any).name === 'ɵNotFound').toBe(false);
  verifyNoInteractions(service);
});
