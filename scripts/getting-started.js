// Follows docs/getting-started.md in a folder that has the packages installed.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const page = readFileSync(join(import.meta.dirname, '../docs/getting-started.md'), 'utf8');
const blocks = [...page.matchAll(/^```(\w+)\n([^]*?)^```/gm)].map(([, language, text]) => ({
  language,
  text,
}));
// A block that starts with a file's name in a comment is that file.
const files = blocks
  .map(({ text }) => ({ name: /^\/\/ ([\w.]+)/.exec(text)?.[1], whole: text }))
  .filter(({ name }) => name);
const unindented = (text) => text.replace(/^ +/gm, '');

const [folder, runner] = process.argv.slice(2);
const write = (name, text) => writeFileSync(join(folder, name), text);

function start(name, command, ...args) {
  const root = join(folder, 'node_modules', name);
  const { bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const options = { cwd: folder, encoding: 'utf8', env: { ...process.env, NO_COLOR: '1' } };
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [join(root, bin[command] ?? bin), ...args],
    options,
  );
  return { status, output: stdout + stderr };
}

function expectStatus(wanted, { status, output }) {
  assert.equal(status, wanted, output);
  return output;
}

const runTests = () => (runner === 'jest' ? start('jest', 'jest') : start('vitest', 'vitest', 'run'));
const forRunner = (text) =>
  runner === 'jest' ? text.replace("'vitest'", "'@jest/globals'").replace(/\bvi\b/g, 'jest') : text;

const [sources, configs] = [true, false].map((isSource) =>
  files.filter(({ name }) => name.endsWith('.ts') === isSource),
);
for (const { name, whole } of configs) if (runner === 'jest' || !name.startsWith('jest')) write(name, whole);
assert.doesNotMatch(expectStatus(0, start('mockwright', 'mockwright', 'migrate')), /Left for you/);

for (const { name, whole } of sources) write(name, forRunner(whole));
assert.match(expectStatus(0, runTests()), /Tests:? +2 passed/);
expectStatus(0, start('typescript', 'tsc', '--noEmit'));

write(
  'signup.ts',
  sources.find(({ name }) => name === 'signup.ts').whole.replace('email.toLowerCase()', 'email'),
);
const report = expectStatus(1, runTests());
assert.ok(
  unindented(report).includes(unindented(blocks.find(({ language }) => language === 'text').text)),
  report,
);
