// Small cases of what the types of TypeORM, Mongoose, Knex, axios, Koa, RxJS, Prisma and the DOM do.
import { describe, expect, test } from '@jest/globals';
import { any, mock, never, once, verify, when, withMocks } from 'mockwright';
import { combineLatest, firstValueFrom, lastValueFrom, Observable, of, type Subject, toArray } from 'rxjs';
import { failureOf, misuseOf, swallowedMisuseOf } from '../support/failures';

interface User {
  id: number;
  role: 'viewer' | 'admin';
}

describe('overloads', () => {
  class Get {
    constructor(readonly input: { key: string }) {}
  }
  class Put {
    constructor(readonly input: { body: string }) {}
  }
  interface Settings {
    port: number;
    hosts: string[];
  }
  interface Api {
    save<T extends Partial<User>>(users: T[]): Promise<T[]>;
    save<T extends Partial<User>>(user: T): Promise<T & User>;
    read(path: string, options?: { encoding?: null }): Uint8Array;
    read(path: string, options: 'utf8' | { encoding: 'utf8' }): string;
    send(command: Get): string;
    send(command: Put): number;
    setting<K extends keyof Settings>(key: K): Settings[K];
    run(work: () => Promise<void>): Promise<boolean>;
    run(work: () => void): boolean;
  }
  const create = () => mock<Api>({ defaults: 'deep', name: 'api' });

  test('are chosen by the arguments', async () => {
    const api = create();
    expect([await api.save([{ id: 1 }]), (await api.save({ id: 1 })).role]).toEqual([[], 'viewer']);
    expect([api.read('a', 'utf8'), api.read('a', { encoding: 'utf8' }), api.read('a', {}).length]).toEqual([
      '',
      '',
      0,
    ]);
    expect([api.send(new Get({ key: '' })), api.send(new Put({ body: '' }))]).toEqual(['', 0]);
    expect([api.setting('port'), api.setting('hosts')]).toEqual([0, []]);
  });

  test('that the arguments cannot tell apart need a stub', () => {
    const api = create();
    expect(swallowedMisuseOf(() => api.run(() => {}))).toMatch(/which overload[^]*Stub it: when\(api.run\)/);
    when(api.run).thenReturn(true);
    expect(api.run(() => {})).toBe(true);
  });
});

describe('a call that returns its own receiver', () => {
  interface Builder {
    where(condition: string): this;
    limit(rows: number): this;
    getMany(): string[];
    count(): number;
  }
  const create = () => mock<{ builder(): Builder }>({ defaults: 'deep' });

  test('starts no new link', () => {
    const repo = create();
    when(() => repo.builder().getMany()).thenReturn(['a']);
    when(() => repo.builder().where('b').count()).thenReturn(2);
    expect(repo.builder().where('b').limit(1).getMany()).toEqual(['a']);
    expect([repo.builder().where('b').limit(1).count(), repo.builder().count()]).toEqual([2, 0]);
    verify(() => repo.builder().where('b').getMany(), once());
    failureOf(() => verify(() => repo.builder().getMany(), never()));
  });

  test('counts only with the arguments that it had last', () => {
    const repo = create();
    repo.builder().where('a').where('b').getMany();
    verify(() => repo.builder().where('a').getMany(), never());
    verify(() => repo.builder().limit(any()).getMany(), never());
  });
});

test.each([true, 'deep'] as const)(
  'with defaults: %s, an optional member is absent until it is set',
  (defaults) => {
    const headers = mock<{ authorization?: string; host: string | undefined }>({ defaults });
    expect(['authorization' in headers, 'host' in headers]).toEqual([false, true]);
    expect(Object.keys(headers)).not.toContain('authorization');
    headers.authorization = 'token';
    expect('authorization' in headers).toBe(true);
  },
);

