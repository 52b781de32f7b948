import { expect, test } from '@jest/globals';
import { countPassed, failuresOf, runFixture, SLOW } from '../support/project';

test(
  'no check passes over a call that belongs to none of the concurrent tests',
  async () => {
    const run = await runFixture('unattributed-calls');
    expect(Object.values(failuresOf(run))).toEqual(
      Array(4).fill(expect.stringContaining('belongs to none of them')),
    );
    expect([countPassed(run), run.tests['is not passed over by another call'].status]).toEqual([1, 'passed']);
  },
  SLOW,
);
