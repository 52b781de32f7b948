import { describe, expect, test } from '@jest/globals';
import { checkMocks, mock, when } from 'mockwright';
import { endFailure, errorOf } from '../support/failures';
import { type Repo } from '../support/shop';

describe('swallowing', () => {
  test('an excess or unexpected call inside an empty catch fails the test, once for a whole loop', () => {
    const repo = mock<Repo>({ strict: true });
    when(() => repo.count())
      .thenReturn(1)
      .once();
    repo.count();
    for (let index = 0; index < 5; index++) [repo.count, () => repo.get(1)].forEach(errorOf);
    expect(endFailure()).toMatch(/^2 problems with mocks\n\n1\) Too many calls[^]*2\) Unexpected call/);
    checkMocks();
  });

  test('many violations are counted, and few are shown', () => {
    const repo = mock<Repo>({ strict: true });
    for (let id = 0; id < 30; id++) errorOf(() => repo.get(id));
    expect(endFailure()).toMatch(/^30 problems[^]*… and 26 more problems\.$/);
  });
});
