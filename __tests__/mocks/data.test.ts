import { describe, expect, test } from '@jest/globals';
import { any, checkMocks, mock, mockFn, never, partial, verify, when } from 'mockwright';
import * as mockito from 'mockwright/ts-mockito';
import { endFailure, failureOf, misuseOf, plain } from '../support/failures';
import type { Repo, User } from '../support/shop';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- it is CommonJS under both runners
const _ = require('lodash');

test('partial gives its data as it is', async () => {
  const repo = mock<Repo>();
  when(repo.load).thenResolve(partial({ id: 1 }));
  expect(await repo.load(1)).toStrictEqual({ id: 1 });
  expect(misuseOf(() => partial(1))).toContain('partial() takes an object');
});

const SOURCES: [string, () => User][] = [
  ['values', () => mock<User>({ values: { id: 5 } })],
  ['an assignment', () => Object.assign(mock<User>(), { id: 5 })],
  [
    'a stubbed read',
    () => {
      const user = mock<User>();
      when(() => user.id).thenReturn(5);
      return user;
    },
  ],
];

describe.each(SOURCES)('a mock with data from %s', (_source, make) => {
  test('shows it to the runner', () => {
    const user = make();
    expect(user).toMatchObject({ id: 5 });
    expect({ user }).toEqual({ user: { id: 5 } });
    expect(user).not.toMatchObject({ id: 6 });
    expect(user).not.toEqual({});
  });

  test('shows it to a pattern, on either side', () => {
    const [user, save] = [make(), mockFn()];
    save(user, { id: 5 });
    verify(() => save({ id: 5 }, user));
    verify(() => save({ id: 6 }, any()), never());
    expect(failureOf(() => verify(() => save({ id: 5 }, any()), never()))).toContain('Expected no call');
  });

  test('shows it as JSON', () => expect(JSON.stringify([make()])).toBe('[{"id":5}]'));

  test('equals no other mock with that data', () => {
    const [a, b] = [make(), make()];
    expect([a.id, b.id]).toEqual([5, 5]);
    expect(a).not.toEqual(b);
  });

  test('is copied by lodash', () => expect(_.cloneDeep(make())).toEqual({ id: 5 }));
});

test('a snapshot has only the name', () => {
  const order = mock<User>({ name: 'order', values: { id: 5 } });
  expect(order).toMatchInlineSnapshot(`"[mock order]"`);
});

test('data at any depth is shown', () => {
  const user = mock<Required<User>>();
  when(() => user.address.city).thenReturn('Oslo');
  expect(user).toEqual({ address: { city: 'Oslo' } });
  expect(JSON.stringify(user)).toBe('{"address":{"city":"Oslo"}}');
});

test('a stub that no comparison has looked at is still unused', () => {
  const user = mock<User>();
  when(() => user.id).thenReturn(5);
  when(() => user.name).thenReturn('Ada');
  expect(user).toMatchObject({ id: 5 });
  expect(plain(endFailure())).toMatch(/^Stub never used: user.name/);
});

test('among many stubs, one that expects a mock answers its data', () => {
  const find = mockFn({ lenient: true });
  for (let id = 0; id < 20; id++) {
    const user = mock<User>({ values: { id } });
    when(() => find(user)).thenReturn(id);
  }
  expect(find({ id: 3 })).toBe(3);
});

test('an instance of the ts-mockito entry shows its stubbed properties', () => {
  const user = mockito.mock<User>();
  mockito.when(user.id).thenReturn(5);
  expect(mockito.instance(user)).toMatchObject({ id: 5 });
  expect(mockito.instance(user)).not.toMatchObject({ id: 6 });
});

describe('a strict mock', () => {
  test('lacks the marks of frameworks', () => {
    const service = mock<Record<string, unknown>>({ strict: true });
    const marks = [
      '__v_isRef',
      '__v_raw',
      'isMobXAtom',
      '__wrapped__',
      '__defineGetter__',
      'fantasy-land/equals',
    ];
    expect(marks.filter((mark) => service[mark] !== undefined)).toEqual([]);
    Object.defineProperty(service, '__v_skip', { value: true, configurable: true });
    expect([service.__v_skip, Object.keys(service)]).toEqual([true, []]);
  });

  test("is not blamed for lodash's look at its length, but for other reads", () => {
    const user = mock<User>({ strict: true });
    expect([_.isEmpty(user), _.isEqual(user, {})]).toEqual([true, false]);
    checkMocks();
    void user.id;
    expect(endFailure()).toContain('Unstubbed read');
  });
});
