// Follows the README in a project that has the package installed.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { repository, run } from './installation.js';

const readme = readFileSync(join(repository, 'README.md'), 'utf8');
const example = /^```ts\n([^]*?)^```/m.exec(readme)[1];
const configLine = (runner) => new RegExp(`^\\| ${runner} +\\| \`(.*)\``, 'm').exec(readme)[1];

const RUNNERS = {
  jest: {
    args: [],
    base: "preset: 'ts-jest'",
    line: configLine('Jest'),
    test: example.replace("from 'vitest'", "from '@jest/globals'"),
  },
  vitest: { args: ['run'], base: '', line: configLine('Vitest'), test: example },
};

/** `launcher` is the command that runs the project's own tools. */
export function followReadme(folder, runner, [launcher, ...flags] = ['npx', '--no', '--']) {
  const { args, base, line, test } = RUNNERS[runner];
  const write = (file, text) => writeFileSync(join(folder, file), text);
  const start = (...command) => run(launcher, [...flags, ...command], { cwd: folder });
  write(`${runner}.config.mjs`, `export default { ${base} };`);
  write(
    'tsconfig.json',
    '{ "compilerOptions": { "module": "preserve", "target": "es2022", "skipLibCheck": true } }',
  );
  write('pay.test.ts', test);
  start('mockwright', 'migrate');
  assert.ok(readFileSync(join(folder, `${runner}.config.mjs`), 'utf8').includes(line));
  start('tsc', '--noEmit');
  start(runner, ...args);

  write('pay.test.ts', test.replace("pay(gateway, 'card-1')", "pay(gateway, 'card-2')"));
  const { status, stderr } = spawnSync(launcher, [...flags, runner, ...args], {
    cwd: folder,
    encoding: 'utf8',
  });
  assert.match(stderr, /Stub never used/);
  assert.equal(status, 1);
}
