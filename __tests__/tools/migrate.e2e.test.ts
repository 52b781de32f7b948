import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, test } from '@jest/globals';
import { CLI } from '../support/audit';
import { execute, installed, node, Project, runner, SLOW } from '../support/project';

let project: Project;
beforeEach(() => void (project = new Project()));
afterEach(() => project.remove());

const read = (file) => readFileSync(project.path(file), 'utf8');
const cli = (...args) => execute(node, [CLI, ...args], project.root);

function write(files) {
  for (const [name, text] of Object.entries(files))
    project.write(name, typeof text === 'string' ? text : JSON.stringify(text));
}

/** Migrates twice, of which the second time must change nothing, and gives what the first printed. */
async function migrate(files) {
  write(files);
  const { exitCode, output } = await cli('migrate');
  expect(exitCode).toBe(0);
  expect((await cli('migrate')).output).toContain('Nothing to change.');
  return output;
}

describe('imports', () => {
  const source = (mockito, extended) =>
    [
      `\uFEFFimport { mock } from "${mockito}"; // from 'ts-mockito'`,
      `import type { MockProxy } from '${extended}';`,
      `import old = require('${mockito}');`,
      `export * from '${extended}';`,
      `const lazy = await import(\`${extended}\`), text = 'ts-mockito', cast = <string>text;`,
      `jest.mock('./é', () => jest.requireActual('${mockito}'));`,
      `@Module() class A { constructor(@Inject() a: import('${extended}').MockProxy<A>) {} }`,
      `import other from 'ts-mockito-extras';`,
    ].join('\r\n');

  test('every form is switched, and every other byte stays', async () => {
    const output = await migrate({
      'a.ts': source('ts-mockito', 'jest-mock-extended'),
      'b.jsx': `require('vitest-mock-extended'); <p/>`,
    });
    expect(read('a.ts')).toBe(source('mockwright/ts-mockito', 'mockwright/mock-extended'));
    expect(read('b.jsx')).toBe(`require('mockwright/mock-extended'); <p/>`);
    expect(output).toContain('b.jsx: imports mockwright/mock-extended');
  });

  test('a file keeps its mode, and new syntax is understood', async () => {
    const text = (name) =>
      `\uFEFF#!/usr/bin/env node\nimport defer * as all from '${name}';\nexport @Dec() class A { constructor(@Inject() a) {} }`;
    writeFileSync(project.path('a.ts'), text('ts-mockito'), { mode: 0o750 });
    await migrate({});
    expect(read('a.ts')).toBe(text('mockwright/ts-mockito'));
    expect(statSync(project.path('a.ts')).mode & 0o777).toBe(0o750);
  });

  const LINE = `// café\nrequire('ts-mockito');`;
  test.each([
    ['not UTF-8', Buffer.from(LINE, 'latin1')],
    ['not UTF-8', Buffer.from(`\uFEFF${LINE}`, 'utf16le')],
    ['larger than 5 MB', Buffer.from(LINE + ' '.repeat(5_000_000))],
    ['nested too deeply', Buffer.from(LINE + '['.repeat(50_000) + ']'.repeat(50_000))],
  ])('a file that is %s is listed and left alone', async (cause, bytes) => {
    writeFileSync(project.path('a.js'), bytes);
    writeFileSync(project.path('other.js'), Buffer.from('// café', 'latin1'));
    const output = await migrate({});
    expect(output).toContain(`a.js: it is ${cause}.`);
    expect(output).not.toContain('other.js');
    expect(readFileSync(project.path('a.js')).equals(bytes)).toBe(true);
  });

  test('a file that git tracks is switched, although .gitignore matches it', async () => {
    const line = `require('ts-mockito');`;
    write({ '.gitignore': '*.js', 'tracked.js': line, 'built.js': line });
    await execute('sh', ['-c', 'git init -q && git add -f tracked.js'], project.root);
    await migrate({});
    expect(read('tracked.js')).toContain('mockwright');
    expect(read('built.js')).toBe(line);
  });

  test('a write that runs out of room leaves the old bytes, and fails the command', async () => {
    const text = `require('ts-mockito');${' '.repeat(200_000)}`;
    write({ 'a.js': text });
    const script = `trap '' XFSZ; ulimit -f 100; exec "$0" "$1" migrate`;
    const result = await execute('sh', ['-c', script, node, CLI], project.root);
    expect(result).toEqual({ exitCode: 1, output: expect.stringContaining('a.js: it could not be written') });
    expect(read('a.js')).toBe(text);
  });

  test('Ctrl-C stops it before its next write', async () => {
    const line = `require('ts-mockito');`;
    const interrupts = `const fs = require('fs'), { renameSync } = fs;
      fs.renameSync = (from, to) => { renameSync(from, to); process.kill(process.pid, 'SIGINT'); };`;
    write({ 'a.js': line, 'b.js': line, 'interrupts.cjs': interrupts });
    const { output } = await execute(node, ['-r', './interrupts.cjs', CLI, 'migrate'], project.root);
    expect(output).toMatch(/Interrupted[^]*Changed 1 file/);
    expect(read('b.js')).toBe(line);
  });

  test('ignored and installed files stay', async () => {
    const line = `require('ts-mockito');`;
    const skipped = ['dist/a.js', 'p/gen.js', 'p/node_modules/x/a.js'];
    write(Object.fromEntries([...skipped, 'p/keep.js', 'gen.js'].map((name) => [name, line])));
    symlinkSync('dist/a.js', project.path('link.js'));
    await migrate({ '.gitignore': 'dist/\r\nkeep.js', 'p/.gitignore': 'gen.js\n!keep.js' });
    expect(skipped.map(read)).toEqual([line, line, line]);
    expect(read('p/keep.js') + read('gen.js')).not.toContain("'ts-mockito");
  });

  test('what cannot be switched is named, and the rest is done', async () => {
    write({ 'locked.js': `require('ts-mockito');` });
    chmodSync(project.path('locked.js'), 0o444);
    const output = await migrate({
      'broken.ts': `import { mock } from 'ts-mockito';\nconst = ;`,
      'deep.ts': `import { Matcher } from 'ts-mockito/lib/matcher/type/Matcher';`,
      'fine.ts': `import 'ts-mockito/lib/ts-mockito';`,
    });
    expect(output).toMatch(
      /broken.ts: it does not parse.*\n +Make line 1: import { mock } from 'mockwright\/ts-mockito';/,
    );
    expect(output).toMatch(/deep.ts:1: .* reaches inside[^]*locked.js: it is read-only/);
    expect([read('fine.ts'), read('broken.ts')]).toEqual([
      `import 'mockwright/ts-mockito';`,
      expect.stringContaining("'ts-mockito'"),
    ]);
  });
});

