import { describe, expect, test } from '@jest/globals';
import { any, mock, mockFn, never, once, verify, when } from 'mockwright';

describe('symbols', () => {
  class Handle {
    [Symbol.dispose]() {}
  }

  test('a mock can be disposed of, and that can be verified', async () => {
    const [handle, other] = [mock(Handle), mock<AsyncDisposable>()];
    verify(() => handle[Symbol.dispose](), never());
    // What `await using` does.
    for (const each of [handle, other]) await (each[Symbol.asyncDispose] ?? each[Symbol.dispose]).call(each);
    verify(() => handle[Symbol.dispose](), once());
    verify(() => other[Symbol.asyncDispose](), once());
  });

  test.each<[string, unknown[], unknown, (value) => unknown]>([
    ['toPrimitive', ['number'], 4, (value) => +value],
    ['toPrimitive', [any()], 'text', (value) => `${value}`],
    ['hasInstance', [1], true, (value) => (1 as any) instanceof value],
    ['match', ['a'], 'found', (value) => 'a'.match(value)],
    ['split', ['a'], 'parts', (value) => 'a'.split(value)],
  ])('Symbol.%s can be stubbed for %j', (name, args, answer, use) => {
    const value = mockFn();
    when(() => value[Symbol[name]](...args)).thenReturn(answer);
    expect(use(value)).toBe(answer);
    verify(() => value[Symbol[name]](...args));
  });

  test('so can those that are data', () => {
    const value = mock();
    when(() => value[Symbol.toStringTag]).thenReturn('Tagged');
    expect(Object.prototype.toString.call(value)).toBe('[object Tagged]');
  });
});
