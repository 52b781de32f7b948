import { describe, expect, test } from '@jest/globals';
import { any, explain, mock, mockFn, verify, when } from 'mockwright';
import { endFailure, errorOf, failureOf, misuseOf, plain } from '../support/failures';
import { type Repo } from '../support/shop';

describe('explain', () => {
  test('lists each stub with its uses, and each call with its answer', () => {
    const [repo, other] = [mock<Repo>({ lenient: true }), mockFn({ name: 'other' })];
    when(() => repo.has(1)).thenReturn(true);
    when(() => repo.has(9)).thenReturn(false);
    repo.has(1);
    repo.has(2);
    other();
    expect(plain(explain(repo)).split('\n')).toEqual([
      'Stubs:',
      '  repo.has(1)  used 1 time  (explain.test.ts:N)',
      '  repo.has(9)  unused  (explain.test.ts:N)',
      '',
      'Calls:',
      '  repo.has(1) → true  (explain.test.ts:N)',
      '    answered by repo.has(1)  (explain.test.ts:N)',
      '  repo.has(2) → undefined (no stub)  (explain.test.ts:N)',
    ]);
    expect(explain()).toContain('other()');
  });

  test('changes no verdict', () => {
    const repo = mock<Repo>();
    when(repo.has).thenReturn(true);
    expect(explain(repo)).toContain('No calls.');
    expect(endFailure()).toContain('Stub never used');
  });

  test('refuses what is no mock', () => expect(misuseOf(() => explain({}))).toContain('needs a mock'));
});

test('a location is a path from the project', () => {
  const send = mockFn();
  send(1);
  expect(errorOf(() => verify(() => send(2))).message).toMatch(
    / at (?:__tests__\/)?reports\/explain\.test\.ts:\d+/,
  );
});

test('shortening keeps the class of a matcher and the data of an instance', () => {
  const step = () => {};
  class GetCommand {
    middlewareStack = { add: step, addRelativeTo: step, clone: step, use: step, remove: step, concat: step };
    schema = undefined;
    constructor(readonly input: object) {}
  }
  const client = mock<{ send(command: object): void; close(): void }>();
  const input = { table: 'a-rather-long-name-of-a-table', key: { id: 'a-rather-long-identifier' } };
  client.send(new GetCommand({ table: 'orders' }));
  expect(failureOf(() => verify(() => client.send(any(GetCommand, { input }))))).toContain(
    'any(GetCommand, {…})',
  );
  expect(failureOf(() => verify(client.close))).toContain('GetCommand { input: { table: "orders" }');
});

describe('advice fixes the test when it is followed', () => {
  test('a second stub that no call came after', () => {
    const run = (isFollowed: boolean) => {
      const repo = mock<Repo>();
      when(repo.has).thenReturn(true);
      repo.has(1);
      when(repo.has).thenReturn(false);
      if (isFollowed) repo.has(1);
    };
    run(false);
    const message = endFailure();
    expect(message).toContain('Remove this stub, or run the code again after it.');
    expect(message).not.toContain('before running');
    run(true);
  });

  test('a callback that goes on with an awaited result', async () => {
    const load = mockFn<() => Promise<{ get(name: string): string }>>();
    const message = misuseOf(() => when(async () => (await load()).get('a')));
    expect(message).toContain("const result = mock<Awaited<ReturnType<typeof load>>>({ defaults: 'deep' });");
    expect(message).toContain('when(load).thenResolve(result);');

    const result = mock<Awaited<ReturnType<typeof load>>>({ defaults: 'deep' });
    when(load).thenResolve(result);
    when(() => result.get('a')).thenReturn('b');
    expect((await load()).get('a')).toBe('b');
  });
});
