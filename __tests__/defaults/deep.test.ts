import { describe, expect, test } from '@jest/globals';
import {
  any,
  checkMocks,
  configure,
  isMock,
  mock,
  mockFn,
  never,
  once,
  spy,
  verify,
  verifyNoMoreInteractions,
  when,
  withMocks,
  reset,
} from 'mockwright';
import { of } from 'rxjs';
import { endFailure, failureOf, misuseOf, swallowedMisuseOf } from '../support/failures';
import { type Query } from '../support/shop';

enum Level {
  Warn = 'warn',
  Debug = 'debug',
}

interface Node {
  value: number;
  next: Node;
  children(): Node[];
}

interface Response {
  status(code: number): this;
  json(body: unknown): this;
}

interface Builder extends PromiseLike<string[]> {
  where(condition: string): Builder;
}

interface App {
  name: string;
  headers: { authorization?: string; [name: string]: string | undefined };
  user?: { id: number; roles: string[] };
  root: Node;
  level: Level;
  method: 'PUT' | 'GET' | 'POST';
  pair: [number, Node, string?];
  started: Date;
  counts: Record<string, number>;
  id: string & { brand: 'id' };
  outcome: { ok: true; value: number } | { ok: false; reason: string };
  body: unknown;
  ready: Promise<Node>;
  connect(url: string): Promise<{ query(sql: string): Promise<number> }>;
  table(name: string): Builder;
  lines(): Iterable<string>;
  get(): string[];
  get(index: number): string;
  generic<T extends Node>(): T;
  Client: new () => Response;
}

describe("defaults: 'deep'", () => {
  const create = () => mock<App>({ defaults: 'deep', strict: true });

  test('data has the default of its type', () => {
    const app = create();
    expect([app.name, app.headers.authorization, app.headers.other, app.user, app.body]).toEqual([
      '',
      undefined,
      undefined,
      undefined,
      undefined,
    ]);
    expect([app.level, app.method, app.started, app.counts, app.id]).toEqual([
      Level.Warn,
      'PUT',
      new Date(0),
      {},
      '',
    ]);
    expect([app.pair.length, app.pair[0], app.pair[1].value]).toEqual([2, 0, 0]);
    expect({ ...app.outcome }).toEqual({ ok: false, reason: '' });
    expect([app.get(), app.get(1), [...app.lines()], app.generic().value]).toEqual([[], '', [], 0]);
  });

  test('objects are mocks at any depth, and a property keeps its identity', async () => {
    const app = create();
    expect([typeof app.root, app.root.next.next.next.value, app.root.next.children()]).toEqual([
      'object',
      0,
      [],
    ]);
    for (const key of ['root', 'pair', 'started', 'counts', 'ready'] as const)
      expect(app[key]).toBe(app[key]);
    expect((await app.ready).value).toBe(0);
    expect(await (await app.connect('db')).query('select')).toBe(0);
    expect(await app.table('a').where('b')).toEqual([]);
  });

  test('what the type lacks is absent, and keys follow the type', () => {
    const node = mock<Node>({ defaults: 'deep' });
    expect(['value' in node, 'bark' in node, Reflect.get(node.next, 'length'), Object.keys(node)]).toEqual([
      true,
      false,
      undefined,
      ['value', 'next', 'children'],
    ]);
    expect({ ...node }.value).toBe(0);
    const seen: Node[] = [];
    of(node).subscribe((each) => seen.push(each));
    expect(seen).toEqual([node]);
  });

  test('a name that tools probe is a member if the type has it', () => {
    const element = mock<{ nodeType: number; onModuleInit(): void; inner: { name: string } }>({
      defaults: 'deep',
    });
    element.onModuleInit();
    expect([element.nodeType, element.inner.name]).toEqual([0, '']);
    verify(element.onModuleInit, once());
  });

  test('chains are verified with no set-up', () => {
    const res = mock<Response>({ defaults: 'deep' });
    res.status(200).json('body');
    verify(() => res.status(200).json('body'));
    verifyNoMoreInteractions(res);
    failureOf(() => verify(() => res.status(404).json(any())));
  });

  test('stubs work on properties and on results, and leave the rest to the type', async () => {
    const app = create();
    when(() => app.root.next.value).thenReturn(5);
    when(() => app.user!.id).thenReturn(7);
    const connection = await app.connect('db');
    when(() => connection.query('a')).thenResolve(1);
    expect([app.root.next.value, app.root.value, app.user!.id, app.user!.roles]).toEqual([5, 0, 7, []]);
    expect([await (await app.connect('db')).query('a'), await connection.query('b')]).toEqual([1, 0]);
    const client = new app.Client();
    expect(client.status(1)).toBe(client);
    verify(() => connection.query('c'), never());
  });

  test('assignments and values come first, and a partial value is filled in', () => {
    const headers = { host: 'here' };
    const app = mock<App>({
      defaults: 'deep',
      values: { headers, user: { id: 1 }, root: { next: { value: 2 } } },
    });
    app.level = Level.Debug;
    expect(app.headers).toBe(headers);
    expect([app.level, { ...app.user }, app.root.value, app.root.next.value]).toEqual([
      Level.Debug,
      { id: 1, roles: [] },
      0,
      2,
    ]);
    checkMocks();
    expect(app.level).toBe(Level.Warn);
  });

  test('a type without end is read as far as it is used', () => {
    interface Endless<T> {
      value: T;
      deeper: Endless<[T]>;
    }
    let endless = mock<Endless<number>>({ defaults: 'deep' });
    for (let depth = 0; depth < 3; depth++) endless = endless.deeper as never;
    expect(endless.value).toEqual([[[0]]]);
  });

  test('a class and a function', () => {
    class Cart {
      private secret = 1;
      lines: Node[] = [];
    }
    const cart = mock(Cart, { defaults: 'deep' });
    expect([cart instanceof Cart, Object.keys(cart)]).toEqual([true, ['lines']]);
    expect(mockFn<() => Node>({ defaults: 'deep' })().next.value).toBe(0);
  });
});

