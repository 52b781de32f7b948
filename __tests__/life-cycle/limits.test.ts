import { expect, test } from '@jest/globals';
import { countPassed, failuresOf, runFixture, SLOW } from '../support/project';

const has = (text) => expect.stringContaining(text);
const env = { NODE_OPTIONS: '--max-old-space-size=768' };

test(
  'extreme arguments and endless loops give a right result or a short error, under a memory cap',
  async () => {
    const run = await runFixture('limits', { only: ['limits.test'], env });
    const failures = failuresOf(run);
    expect(failures).toEqual({
      'fails on a cyclic argument': has('expected "b", received "a"'),
      'fails on a huge string': has('Closest call'),
      'fails on a huge buffer': has('Closest call'),
      'fails on comparing a deep argument': has('nested too deeply to compare'),
      'fails on printing a deep argument': has('Expected no call'),
      'fails after a million calls': has('Expected at least 1 call: send(-1)'),
      'fails in an endless loop': has('queue.isEmpty seems to be in an endless loop'),
      'fails in an endless loop with objects': has('queue.offer seems to be in an endless loop'),
      'fails on an endless path': has('Endless path on a mock'),
    });
    expect(countPassed(run)).toBe(4);
    for (const message of Object.values(failures)) {
      expect(message.split('\n').length).toBeLessThan(200);
      expect(message.length).toBeLessThan(10_000);
    }
  },
  SLOW,
);

test(
  'after 10,000 tests, their mocks and arguments have been released',
  async () => {
    const run = await runFixture('limits', { only: ['release.test'], env });
    expect(failuresOf(run)).toEqual({});
    expect(countPassed(run)).toBe(10_001);
  },
  SLOW,
);

test(
  'an endless loop ends in a short report before the heap is full, whatever it holds or catches',
  async () => {
    const run = await runFixture('limits', {
      only: ['loops.test'],
      env: { NODE_OPTIONS: '--max-old-space-size=256' },
    });
    const endless = has('queue.offer seems to be in an endless loop');
    expect(failuresOf(run)).toEqual({
      'passes a large array each time': endless,
      'passes an instance each time': endless,
      'passes a long string each time': endless,
      'retries on any error': endless,
      'retries a conversion': has('queue.attempts seems to be in an endless loop'),
    });
    expect(countPassed(run)).toBe(2);
  },
  SLOW,
);