// The parts between ⟦ and ⟧ are what the command adds.
const before = (text) => text.replace(/⟦[^]*?⟧/g, '');
const after = (text) => text.replace(/[⟦⟧]/g, '');

test.each([
  [
    'jest.config.js',
    `module.exports = { // ours⟦\r\n\tsetupFilesAfterEnv: ['mockwright/jest'],⟧\r\n\tpreset: 'ts-jest'\r\n};`,
  ],
  [
    'jest.config.ts',
    `const config: Config = { ...base, setupFilesAfterEnv: [⟦"mockwright/jest", ⟧"./a"] };\nexport default config;`,
  ],
  [
    'jest.config.mjs',
    `export default async () => ({ projects: ['a', {⟦ setupFilesAfterEnv: ['mockwright/jest'] ⟧}] });`,
  ],
  [
    'jest.config.cjs',
    `const own = {⟦ setupFilesAfterEnv: ['mockwright/jest'],⟧ ...createDefaultPreset() }; module.exports = createJestConfig(own);`,
  ],
  [
    'package.json',
    `{\n  "jest": {⟦\n    "setupFilesAfterEnv": ["mockwright/jest"],⟧\n    "verbose": true\n  }\n}\n`,
  ],
  [
    'vitest.config.ts',
    `export default defineConfig({ test: { setupFiles: ⟦['mockwright/vitest', ⟧'./a'⟦]⟧ } });`,
  ],
  [
    'vitest.config.mts',
    `export default mergeConfig(base, defineConfig({⟦ test: { setupFiles: ['mockwright/vitest'] } ⟧}));`,
  ],
  [
    'vitest.config.js',
    `export default { test: {⟦ setupFiles: ['mockwright/vitest'],⟧ projects: [{ extends: true }, {⟦ test: { setupFiles: ['mockwright/vitest'] } ⟧}] } };`,
  ],
  ['.mocharc.jsonc', `{ /* ours */ "require": ⟦["mockwright/mocha", ⟧"tsx"⟦]⟧, }`],
  ['.mocharc.yml', `# ours\nrequire:\n  ⟦- mockwright/mocha\n  ⟧- tsx\n`],
  ['.mocharc.yaml', `spec: test\r\n⟦require: [mockwright/mocha]\r\n⟧`],
])('%s gets the entry', async (name, text) => {
  expect(await migrate({ [name]: before(text) })).not.toContain('Left for you');
  expect(read(name)).toBe(after(text));
});

