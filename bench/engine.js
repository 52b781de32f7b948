// Runs the benchmark's TypeScript files inside a runner. They write their own figures.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inProject, repeat, runTests, TSCONFIG } from './runners.js';

const SIZES = [30, 300];
const classes = (size) =>
  repeat(size, (id) => `export declare class C${id} { get(id: number): number; table(): void }`);
const DEEP_MODULES = {
  'tsconfig.json': TSCONFIG,
  ...Object.fromEntries(SIZES.map((size) => [`classes${size}.ts`, classes(size).join('\n')])),
  'modules.ts': `import { mock } from 'mockwright';
    export const deepModules = {
      ${SIZES.map((size) => `${size}: () => mock<typeof import('./classes${size}')>({ defaults: 'deep' }),`).join('\n')}
    };`,
};

function figuresOf(runner, prefix) {
  const sources = readdirSync('bench').filter((name) => name.endsWith('.ts'));
  const files = sources.map((name) => [name, readFileSync(join('bench', name), 'utf8')]);
  return inProject({ ...Object.fromEntries(files), ...DEEP_MODULES }, (root) => {
    const file = join(root, 'node_modules/.figures.json');
    runTests(runner, root, { prefix, env: { BENCH_FIGURES: file } });
    return JSON.parse(readFileSync(file, 'utf8'));
  });
}

export const engine = (runner) => figuresOf(runner, 'engine');
export const growth = (runner) => figuresOf(runner, 'growth');

export const features = (runner) => figuresOf(runner, 'features');
