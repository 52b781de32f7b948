import { beforeEach, describe, expect, test } from '@jest/globals';
import { any, checkMocks, clearInvocations, configure, mock, mockModule, when } from 'mockwright';
import { endFailure } from '../support/failures';

const store = mock<{ get(id: number): string; table(): { first(): string; last(): string } }>({
  name: 'store',
});

describe('a default from beforeEach', () => {
  beforeEach(() => void when(() => store.get(any())).thenReturn('default'));

  test('is used by a stub of the test that overrides it', () => {
    when(() => store.get(1)).thenReturn('own');
    expect(store.get(1)).toBe('own');
    clearInvocations(store);
  });

  describe('in an inner block', () => {
    beforeEach(() => void when(store.get).thenReturn('inner'));
    test("is used by that block's", () => expect(store.get(1)).toBe('inner'));
  });

  test('is blamed if nothing asked for it', () => {
    when(store.get).thenReturn('own').anyTimes();
    expect(endFailure()).toContain('Stub never used: store.get(any())');
  });

  test('does not excuse two stubs of the test that hide each other', () => {
    when(() => store.get(1)).thenReturn('hidden');
    when(() => store.get(1)).thenReturn('own');
    store.get(1);
    expect(endFailure()).toMatch(/^Stub never used: store.get\(1\)/);
  });
});

describe.each<[string, () => unknown]>([
  [
    'a written count',
    () =>
      when(() => store.get(1))
        .thenReturn('default')
        .once(),
  ],
  ['another call', () => when(() => store.get(2)).thenReturn('default')],
])('a default with %s', (_name, declare) => {
  beforeEach(() => void declare());
  test('is still blamed', () => {
    when(store.get).thenReturn('own');
    store.get(1);
    expect(endFailure()).toContain('Stub never used');
  });
});

describe('two stubs of one hook', () => {
  beforeEach(() => ['hidden', 'newer'].forEach((answer) => when(store.get).thenReturn(answer)));
  test('still hide each other', () => {
    store.get(1);
    expect(endFailure()).toContain('It is hidden by a later stub');
  });
});

describe('a chain from beforeEach', () => {
  beforeEach(() => void when(() => store.table().first()).thenReturn('default'));

  test('is overridden at its start', () => {
    when(store.table).thenThrow(new Error('gone'));
    expect(() => store.table()).toThrow('gone');
  });

  test('is not overridden by another chain', () => {
    when(() => store.table().last()).thenReturn('own');
    store.table().last();
    expect(endFailure()).toContain('Stub never used: store.table().first()');
  });
});

test('the setting lenient reaches a module that was made before it, and is said to be too late for a mock', () => {
  const mail = mockModule();
  configure({ lenient: true });
  try {
    when(mail.deliver).thenReturn(true);
    checkMocks();
    when(store.get).thenReturn('unused');
    expect(endFailure()).toContain('configure({ lenient }) came too late: store');
  } finally {
    configure({ lenient: false });
  }
});