describe('the setting', () => {
  function withSetting(defaults: true | 'deep', work: () => void) {
    configure({ defaults });
    try {
      work();
    } finally {
      configure({ defaults: false });
    }
  }

  test('holds for mocks with no options, unless they opt out', () => {
    withSetting('deep', () => {
      expect(mock<Node>().next.value).toBe(0);
      expect(isMock(mock<Node>({ defaults: false }).value)).toBe(true);
      expect(spy({ run: () => 1 }).run()).toBe(1);
    });
    withSetting(true, () => expect([mock<Node>().value, isMock(mock<Node>().next.value)]).toEqual([0, true]));
  });

  test('leaves a mock of an unknown type plain, and a report says so', () => {
    const helper = <T extends object>() => mock<T>();
    withSetting('deep', () => {
      const node = helper<Node>();
      expect(isMock(node.value)).toBe(true);
      expect(failureOf(() => verify(node.children))).toMatch(/plain mock.*type parameter T/);
      expect(misuseOf(() => void mock({ defaults: 'deep' }))).toContain("defaults: 'deep' cannot know");
    });
  });
});

describe('withMocks', () => {
  interface Gateway {
    call(amount: number): boolean;
  }

  class Checkout {
    label = 'constructor(a, b) /* ) */';
    constructor(
      readonly gateway: Gateway,
      /* a, b */ readonly now: () => number,
      readonly limit: number = Math.max(1, 2),
    ) {}
  }

  test('builds the subject with a mock for each parameter, named after it', () => {
    const [checkout, gateway, now] = withMocks(Checkout);
    when(() => gateway.call(1)).thenPass();
    when(now).thenReturn(5);
    expect([checkout instanceof Checkout, checkout.gateway.call(1), checkout.now()]).toEqual([true, true, 5]);
    expect(failureOf(() => verify(() => checkout.gateway.call(2)))).toContain('gateway.call(2)');
    expect(swallowedMisuseOf(() => checkout.limit > 1)).toContain('limit is used as a number');
  });

  test('takes given arguments and options', () => {
    const now = () => 1;
    const [checkout, gateway, given] = withMocks(Checkout, {
      given: [undefined, now, 0],
      fallback: () => 'fallback',
    });
    expect([checkout.now, given, checkout.limit, gateway.call(1)]).toEqual([now, now, 0, 'fallback']);
  });

  test('finds an inherited constructor', () => {
    class Express extends Checkout {
      speed = 1;
    }
    expect(withMocks(Express)).toHaveLength(4);
    expect(withMocks(class {})).toHaveLength(1);
  });

  test.each([true, 'deep'] as const)("with defaults: %s, each follows its parameter's type", (defaults) => {
    const [checkout, gateway, now] = withMocks(Checkout, { defaults });
    expect([typeof gateway, gateway.call(1), now(), checkout.limit]).toEqual(['object', false, 0, 2]);
  });

  test('refuses what it cannot use', () => {
    expect(misuseOf(() => withMocks((() => 1) as never))).toContain('takes a class');
    expect(misuseOf(() => withMocks(Checkout, { given: 1 as never }))).toContain('an array');
  });
});

test('a fluent chain of 300 calls is no loop', () => {
  interface Builder {
    where(condition: number): Builder;
    first(): string;
  }
  let builder = mock<Builder>({ defaults: 'deep' });
  for (let n = 0; n < 300; n++) builder = builder.where(n);
  expect(builder.first()).toBe('');
});

test('a chain that never ends is one', () => {
  let query = mock<Query>({ defaults: 'deep' });
  expect(() => {
    for (;;) query = query.where(1);
  }).toThrow('Endless path');
  expect(endFailure()).toContain('Endless path');
});

describe('the data of a deep mock', () => {
  interface Parcel {
    id: number;
    to: { city: string; zip: string; floor?: number };
    tags: string[];
    send(): void;
  }

  test('is its values and its defaults', () => {
    const parcel = mock<Parcel>({ defaults: 'deep', values: { to: { city: 'Oslo' } } });
    const data = { id: 0, to: { city: 'Oslo', zip: '' }, tags: [] };
    expect(parcel).toEqual(data);
    expect(parcel).not.toMatchObject({ to: { city: 'Rome' } });
    expect(JSON.parse(JSON.stringify(parcel))).toEqual(data);

    const ship = mockFn();
    ship(parcel.to);
    verify(() => ship({ city: 'Oslo', zip: '' }));
  });

  test('ends in JSON where its type contains itself', () => {
    interface Link {
      id: number;
      next: Link;
    }
    const link = mock<Link>({ defaults: 'deep' });
    expect(JSON.parse(JSON.stringify(link))).toEqual({ id: 0, next: '[mock link.next]' });
  });

  test('starts anew after a reset', () => {
    const parcel = mock<Parcel>({ defaults: 'deep' });
    parcel.tags.push('fragile');
    reset(parcel);
    expect(parcel.tags).toEqual([]);
  });
});
