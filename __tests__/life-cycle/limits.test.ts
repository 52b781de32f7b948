import { afterEach, expect, test } from '@jest/globals';
import { configure, mock, spy } from 'mockwright';
import { endFailure, swallowedMisuseOf } from '../support/failures';
import { type Config } from '../support/shop';

afterEach(() => configure({ maxInvocations: 2_000_000 }));

test('a spy past maxInvocations throws or runs the real method, and makes up no answer', () => {
  configure({ maxInvocations: 10 });
  const meter = spy({ read: () => 'real' });
  const seen = new Set();
  for (let n = 0; n < 500; n++) {
    try {
      seen.add(meter.read());
    } catch {
      seen.add('threw');
    }
  }
  expect([...seen]).toEqual(['real', 'threw']);
  expect(endFailure()).toContain('Too many invocations');
});

test('the name of a function does not change what a conversion does', () => {
  const config = mock<Config>();
  function processError() {
    return `${config.host}`;
  }
  expect(swallowedMisuseOf(processError)).toContain('config.host is used as a number or a string');
});
