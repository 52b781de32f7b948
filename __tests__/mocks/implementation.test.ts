import { expect, test } from '@jest/globals';
import { mockFn, never, verify, when } from 'mockwright';
import { failureOf, misuseOf } from '../support/failures';

test('the implementation answers what no stub does, on a strict mock too', () => {
  const double = mockFn((n: number) => 2 * n, { strict: true });
  when(() => double(1)).thenReturn(0);
  expect([double(1), double(2), double.length]).toEqual([0, 4, 1]);
  expect(failureOf(() => verify(() => double(2), never()))).toContain('received 1 call');
});

test('it needs no use', () => {
  verify(
    mockFn(() => 1),
    never(),
  );
});

test('it gets this, can be a class, and is the original', () => {
  const holder = {
    size: 3,
    read: mockFn(function (this: { size: number }) {
      return this.size;
    }),
  };
  when(holder.read).thenReturn(0).thenCallOriginal();
  expect([holder.read(), holder.read()]).toEqual([0, 3]);
  const Box = mockFn(
    class {
      constructor(readonly size: number) {}
    },
  );
  expect(new Box(2).size).toBe(2);
});

test('options come after it', () => {
  expect(misuseOf(() => mockFn({} as never, {}))).toContain('a function and then options');
});
