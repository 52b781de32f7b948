import { describe, expect, test } from '@jest/globals';
import { checkMocks, configure, mock, mockFn, when } from 'mockwright';
import { endFailure, violationOf } from '../support/failures';
import { ada, type Repo } from '../support/shop';

describe('configure', () => {
  function withSettings(settings, work) {
    configure(settings);
    try {
      work();
    } finally {
      configure({
        strict: false,
        lenient: false,
        snapshotArguments: true,
        locations: true,
        maxInvocations: 2_000_000,
      });
    }
  }

  test('sets strict and lenient, which an option overrides', () => {
    withSettings({ strict: true, lenient: true }, () => {
      expect(mock<Repo>({ strict: false }).count()).toBeUndefined();
      const repo = mock<Repo>();
      when(() => repo.get(1)).thenReturn(ada);
      checkMocks();
      expect(violationOf(() => repo.count())).toContain('Unexpected call');
    });
  });

  test('turns argument copies off', () => {
    withSettings({ snapshotArguments: false }, () => {
      const repo = mock<Repo>();
      const user = { ...ada };
      repo.save(user);
      user.name = 'Changed';
      expect(repo).not.toHaveInvocation('save', [ada]);
    });
  });

  test('turns locations off', () => {
    withSettings({ locations: false }, () => {
      const repo = mock<Repo>();
      when(() => repo.get(1)).thenReturn(ada);
      repo.get(2);
      expect(endFailure()).toMatch(
        /^Stub never used: repo.get\(1\)\n\nClosest call: repo.get\(2\)\n {2}argument 1/,
      );
    });
  });

  test('limits invocations, and names the looping member', () => {
    withSettings({ maxInvocations: 10 }, () => {
      const repo = mock<Repo>();
      for (let i = 0; i < 10; i++) repo.count();
      expect(violationOf(() => repo.get(1))).toContain('repo.count seems to be in an endless loop');
    });
  });

  test('keeps a setting that is given as undefined', () => {
    withSettings({ strict: true, maxInvocations: Infinity }, () => {
      configure({ strict: undefined });
      violationOf(mockFn({ strict: undefined }));
    });
  });
});
