import { describe, expect, test } from '@jest/globals';
import { any, mock, mockModule, never, verify, verifyNoInteractions, when } from 'mockwright';
import type { FC, JSX, MemoExoticComponent } from 'react';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { errorOf, failureOf } from '../support/failures';

declare class Client {
  static from(url: string): Client;
  send(text: string): number;
}
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- only its type is mocked
declare class ApiError extends Error {}
declare class Pooled extends Client {}
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- only its type is mocked
declare class Alike {
  send(text: string): number;
}
interface Sdk {
  Pooled: typeof Pooled;
  Alike: typeof Alike;
  shared: Pooled;
  Client: typeof Client;
  ApiError: typeof ApiError;
  connect(url: string): Client;
  open(): Promise<Client>;
}

describe('a result whose type is an exported class', () => {
  const sdk = mockModule<Sdk>({ defaults: 'deep' });
  const atImport = sdk.connect('localhost');

  test('is an instance of it', async () => {
    when(() => sdk.Client.prototype.send('a')).thenReturn(1);
    const clients = [sdk.Client.from('url'), sdk.connect('url'), await sdk.open()];
    expect(clients.map((client) => [client instanceof sdk.Client, client.send('a')])).toEqual(
      Array(3).fill([true, 1]),
    );
    expect(failureOf(() => verify(sdk.Client.prototype.send, never()))).toContain('received 3 calls');
    verify(() => sdk.Client.from('url').send('a'));
    verify(() => sdk.Client.from('other').send('a'), never());
  });

  test.each([1, 2])('made at import, it is reached by a chain in test %i', (answer) => {
    when(() => sdk.connect(any()).send('a')).thenReturn(answer);
    expect(atImport.send('a')).toBe(answer);
    verify(() => sdk.connect('localhost').send('a'));
  });

  test.each([
    ['a subclass', () => new sdk.Pooled(), 'Client'],
    ['an export', () => sdk.shared, 'Pooled'],
    ['an export of a subclass', () => sdk.shared, 'Client'],
  ] as const)('a check on the prototype counts %s', (_, instance, name) => {
    instance().send('a');
    expect(failureOf(() => verify(sdk[name].prototype.send, never()))).toContain('received 1 call');
    verify(() => sdk[name].prototype.send('b'), never());
    verify(sdk.Alike.prototype.send, never());
    verifyNoInteractions(sdk.Alike);
  });

  test('an instance of an error class is an Error', async () => {
    const error = new sdk.ApiError();
    expect(error).toBeInstanceOf(Error);
    await expect(Promise.reject(error)).rejects.toThrow(sdk.ApiError);
  });
});

test('a component renders nothing, and what React reads from it is no use', () => {
  const ui = mockModule<{ Plain(): JSX.Element; Typed: FC; Memo: MemoExoticComponent<FC> }>({
    defaults: 'deep',
  });
  const plain = mockModule();
  const elements = [ui.Plain, ui.Typed, ui.Memo, plain.Icon].map((type, key) => createElement(type, { key }));
  expect([ui.Typed.displayName, plain.Icon.displayName]).toEqual([undefined, undefined]);
  verifyNoInteractions(ui, plain.Icon);
  expect(renderToString(elements)).toBe('');
  verify(() => ui.Memo({}));
});

test("the empty object that React 18 adds to a component's props is no further argument", () => {
  const { Icon, notRendered } = mockModule();
  void Icon.prototype.isReactComponent;
  for (const each of [Icon, notRendered]) each({ size: 1 }, {});
  verify(() => Icon({ size: 1 }));
  verify(() => Icon({ size: 1 }, {}));
  expect(errorOf(() => verify(() => notRendered({ size: 1 }))).message).toContain('argument 2');
});

describe('a tuple', () => {
  interface Hooks {
    useDraft(): [string, (text: string) => boolean];
  }

  test('can be verified through', () => {
    const hooks = mock<Hooks>({ defaults: 'deep' });
    hooks.useDraft()[1]('a');
    verify(() => hooks.useDraft()[1]('a'));
    expect(failureOf(() => verify(() => hooks.useDraft()[1]('a'), never()))).toContain('received 1 call');
  });

  test('stays one after a stub', () => {
    const hooks = mock<Hooks>({ defaults: 'deep' });
    when(() => hooks.useDraft()[1]('a')).thenReturn(true);
    when(() => hooks.useDraft()[0]).thenReturn('draft');
    const [draft, setDraft] = hooks.useDraft();
    expect([draft, setDraft('a'), setDraft('b')]).toEqual(['draft', true, false]);
  });
});

test('a member of the type Function can be called', () => {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-function-type
  const job = mock<{ done: Function }>({ defaults: 'deep', strict: true });
  expect(job.done(1)).toBeUndefined();
  verify(() => job.done(1));
});

test('a partial value inside a record is filled in', () => {
  const config = mock<{ hosts: Record<string, { name: string; ports: number[] }> }>({
    defaults: 'deep',
    values: { hosts: { a: { name: 'A' } } },
  });
  expect([config.hosts.a.name, config.hosts.a.ports, config.hosts.b, Object.keys(config.hosts)]).toEqual([
    'A',
    [],
    undefined,
    ['a'],
  ]);
});
