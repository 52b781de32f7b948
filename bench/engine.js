// Runs the benchmark's TypeScript files inside a runner. They write their own figures.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inProject, runTests } from './runners.js';

function figuresOf(runner, prefix) {
  const sources = readdirSync('bench').filter((name) => name.endsWith('.ts'));
  const files = sources.map((name) => [name, readFileSync(join('bench', name), 'utf8')]);
  return inProject(Object.fromEntries(files), (root) => {
    const file = join(root, 'node_modules/.figures.json');
    runTests(runner, root, { prefix, env: { BENCH_FIGURES: file } });
    return JSON.parse(readFileSync(file, 'utf8'));
  });
}

export const engine = (runner) => figuresOf(runner, 'engine');
export const growth = (runner) => figuresOf(runner, 'growth');
