import { describe, expect, test } from '@jest/globals';
import {
  clearInvocations,
  isMock,
  mock,
  once,
  reset,
  spy,
  verify,
  verifyNoInteractions,
  when,
} from 'mockwright';
import { endFailure, errorOf } from '../support/failures';
import { ada, type Config, type Repo } from '../support/shop';

describe('clearing', () => {
  test('clearInvocations empties the log of the given mocks and keeps stubs', () => {
    const [repo, other] = [mock<Repo>(), mock<Repo>()];
    when(() => repo.count()).thenReturn(3);
    repo.count();
    other.count();
    clearInvocations(repo);
    verifyNoInteractions(repo);
    verify(() => other.count());
    expect(repo.count()).toBe(3);
  });

  test('reset drops stubs and fields too, and only those of the given mocks', () => {
    const [repo, other] = [mock<Repo & Config>(), mock<Repo & Config>()];
    when(() => repo.count()).thenReturn(3);
    when(() => other.count()).thenReturn(4);
    repo.port = other.port = 1;
    reset(repo);
    verifyNoInteractions(repo);
    expect([repo.count(), isMock(repo.port), other.port]).toEqual([undefined, true, 1]);
    expect(endFailure()).toMatch(/^Stub never used: .*count\(\)/);
  });

  test('reset does not forgive a violation', () => {
    const repo = mock<Repo>({ strict: true });
    errorOf(() => repo.count());
    reset(repo);
    expect(endFailure()).toContain('Unexpected call: repo.count()');
  });

  test('checkMocks clears even when it throws, and the mock can go on', () => {
    const repo = mock<Repo>();
    when(() => repo.get(1)).thenReturn(ada);
    repo.count();
    endFailure();
    verifyNoInteractions(repo);
    expect(repo.get(1)).toBeUndefined();
  });

  test('after reset, a member that had a stub is as if new', () => {
    const config = mock<Config>({ strict: true });
    when(config.database.connect).thenPass();
    reset(config);
    void config.database;
    expect(endFailure()).toContain('Unstubbed read on a strict mock: config.database');
  });
});

describe('reset', () => {
  const repo = mock<Repo>({ lenient: true });
  const clock = spy({ now: () => 7 });

  test.each([1, 2])('test %i sees none of the answers that another has left', (nth) => {
    expect(repo.count()).toBeUndefined();
    when(() => repo.count()).thenReturn(nth, 20, 30);
    expect(repo.count()).toBe(nth);
  });

  test.each([1, 2])('a spy of the file runs the real method in test %i', () => {
    expect(clock.now()).toBe(7);
    verify(clock.now, once());
  });

  test.concurrent.each([1, 2])('concurrent test %i counts one call of a shared mock', async () => {
    repo.count();
    await new Promise((resolve) => setTimeout(resolve, 5));
    verify(repo.count, once());
  });
});
