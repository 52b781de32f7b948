import { openAsBlob } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { any, mockFn, never, verify } from 'mockwright';
import { failureOf, misuseOf } from '../support/failures';

describe.each([
  ['Blob', (text) => new Blob([text, new Blob(['!'])])],
  ['File', (text) => new File([text], 'a.txt')],
])('a %s', (_, create) => {
  test('is compared by its bytes', () => {
    const upload = mockFn();
    upload(create('one'));
    verify(() => upload(create('two')), never());
    expect(failureOf(() => verify(() => upload(create('two'))))).toContain('byte 0');
    verify(() => upload(create('one')));
  });
});

test('a Blob whose bytes lie on the disk is refused', async () => {
  const [upload, sent, other] = [
    mockFn(),
    await openAsBlob('package.json'),
    await openAsBlob('package.json'),
  ];
  upload(sent);
  expect(misuseOf(() => verify(() => upload(other)))).toContain('cannot be read here');
  verify(() => upload(sent));
  verify(() => upload(any(Blob)));
});