test.each([
  `module.exports = { ...base };`,
  `module.exports = build();`,
  `module.exports = { setupFilesAfterEnv: files.concat('a') };`,
  `const config = {}; Object.assign(config, other); module.exports = config;`,
  `module.exports = {}; module.exports.setupFilesAfterEnv = [];`,
  `module.exports = {`,
])('%s is left to the user', async (text) => {
  expect(await migrate({ 'jest.config.js': text })).toMatch(
    /jest.config.js: .*\n +Add: setupFilesAfterEnv: \['mockwright\/jest'\]/,
  );
  expect(read('jest.config.js')).toBe(text);
});

test('each package gets the config that it runs, and its types', async () => {
  await migrate({
    'api/package.json': { scripts: { test: 'jest', e2e: 'jest --config ./test/e2e.json' } },
    'api/test/e2e.json': '{}',
    'api/tsconfig.json': `{ "compilerOptions": { "types": ["jest"] } }`,
    'web/package.json': { devDependencies: { vitest: '4' } },
    'web/vite.config.ts': `export default defineConfig({});`,
    'web/tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
    'web/tsconfig.app.json': `{ "include": ["src"] }`,
  });
  expect(read('api/jest.config.json') + read('api/test/e2e.json')).toMatch(
    /mockwright\/jest[^]*mockwright\/jest/,
  );
  expect(read('api/tsconfig.json')).toContain('["mockwright/jest", "jest"]');
  expect(read('web/vite.config.ts')).toMatch(
    /^\/\/\/ <reference types="vitest\/config"[^]*mockwright\/vitest/,
  );
  expect([read('web/tsconfig.app.json'), read('web/mockwright-env.d.ts')]).toEqual([
    `{ "include": ["mockwright-env.d.ts", "src"] }`,
    "import 'mockwright/vitest';\n",
  ]);
});

test('a dry run shows the diff and writes nothing', async () => {
  write({ 'package.json': { devDependencies: { mocha: '11' } }, 'a.js': `require('ts-mockito');\n` });
  const names = readdirSync(project.root);
  const { output } = await cli('migrate', '--dry-run');
  expect(output).toContain(`-require('ts-mockito');\n+require('mockwright/ts-mockito');`);
  expect(output).toContain('+++ b/.mocharc.json');
  expect([readdirSync(project.root), read('a.js')]).toEqual([names, `require('ts-mockito');\n`]);
});

test.each([[[]], [['move']], [['migrate', '--force']]])('the arguments %j get the usage', async (args) => {
  expect(await cli(...args)).toEqual({
    exitCode: 1,
    output: expect.stringContaining('Usage: npx mockwright migrate'),
  });
});

test(
  'a migrated project compiles and runs',
  async () => {
    project.configure({ jest: { setupFilesAfterEnv: undefined }, vitest: { setupFiles: undefined } });
    await migrate({
      'tsconfig.json': {
        compilerOptions: { module: 'preserve', noEmit: true, skipLibCheck: true },
        include: ['src'],
      },
      'src/a.test.ts': `import { expect, test } from '${runner === 'jest' ? '@jest/globals' : 'vitest'}';
      import { mock } from '${runner}-mock-extended';
      const repo = mock<{ save(): void }>();
      test.each([1, 2])('starts clean %i', () => { repo.save(); expect(repo.save).toHaveBeenCalledTimes(1); expect(repo).toHaveInvocation('save'); });`,
    });
    expect(await execute(node, [installed('typescript/bin/tsc')], project.root)).toEqual({
      exitCode: 0,
      output: '',
    });
    const command =
      runner === 'jest' ? [installed('jest/bin/jest.js')] : [installed('vitest/vitest.mjs'), 'run'];
    expect(await execute(node, command, project.root)).toEqual({
      exitCode: 0,
      output: expect.stringContaining('2 passed'),
    });
  },
  SLOW,
);
