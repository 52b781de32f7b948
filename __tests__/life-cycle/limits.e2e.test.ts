// The limits under a small heap, where a loop that they miss crashes the process.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { has } from '../support/has';
import { countPassed, failuresOf, repository, runFixture, SLOW } from '../support/project';

const withHeap = (megabytes: number, file: string) =>
  runFixture('limits', { only: [file], env: { NODE_OPTIONS: `--max-old-space-size=${megabytes}` } });

test(
  'a loop ends before it has filled the heap',
  async () => {
    const run = await withHeap(256, 'loops');
    const tooMany = has('Too many invocations');
    expect(failuresOf(run)).toEqual({
      'passes a large array each time': tooMany,
      'passes an instance each time': tooMany,
      'passes a small object each time': tooMany,
      'passes a long string each time': tooMany,
      'retries on any error': tooMany,
      'retries a conversion': has('Too many failed conversions'),
    });
    expect(countPassed(run)).toBe(2);
  },
  SLOW,
);

test(
  'huge, deep and cyclic arguments give the right verdict and a short report',
  async () => {
    const run = await withHeap(1024, 'limits.test');
    const failures = failuresOf(run);
    expect(Object.keys(failures)).toEqual(
      Object.keys(run.tests).filter((title) => title.startsWith('fails')),
    );
    expect(Object.keys(failures)).toHaveLength(9);
    for (const message of Object.values(failures))
      expect(message.split('\n    at ')[0].length).toBeLessThan(3000);
  },
  SLOW,
);

test(
  'finished tests keep nothing alive',
  async () => {
    const run = await withHeap(1024, 'release');
    expect(failuresOf(run)).toEqual({});
    expect(countPassed(run)).toBe(10_001);
  },
  SLOW,
);

test('every fixture folder is run by some test', () => {
  const root = join(repository, '__tests__');
  const tests = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter(
    (file) => file.endsWith('.ts') && !file.startsWith('fixtures'),
  );
  const text = tests.map((file) => readFileSync(join(root, file), 'utf8')).join('\n');
  const isRun = (name: string) => new RegExp(`(?:Project\\(|runFixture\\(\\s*)['\`]${name}['/]`).test(text);
  expect(readdirSync(join(root, 'fixtures')).filter((name) => !isRun(name))).toEqual([]);
});
