// Lints the tarball, then follows the README outside the checkout, once for each way to install, and the guide to getting started.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { install, pack, repository, run } from './installation.js';
import { followReadme } from './readme.js';

const tarball = pack();
run('npx', ['--no', '--', 'publint', 'run', '--strict', tarball]);
run('npx', ['--no', '--', 'attw', tarball, '--exclude-entrypoints', 'vitest']);
// Vitest itself has no CommonJS form, and under Plug'n'Play it finds setup files by `require`.
// So `require` gets the ES module, with CommonJS types for the `types` list of a CommonJS project.
const esmOnly = ['--profile', 'esm-only', '--ignore-rules', 'false-cjs'];
run('npx', ['--no', '--', 'attw', tarball, '--entrypoints', 'vitest', ...esmOnly]);

// The git URL gives the last commit, which npm builds as it installs.
for (const source of [tarball, `git+${pathToFileURL(repository)}`]) {
  console.log(`\n===== ${source} =====\n`);
  const folder = install([source, 'jest@30.5', 'ts-jest@29.4', 'typescript@6.0', 'vitest@4.1']);
  for (const runner of ['jest', 'vitest']) followReadme(folder, runner);
}

const page = readFileSync(join(repository, 'docs/getting-started.md'), 'utf8');
const packages = /^npm install --save-dev (.*) path\/to/m.exec(page)[1];
const [, forJest, forVitest] = /install `(.*?)` in place of `(.*?)`/.exec(page);
for (const runner of ['jest', 'vitest']) {
  console.log(`\n===== Getting started, with ${runner} =====\n`);
  const folder = install([
    tarball,
    ...(runner === 'jest' ? packages.replace(forVitest, forJest) : packages).split(' '),
  ]);
  run(process.execPath, ['scripts/getting-started.js', folder, runner]);
}
