import { describe, expect, test } from '@jest/globals';
import * as mockwright from 'mockwright';
import { checkMocks, configure, isMock, mock, mock as double, mockFn, spy, verify, when } from 'mockwright';
import { misuseOf, violationOf } from '../support/failures';
import type { Repo, User } from '../support/shop';

enum Level {
  Low,
  High,
}

interface Types {
  boolean: boolean;
  number: number;
  bigint: bigint;
  string: string;
  void: void;
  maybe: User | undefined;
  nullable: User | null;
  either: string | null | undefined;
  array: User[];
  readonlyArray: readonly User[];
  set: Set<number>;
  readonlySet: ReadonlySet<number>;
  wrappedSet: Readonly<Set<number>>;
  map: Map<string, User>;
  readonlyMap: ReadonlyMap<string, User>;
  record: Record<string, User>;
  readonlyRecord: Readonly<Record<string, User>>;
}

type Getters<T> = { [K in keyof T]: () => T[K] };
type Loaders<T> = { [K in keyof T]: () => Promise<T[K]> };

const TABLE: [keyof Types, unknown][] = [
  ['boolean', false],
  ['number', 0],
  ['bigint', BigInt(0)],
  ['string', ''],
  ['void', undefined],
  ['maybe', undefined],
  ['nullable', null],
  ['either', undefined],
  ['array', []],
  ['readonlyArray', []],
  ['set', new Set()],
  ['readonlySet', new Set()],
  ['wrappedSet', new Set()],
  ['map', new Map()],
  ['readonlyMap', new Map()],
  ['record', {}],
  ['readonlyRecord', {}],
];

// Strict, so that an `undefined` can only come from a default.
describe.each(TABLE.map(([name, value]) => [name, () => value] as const))('%s', (name, expected) => {
  test('as a property', () => {
    expect(mock<Types>({ defaults: true, strict: true })[name]).toStrictEqual(expected());
  });

  test('as a result', () => {
    expect(mock<Getters<Types>>({ defaults: true, strict: true })[name]()).toStrictEqual(expected());
  });

  test('in a promise', async () => {
    const promise = mock<Loaders<Types>>({ defaults: true, strict: true })[name]();
    expect(promise).toBeInstanceOf(Promise);
    expect(await promise).toStrictEqual(expected());
  });
});

test('each collection is a new one', () => {
  const types = mock<Getters<Types>>({ defaults: true });
  types.array().push({ id: 1, name: 'Ada' });
  types.set().add(1);
  expect([types.array(), types.set()]).toEqual([[], new Set()]);
});

test('a promise of a type with no default resolves to undefined', async () => {
  await expect(mock<Repo>({ defaults: true, strict: true }).load(1)).resolves.toBeUndefined();
});

test('an optional member is undefined until it is stubbed', () => {
  const plugin = mock<{ title?: string; weight?(of: string): number }>({ defaults: true, strict: true });
  expect([plugin.title, plugin.weight]).toEqual([undefined, undefined]);
  when(() => plugin.weight!('a')).thenReturn(3);
  expect([plugin.weight?.('a'), plugin.weight?.('b')]).toEqual([3, 0]);
});

test('this is the mock, and the type by its name is not', async () => {
  interface Base {
    self: this;
    where(): this;
    later(): Promise<this>;
  }
  interface Builder extends Base {
    clone(): Builder;
  }
  const builder = mock<Builder>({ defaults: true });
  expect(builder.where().where()).toBe(builder);
  expect(builder.self).toBe(builder);
  expect(await builder.later()).toBe(builder);
  expect(builder.clone()).toBeUndefined();
});

describe('any other type is as if unstubbed', () => {
  interface Map {
    zoom: number;
  }
  interface Others {
    object: User;
    date: Date;
    literal: 'a' | 'b';
    true: true;
    union: string | number;
    enum: Level;
    tuple: [number, string];
    branded: string & { brand: 'id' };
    keyed: Record<'a', number>;
    ownMap: Map;
    unknown: unknown;
  }
  const names = 'object date literal true union enum tuple branded keyed ownMap unknown'.split(' ');

  test.each(names as (keyof Others)[])('%s', (name) => {
    expect(isMock(mock<Others>({ defaults: true })[name])).toBe(true);
    expect(mock<Getters<Others>>({ defaults: true, fallback: () => 'fallback' })[name]()).toBe('fallback');
    const strict = mock<Getters<Others>>({ defaults: true, strict: true });
    expect(violationOf(() => strict[name]())).toContain('Unexpected call');
  });
});

