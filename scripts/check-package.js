// Lints the tarball, then follows the README outside the checkout, once for each way to install.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { install, pack, repository, run } from './installation.js';

const readme = readFileSync(join(repository, 'README.md'), 'utf8');
const example = /^```ts\n([^]*?)^```/m.exec(readme)[1];
const configLine = (runner) => new RegExp(`^\\| ${runner} +\\| \`(.*)\``, 'm').exec(readme)[1];

const RUNNERS = [
  {
    command: ['jest'],
    configFile: 'jest.config.mjs',
    base: "preset: 'ts-jest'",
    line: configLine('Jest'),
    test: example.replace("from 'vitest'", "from '@jest/globals'"),
  },
  {
    command: ['vitest', 'run'],
    configFile: 'vitest.config.mjs',
    base: '',
    line: configLine('Vitest'),
    test: example,
  },
];

function followReadme(folder, { command, configFile, line, test }) {
  const write = (file, text) => writeFileSync(join(folder, file), text);

  write('tsconfig.json', '{ "compilerOptions": { "module": "preserve", "skipLibCheck": true } }');
  run('npx', ['--no', '--', 'mockwright', 'migrate'], { cwd: folder });
  assert.ok(readFileSync(join(folder, configFile), 'utf8').includes(line));
  write('pay.test.ts', test);
  run('npx', ['--no', '--', 'tsc', '--noEmit'], { cwd: folder });
  run('npx', ['--no', '--', ...command], { cwd: folder });

  write('pay.test.ts', test.replace("pay(gateway, 'card-1')", "pay(gateway, 'card-2')"));
  const { status, stderr } = spawnSync('npx', ['--no', '--', ...command], { cwd: folder, encoding: 'utf8' });
  assert.match(stderr, /Stub never used/);
  assert.equal(status, 1);
}

const tarball = pack();
run('npx', ['--no', '--', 'publint', 'run', '--strict', tarball]);
run('npx', ['--no', '--', 'attw', tarball]);

// The git URL gives the last commit, which npm builds as it installs.
for (const source of [tarball, `git+${pathToFileURL(repository)}`]) {
  console.log(`\n===== ${source} =====\n`);
  const folder = install([source, 'jest@30.5', 'ts-jest@29.4', 'typescript@6.0', 'vitest@4.1']);
  for (const { configFile, base } of RUNNERS)
    writeFileSync(join(folder, configFile), `export default { ${base} };`);
  for (const runner of RUNNERS) followReadme(folder, runner);
}
