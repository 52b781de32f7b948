import { expect, test } from '@jest/globals';
import { mockFn, never, verify, when } from 'mockwright';

// In a file of its own, since a tester cannot be removed.
expect.addEqualityTesters([
  (a, b) =>
    typeof a === 'string' && typeof b === 'string' ? a.toLowerCase() === b.toLowerCase() : undefined,
]);

test("stubs and verifications use the user's testers, for primitives and among many stubs too", () => {
  const put = mockFn({ lenient: true });
  for (const key of 'abcdefghijkl') when(() => put(key)).thenReturn(key.charCodeAt(0));
  expect([put('C'), put('Z'), put({ key: 'X' })]).toEqual([99, undefined, undefined]);
  verify(() => put({ key: 'x' }));
  verify(() => put({ key: 'y' }), never());
});
