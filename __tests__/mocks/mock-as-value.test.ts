import { inspect } from 'node:util';
import { describe, expect, test } from '@jest/globals';
import { any, mock, mockFn, never, verify, verifyNoInteractions, when } from 'mockwright';
import { errorOf } from '../support/failures';
import { type Config, type Repo } from '../support/shop';

describe('a mock as a value', () => {
  test("equals only itself, in the runner's matchers too", () => {
    const [a, b, c] = [mock<Repo>(), mock<Repo>(), mock<Repo>()];
    a.put(b);
    for (const other of ['text', c, {}, undefined, any(String)]) verify(() => a.put(other), never());
    verify(() => a.put(b));
    verify(() => a.put(any(Object)));
    expect({ repo: b }).toEqual({ repo: b });
    expect({ repo: b }).not.toEqual({ repo: c });
    expect({}).not.toEqual(b);
    expect([b]).not.toStrictEqual([c]);
    expect(b).toEqual(expect.anything());
    verifyNoInteractions(b, c);
  });

  test('shows as a short name, with no interaction, even if it is strict', () => {
    const gateway = mock<Repo>({ strict: true });
    const send = mockFn({ strict: true });
    expect([inspect(gateway), `${gateway}`, gateway + '', JSON.stringify({ gateway })]).toEqual([
      '[mock gateway]',
      '[mock gateway]',
      '[mock gateway]',
      '{"gateway":"[mock gateway]"}',
    ]);
    expect([inspect([send]), `${send}`]).toEqual(['[ [mock send] ]', '[mock send]']);
    expect(gateway).toMatchInlineSnapshot(`"[mock gateway]"`);
    expect(errorOf(() => expect({ gateway, send }).toEqual(1)).message).not.toBe('');
    verifyNoInteractions(gateway, send);
  });

  test.each([true, false])('can be awaited, with strict: %s', async (strict) => {
    const repo = mock<Repo>({ strict });
    expect(await (async () => repo)()).toBe(repo);
    verifyNoInteractions(repo);
  });

  test('keeps its stubbed members and values when it is spread', () => {
    const deps = mock<Repo & Config>({ values: { port: 80 } });
    when(() => deps.count()).thenReturn(3);
    when(() => deps.host).thenReturn('localhost');
    const copy = { ...deps };
    expect([copy.count(), copy.host, copy.port]).toEqual([3, 'localhost', 80]);
    expect(Object.keys(copy).sort()).toEqual(['count', 'host', 'port']);
  });
});
