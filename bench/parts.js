// The three parts of the benchmark. Each gives its figures for one runner.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inProject, median, repeat, runTests } from './runners.js';

/** Runs tests that write their own figures. */
function figuresFrom(runner, root) {
  const file = join(root, 'node_modules/.figures.json');
  runTests(runner, root, { env: { BENCH_FIGURES: file } });
  return JSON.parse(readFileSync(file, 'utf8'));
}

export function engine(runner) {
  const sources = readdirSync('bench').filter((name) => name.endsWith('.ts'));
  const files = sources.map((name) => [name, readFileSync(join('bench', name), 'utf8')]);
  return inProject(Object.fromEntries(files), (root) => figuresFrom(runner, root));
}

const PAIRS = 9;

/** 50 files of 20 trivial tests, with the setup entry and without. */
export function wholeRun(runner) {
  const tests = repeat(20, (index) => `test('${index}', () => expect(${index} + 1).toBe(${index + 1}));`);
  const text = `import { expect, test } from '@jest/globals';\n${tests.join('\n')}`;
  return inProject(Object.fromEntries(repeat(50, (index) => [`${index}.test.ts`, text])), (root) => {
    const time = (withSetup) => runTests(runner, root, { withSetup });
    [true, false].forEach(time);
    const pairs = repeat(PAIRS, (index) => {
      const order = index % 2 === 0 ? [true, false] : [false, true];
      return Object.fromEntries(order.map((withSetup) => [withSetup ? 'with' : 'without', time(withSetup)]));
    });
    const ratios = pairs.map((pair) => pair.with / pair.without);
    return {
      without: median(pairs.map((pair) => pair.without)),
      ratio: median(ratios),
      range: [Math.min(...ratios), Math.max(...ratios)],
    };
  });
}

export { defaults } from './defaults.js';
