// The three parts of the benchmark. Each gives its figures for one runner.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createProject, runTests } from './runners.js';

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const repeat = (length, make) => Array.from({ length }, (_, index) => make(index));

function inProject(files, work) {
  const root = createProject(files);
  try {
    return work(root);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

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

const DEFAULTS_TEST = `
import { writeFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { mock } from 'mockwright';
import type { Store } from './store';

test('defaults', () => {
  const start = performance.now();
  const store = mock<Store>({ defaults: true });
  writeFileSync(process.env.BENCH_FIGURES!, String(performance.now() - start));
  expect(store.list()).toEqual([]);
});`;

/** What the first mock with defaults in a test file takes. The later ones share its look-up. */
export function defaults(runner) {
  const compilerOptions = { target: 'es2022', module: 'preserve', strict: true, types: ['node'] };
  const costOf = (element) =>
    inProject(
      {
        'tsconfig.json': JSON.stringify({ compilerOptions }),
        'store.ts': `export interface Store { list(): ${element}[] }`,
        'store.test.ts': DEFAULTS_TEST,
      },
      (root) => {
        const cold = repeat(3, () => {
          rmSync(join(root, 'node_modules/.cache'), { recursive: true, force: true });
          return figuresFrom(runner, root);
        });
        return { cold: median(cold), warm: median(repeat(11, () => figuresFrom(runner, root))) };
      },
    );
  return { own: costOf('string'), packaged: costOf('Buffer') };
}
