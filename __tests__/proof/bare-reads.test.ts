// A read of data that nobody gave. These tests start the compiler, which needs a build.
import { describe, expect, test } from '@jest/globals';
import { checkMocks, configure, mock, mockModule, replace, verify, when, withMocks } from 'mockwright';
import { endFailure } from '../support/failures';

enum Role {
  Guest,
  Admin,
}
interface User {
  isAdmin: boolean;
  id: string & { brand: 'id' };
  role: Role;
  email: string;
  manager?: User;
  onSave?(): void;
  profile: { name: string; age: number };
  orders: number[];
  anything: any;
  save(): void;
  load(): User;
}

describe('fails the test', () => {
  test.each<[string, (user: User) => unknown]>([
    ['user.isAdmin).thenReturn(false)', (user) => user.isAdmin],
    ['user.id)', (user) => user.id],
    ['user.role)', (user) => user.role === Role.Admin],
    ['user.manager).thenReturn(undefined)', (user) => user.manager],
    ['user.onSave)', (user) => user.onSave],
    ['user.profile.age).thenReturn(0)', (user) => user.profile.age],
    ['user.profile.name)', (user) => user.profile.name],
    ['user.orders).thenReturn([])', (user) => user.orders.length],
    ['user.email)', (user) => user.email.length],
  ])('with the line when(() => %s', (line, read) => {
    const user = mock<User>();
    read(user);
    expect(endFailure()).toContain(`Stub it: when(() => ${line}`);
  });

  test('on the result of a chain', () => {
    const user = mock<User>();
    when(() => user.load().save()).thenDoNothing();
    const loaded = user.load();
    if (loaded.isAdmin) loaded.save();
    expect(endFailure()).toContain('user.load().isAdmin');
  });

  class Page {
    isOpen = false;
    constructor(
      readonly other: object,
      readonly user: User,
    ) {}
  }
  test.each<[string, () => unknown]>([
    ['a class', () => mock(Page).isOpen],
    ['a module', () => mockModule<{ DEBUG: boolean }>().DEBUG],
    ['withMocks', () => withMocks(Page)[0].user.isAdmin],
    ['replace', () => replace({ user: {} as User }, 'user').isAdmin],
    ['shallow defaults', () => mock<User>({ defaults: true }).profile.age],
  ])('for a mock from %s', (_, read) => {
    read();
    expect(endFailure()).toContain('The code read data that nobody gave');
  });

  test('with locations off', () => {
    configure({ locations: false });
    const user = mock<User>();
    configure({ locations: true });
    void user.isAdmin;
    expect(endFailure()).toContain('nobody gave');
  });

  test('for any member, if configure asked for a type that cannot be known', () => {
    configure({ defaults: true });
    const unknown = mock<any>();
    configure({ defaults: false });
    void unknown.isAdmin;
    expect(endFailure()).toContain('unknown.isAdmin');
  });
});

test.each<[string, (user: User) => unknown]>([
  ['a method that is handed on', (user) => [user.save, user.save.name, user.save.length]],
  ['an object that is handed on', (user) => [user.profile, user.orders]],
  ['a name that the type lacks', (user) => Reflect.get(user, 'toPrimitive')],
  ['a member of any type', (user) => user.anything],
  ['an optional method that is called', (user) => user.onSave?.()],
  ['an assigned member', (user) => ((user.isAdmin = false), user.isAdmin)],
  ['a read that the test verifies', (user) => (user.isAdmin, verify(() => user.isAdmin))],
  ['a mock with no type', () => mock<any>().isAdmin],
])('%s is fine', (_, read) => {
  read(mock<User>());
  expect(checkMocks).not.toThrow();
});
