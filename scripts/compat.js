// Tests the packed package against each runner in docs/support.md. Name rows to run only those.
// `--ends` runs a short form on the oldest and newest versions, and `--list` prints the names of the rows.
import { rmSync } from 'node:fs';
import { install, installWith, pack, run } from './installation.js';
import { followReadme } from './readme.js';

const USED_BY_THE_SUITE = [
  'fast-check@4',
  'lodash@4',
  'mock-fs@5',
  'happy-dom@20',
  ...['react', 'react-dom', '@types/react'].map((name) => `${name}@18`),
  ...['common', 'core', 'testing'].map((name) => `@nestjs/${name}@11`),
];

const without = (...patterns) => patterns.map((pattern) => `--exclude=**/${pattern}`);
const WITH_TYPE_READER = ['.e2e.', 'compat/suite', ...without('tools/**', 'recipes.*', 'limits.e2e.*')];
/** The tests of the type reader are the slowest, and depend on the compiler more than on the runner. */
const USUAL = [...WITH_TYPE_READER, ...without('defaults/**')];
/** What differs on Node 24: the async context, the heap and the inspector. */
const OF_NODE = ['life-cycle/', 'runners/features', 'private-fields', 'bundles', 'compat/suite'];

const onRunner = (runner, packages) => ({
  runner,
  packages: [...packages, ...USED_BY_THE_SUITE],
  tests: USUAL,
});

const onJest = (version, ...more) =>
  onRunner('jest', [
    ...['jest', 'jest-environment-jsdom'].map((name) => `${name}@${version}`),
    `@types/jest@${parseInt(version, 10)}`,
    '@types/node@20',
    'ts-jest@29.4',
    '@happy-dom/jest-environment@20',
    ...more,
  ]);

const onVitest = (version, ...more) =>
  onRunner('vitest', [`vitest@${version}`, 'jsdom@26', '@types/node@22', ...more]);

// The provider must have Vitest's exact version.
const inBrowser = (version) => ({
  runner: 'vitest',
  packages: [`vitest@${version}`, `@vitest/browser-playwright@${version}`, 'playwright@1'],
  tests: ['compat/browser'],
});

const managedBy = (...manager) => ({
  manager,
  packages: ['jest@30.5', '@jest/globals@30.5', 'ts-jest@29.4', 'typescript@5.9', 'vitest@4.1'].concat(
    manager[0] === 'yarn' ? ['@jest/expect@30.5', 'jest-util@30.5'] : [],
  ),
  readme: ['jest', 'vitest'],
});

const ROWS = {
  'jest-29.7': { ...onJest('29.7', 'typescript@5.0'), tests: WITH_TYPE_READER },
  'jest-30.0': onJest('30.0', 'typescript@5.9'),
  'vitest-3.2': onVitest('3.2', 'typescript@5.9'),
  'vitest-4.0': onVitest('4.0', 'typescript@7.0', '@typescript/typescript6@6.0'),
  'vitest-4.1': {
    ...onVitest('4.1', 'typescript@7.1'),
    tests: ['defaults/deep-types', 'defaults/type-reader', 'compat/suite', 'package/types', 'audit/'],
  },
  'vitest-5.1': onVitest('5.1', 'typescript@6.0', 'node@22'),
  'jest-on-node-24': { ...onJest('30.5', 'typescript@6.0', 'node@24'), tests: OF_NODE },
  'vitest-on-node-24': { ...onVitest('5.1', 'typescript@6.0', 'node@24'), tests: OF_NODE },
  'vite-6': { packages: ['vitest@3.2', 'vite@6', 'typescript@5.9'], readme: ['vitest'] },
  'vitest-4.1-on-vite-6': {
    ...onVitest('4.1', 'vite@6', 'typescript@5.9'),
    tests: ['modules/', 'docs/manual'],
  },
  pnpm: managedBy('pnpm', '10'),
  'yarn-pnp': managedBy('yarn', '4'),
  'browser-4.0': inBrowser('4.0.18'),
  'browser-4.1': inBrowser('4.1.12'),
  ...Object.fromEntries(
    ['9.2', '10', '11', '12'].map((version) => [
      `mocha-${version}`,
      { packages: [`mocha@${version}`], tests: ['tools/mocha'] },
    ]),
  ),
  'node-test': { packages: [], tests: ['compat/node-test'] },
};

/** The oldest and the newest version of each runner. The newest Jest is the checkout's, which `npm test` runs. */
const ENDS = ['jest-29.7', 'vitest-3.2', 'vitest-5.1', 'mocha-9.2', 'mocha-12'];
/** The tests that depend most on the runner. More would bring `.ci/run` too close to its 25 minutes. */
const OF_RUNNER = ['life-cycle/end-of-test', 'runners/features', 'runners/installing', 'modules/'];

const names = process.argv.slice(2);
const isShort = names[0] === '--ends';
if (names[0] === '--list') {
  console.log(JSON.stringify(Object.keys(ROWS)));
  process.exit(0);
}
const chosen = isShort ? ENDS : names.length > 0 ? names : Object.keys(ROWS);
const unknown = chosen.find((name) => !Object.hasOwn(ROWS, name));
if (unknown) throw new Error(`There is no row "${unknown}". The rows: ${Object.keys(ROWS).join(', ')}.`);

const tarball = pack();

function passes(name) {
  console.log(`\n===== ${name} =====\n`);
  const { runner, manager, packages, readme = [] } = ROWS[name];
  const tests = isShort && runner ? OF_RUNNER : ROWS[name].tests;
  const { folder, launcher } = manager
    ? installWith(manager, [`mockwright@file:${tarball}`, ...packages])
    : { folder: install([tarball, ...packages]) };
  // The checkout's Vitest only drives the tests, which start the installed runner.
  const env = {
    ...process.env,
    MOCKWRIGHT_INSTALLATION: folder,
    MOCKWRIGHT_RUNNER: runner,
    MOCKWRIGHT_QUICK: '1',
  };
  try {
    if (tests)
      run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', '--maxWorkers=2', ...tests], { env });
    for (const each of readme) followReadme(folder, each, launcher);
    return true;
  } catch (error) {
    console.error(error.message);
    return false;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const results = chosen.map((name) => [name, passes(name)]);
for (const [name, passed] of results) console.log(`${passed ? 'passed' : 'FAILED'}  ${name}`);
process.exitCode = results.every(([, passed]) => passed) ? 0 : 1;
