// Starts the real runners on a throw-away project that has the built package installed.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import { install } from '../scripts/installation.js';

export const RUNNERS = ['jest', 'vitest'];

const compilerOptions = {
  target: 'es2022',
  module: 'preserve',
  strict: true,
  skipLibCheck: true,
  types: ['node'],
};
export const TSCONFIG = JSON.stringify({ compilerOptions });

let extras;

/** The path of a package that only the benchmark needs. They are installed once, into a temporary folder. */
export function extraPackage(name) {
  extras ??= install(['node@24', '@aws-sdk/client-s3@3']);
  return join(extras, 'node_modules', name);
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const repeat = (length, make) => Array.from({ length }, (_, index) => make(index));

export function inProject(files, work) {
  const root = createProject(files);
  try {
    return work(root);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

function createProject(files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'mockwright-bench-')));
  mkdirSync(join(root, 'node_modules'));
  for (const name of readdirSync('node_modules').filter((each) => each[0] !== '.'))
    symlinkSync(realpathSync(join('node_modules', name)), join(root, 'node_modules', name));
  for (const part of ['package.json', 'dist'])
    cpSync(part, join(root, 'node_modules/mockwright', part), { recursive: true });
  for (const [name, text] of Object.entries({ 'package.json': '{}', ...files }))
    writeFileSync(join(root, name), text);
  return root;
}

/** Runs the tests whose files start with `prefix`, and gives the milliseconds that took. */
export function runTests(
  runner,
  root,
  {
    setup = [`mockwright/${runner}`],
    prefix = '',
    args = [],
    env = {},
    isAudited = false,
    node = process.execPath,
  } = {},
) {
  const jest = {
    testRegex: `/${prefix}[^/]*\\.(test|bench)\\.ts$`,
    transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
    cacheDirectory: join(root, 'node_modules/.jest'),
    setupFilesAfterEnv: setup,
    testTimeout: 600_000,
  };
  const vitest = {
    include: [`${prefix}*.{test,bench}.ts`],
    alias: { '@jest/globals': 'vitest' },
    setupFiles: setup,
    testTimeout: 600_000,
  };
  // Each has a file of its own, since Jest drops its cache when the config changes.
  const config = join(root, `${runner}.${prefix}config.mjs`);
  writeFileSync(config, `export default ${JSON.stringify(runner === 'jest' ? jest : { test: vitest })};`);
  const command = runner === 'jest' ? ['jest/bin/jest.js'] : ['vitest/vitest.mjs', 'run'];
  const audit = isAudited
    ? ['node_modules/mockwright/dist/cli/main.js', 'audit', '--', process.execPath]
    : [];
  const start = performance.now();
  execFileSync(node, [...audit, `node_modules/${command[0]}`, ...command.slice(1), '-c', config, ...args], {
    cwd: root,
    env: { ...process.env, ...env },
    stdio: 'pipe',
    encoding: 'utf8',
  });
  return performance.now() - start;
}