describe('beside other answers', () => {
  test('stubs, assigned fields and values come first, and fallback after', () => {
    const types = mock<Types & Pick<Repo, 'has'>>({
      defaults: true,
      values: { string: 'given' },
      fallback: () => 'fallback',
    });
    when(() => types.has(1)).thenPass();
    types.number = 5;
    expect([types.has(1), types.has(2), types.number, types.string]).toEqual([true, false, 5, 'given']);
  });

  test('a field goes back to its default when the mocks are cleared', () => {
    const types = mock<Types>({ defaults: true, strict: true, fields: true });
    types.number += 2;
    expect(types.number).toBe(2);
    checkMocks();
    expect(types.number).toBe(0);
  });

  test('without fields, an assignment is forgotten, or refused by a strict mock', () => {
    const types = mock<Types>({ defaults: true, fields: false });
    types.number = 5;
    expect(types.number).toBe(0);
    const strict = mock<Types>({ defaults: true, strict: true });
    expect(violationOf(() => (strict.number = 5))).toContain('Unexpected assignment');
  });

  test('what a default answers is logged', () => {
    const repo = mock<Repo>({ defaults: true });
    repo.has(1);
    verify(() => repo.has(1));
    expect(repo).not.toHaveInvocation((r) => r.has(2));
  });

  test('declared data shows under a name that runners probe, and a declared then does not', async () => {
    const phone = mock<{ calls: string[]; then(): number }>({ defaults: true });
    expect(phone.calls).toEqual([]);
    expect(await Promise.resolve<unknown>(phone)).toBe(phone);
  });

  test('a strict spy answers by type where it would refuse', () => {
    const counter = spy({ next: (): number => 7 }, { defaults: true, strict: true });
    expect(counter.next()).toBe(0);
  });

  test('locations may be off', () => {
    configure({ locations: false });
    try {
      expect(mock<Repo>({ defaults: true }).count()).toBe(0);
    } finally {
      configure({ locations: true });
    }
  });
});

describe('the type may be', () => {
  interface Box<T> {
    get(): T;
    pick<U>(): U;
    list<U>(): U[];
  }

  test('generic', () => {
    const box = mock<Box<string>>({ defaults: true });
    expect([box.get(), box.pick(), box.list()]).toEqual(['', undefined, []]);
  });

  test('a class with inherited, inferred and private members', async () => {
    abstract class Source {
      abstract size(): number;
      chain() {
        return this;
      }
    }
    class Feed extends Source {
      #secret = 1;
      size = () => this.#secret;
      get title() {
        return String(this.#secret);
      }
      async items() {
        return ['real'];
      }
    }
    const feed = mock(Feed, { defaults: true });
    expect([feed.size(), feed.title, await feed.items(), feed.chain()]).toEqual([0, '', [], feed]);
  });

  test('a function with members', () => {
    const find = mockFn<((name: string) => User[]) & { version: number }>({ defaults: true });
    expect([find('a'), find.version]).toEqual([[], 0]);
  });

  test('overloaded, and has a default only where all overloads agree', () => {
    interface Parser {
      same(text: string): number[];
      same(bytes: Uint8Array): string[];
      differ(text: string): string;
      differ(value: number): number;
    }
    const parser = mock<Parser>({ defaults: true });
    expect([parser.same('a'), parser.differ('a'), parser.differ(1)]).toEqual([[], undefined, undefined]);
  });

  test('taken from an annotation', () => {
    const annotated: Box<number> = mock({ defaults: true });
    const holder = {} as { box: Box<boolean> };
    holder.box = mock({ defaults: true });
    expect([annotated.get(), holder.box.get()]).toEqual([0, false]);
  });

  test('one of two on a line, or inside another', () => {
    const [a, b] = [mock<Box<number>>({ defaults: true }), mock<Box<string>>({ defaults: true })];
    const outer = mock<Box<boolean> & { inner: Box<number> }>({
      defaults: true,
      values: { inner: mock<Box<number>>({ defaults: true }) },
    });
    expect(['é😀', a.get(), b.get(), outer.get(), outer.inner.get()]).toEqual(['é😀', 0, '', false, 0]);
  });

  test('given to mock under another name, with its options in a variable', () => {
    const options = { defaults: true };
    expect([double<Box<number>>(options).get(), mockwright.mock<Box<string>>(options).get()]).toEqual([
      0,
      '',
    ]);
  });

  test("one whose defaults do not depend on a helper's type parameter", () => {
    const listOf = <T>() => mock<{ all(): T[] }>({ defaults: true });
    expect(listOf<User>().all()).toEqual([]);
  });
});

describe('a type that cannot be known is a misuse', () => {
  const ADVICE = '\nGive the answers with the values or fallback option instead.';

  test('any', () => {
    expect(misuseOf(() => mock<any>({ defaults: true }))).toBe(
      `defaults: true cannot know the mock's type: it is any, or a type that the compiler cannot find.${ADVICE}`,
    );
  });

  test('no type', () => {
    expect(misuseOf(() => void mock({ defaults: true }))).toContain('none is given');
    expect(misuseOf(() => void mockFn({ defaults: true }))).toContain('none is given');
  });

  test('a type parameter inside a helper', () => {
    const helpers = [
      <T extends Repo>() => mock<T>({ defaults: true }),
      <T extends Repo>() => mock<Partial<T>>({ defaults: true }),
      <T extends object>() => mock<T & Repo>({ defaults: true }),
      <T>() => mock<{ get(): T }>({ defaults: true }),
      <T>() => mock<{ get(): Promise<T> }>({ defaults: true }),
      <T extends User>() => mock<{ id: T['id'] }>({ defaults: true }),
    ];
    for (const helper of helpers) expect(misuseOf(helper)).toContain('it depends on the type parameter T');
  });

  test('a call that the compiler cannot follow', () => {
    const hidden = mock as (options: object) => object;
    expect(misuseOf(() => hidden({ defaults: true }))).toContain(
      'sees no call of mock() at defaults.test.ts:N',
    );
  });
});