describe('a union', () => {
  test('of literals has its first member, however it is declared', () => {
    const Role = { USER: 'USER', ADMIN: 'ADMIN' } as const;
    const sizes = ['small', 'large'] as const;
    interface Box<T> {
      value: T;
    }
    interface Unions {
      reversed: 'admin' | 'viewer';
      plain: 'viewer' | 'admin';
      picked: Pick<User, 'role'>;
      prisma: (typeof Role)[keyof typeof Role];
      element: (typeof sizes)[number];
      key: keyof typeof Role;
      boxed: Box<'yes' | 'no'>;
      rest: Exclude<'z' | 'y' | 'x', 'z'>;
      number: 3 | -1 | 2;
    }
    const unions = mock<Unions>({ defaults: 'deep' });
    expect(unions).toEqual({
      reversed: 'admin',
      plain: 'viewer',
      picked: { role: 'viewer' },
      prisma: Role.USER,
      element: sizes[0],
      key: 'USER',
      boxed: { value: 'yes' },
      rest: 'y',
      number: 3,
    });
  });

  test('of objects has the arm that its values name', () => {
    type Event = { type: 'move'; x: number } | { type: 'key'; code: string; shift: boolean };
    expect({ ...mock<Event>({ defaults: 'deep' }) }).toEqual({ type: 'move', x: 0 });
    expect({ ...mock<Event>({ defaults: 'deep', values: { type: 'key' } }) }).toEqual({
      type: 'key',
      code: '',
      shift: false,
    });
    const holder = mock<{ last?: Event }>({ defaults: 'deep', values: { last: { code: 'a' } } });
    expect({ ...holder.last }).toEqual({ type: 'key', code: 'a', shift: false });
  });
});

test('no default lets a check pass, or a loop go on', () => {
  const rules = mock<{ allowed: RegExp; mode: 'auto' | boolean; reader: Iterator<number>['next'] }>({
    defaults: 'deep',
  });
  expect([rules.allowed.test('anything'), rules.mode, rules.reader().done]).toEqual([false, false, true]);
});

test('an Observable is an empty one, and a Subject can be verified too', async () => {
  const feed = mock<{ load(): Observable<number>; changes: Subject<number> }>({ defaults: 'deep' });
  expect(feed.load()).toBeInstanceOf(Observable);
  await expect(firstValueFrom(feed.load())).rejects.toThrow('no elements');
  expect(await lastValueFrom(combineLatest([feed.changes, of(1)]).pipe(toArray()))).toEqual([]);
  feed.changes.next(1);
  verify(() => feed.changes.next(1));
  expect(misuseOf(() => verify(() => feed.load().subscribe(), never()))).toContain('Cannot verify');
});

test('a promise or an array with members of its own is both', async () => {
  interface Page extends Array<number> {
    total: number;
  }
  const api = mock<{ fetch(): Promise<User> & { abort(): void }; page: Page }>({
    defaults: 'deep',
    name: 'api',
  });
  const request = api.fetch();
  request.abort();
  expect([request instanceof Promise, (await request).id]).toEqual([true, 0]);
  verify(() => api.fetch().abort());
  expect(String(await request)).toBe('[mock (await api.fetch())]');

  expect([Array.isArray(api.page), api.page.total, api.page.indexOf(1), [...api.page]]).toEqual([
    true,
    0,
    -1,
    [],
  ]);
  api.page.push(2);
  expect(api.page).toEqual([2]);
  expect(JSON.stringify(api.page.map(String))).toBe('["2"]');
});

test.each([true, 'deep'] as const)('with defaults: %s, a callable type can be called', (defaults) => {
  const client = mock<{ (url: string): number; timeout: number }>({ defaults });
  expect([client('/'), client.timeout]).toEqual([0, 0]);
  verify(() => client('/'));
});

test("a generic result has its type parameter's default", async () => {
  type Result<T, R> = R extends 'default' ? { status: number; data: T } : R;
  interface Client {
    get<T = any, R = { status: number; data: T }>(): Promise<R>;
    post<T = string, R = 'default'>(): Promise<Result<T, R>>;
  }
  const client = mock<Client>({ defaults: 'deep' });
  expect([(await client.get()).status, (await client.get()).data, (await client.post()).data]).toEqual([
    0,
    undefined,
    '',
  ]);
});

describe('withMocks', () => {
  test("leaves a parameter's default value to the constructor", () => {
    class Job {
      constructor(
        readonly size: number,
        readonly retries = 3,
        readonly label?: string,
        readonly log?: { lines(): string[] },
      ) {}
    }
    const [job] = withMocks(Job, { defaults: 'deep' });
    expect([job.size, job.retries, job.label, job.log!.lines()]).toEqual([0, 3, undefined, []]);
  });

  test('names the parameter whose type it cannot know', () => {
    class Job {
      constructor(
        readonly size: number,
        readonly settings: any,
      ) {}
    }
    expect(misuseOf(() => withMocks(Job, { defaults: true }))).toContain('the parameter settings');
  });
});
