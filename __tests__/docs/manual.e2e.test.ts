import { cpSync, rmSync } from 'node:fs';
import { basename, dirname, join, normalize } from 'node:path';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import * as api from 'mockwright';
import { blocksOf, forThisRunner, GLOBALS, PAGES, textOf } from '../support/manual';
import {
  countPassed,
  execute,
  failuresOf,
  node,
  Project,
  repository,
  runner,
  SLOW,
} from '../support/project';

let project: Project;
beforeEach(() => {
  project = new Project();
  for (const file of ['support/shop.ts', 'fixtures/modules/mail.ts'])
    cpSync(join(repository, '__tests__', file), project.path(basename(file)));
});
afterEach(() => project.remove());

const NAMES = Object.keys(api).filter((name) => name !== 'default');

/** What the manual's short examples take for granted. */
const PRELUDE = `import { describe, expect, test } from '${GLOBALS}';
import { ${NAMES.join(', ')} } from 'mockwright';
import { ada, bo, type Config, type Database, type File, type Query, type Repo, type User } from './shop';`;

function asTestFile(code: string, title: string) {
  if (code.startsWith('describe(')) return `${PRELUDE}\n${code}`;
  if (!code.startsWith('import ')) return `${PRELUDE}\ntest('${title}', async () => {\n${code}});`;
  return code.includes('test(') ? forThisRunner(code) : undefined;
}

async function expectToCompile(files: string[]) {
  project.write('package.json', '{ "type": "module" }');
  const options = {
    module: 'esnext',
    moduleResolution: 'bundler',
    types: ['node', runner, `mockwright/${runner}`],
  };
  expect(await project.compile(files, options)).toEqual({ exitCode: 0, output: '' });
}

test(
  'every example passes and compiles',
  async () => {
    const files: string[] = [];
    for (const page of PAGES) {
      blocksOf(page, 'ts').forEach((code, index) => {
        const name = `${basename(page, '.md')}-${index}.test.ts`;
        const text = asTestFile(code, name);
        if (!text) return;
        project.write(name, text);
        files.push(name);
      });
    }
    const run = await project.run({ jest: { injectGlobals: true } });
    expect(failuresOf(run)).toEqual({});
    expect(files.filter((file) => countPassed(run, file) === 0)).toEqual([]);
    // All but the setup file.
    expect(files).toHaveLength(PAGES.flatMap((page) => blocksOf(page, 'ts')).length - 1);
    await expectToCompile(files);
  },
  SLOW,
);

test(
  "the README's report is that of its example, changed as it says",
  async () => {
    const [example] = blocksOf('README.md', 'ts');
    project.write(
      'pay.test.ts',
      forThisRunner(example).replace("pay(gateway, 'card-1')", "pay(gateway, 'card-2')"),
    );
    const { output } = await project.run();
    const unindented = (text) => text.replace(/^ +/gm, '');
    expect(unindented(output)).toContain(unindented(blocksOf('README.md', 'text')[0]));
  },
  SLOW,
);

// The guide names the versions that it is written for, which are the checkout's.
(process.env.MOCKWRIGHT_INSTALLATION ? test.skip : test)(
  'the guide to getting started works as it is written',
  async () => {
    rmSync(project.path('shop.ts'));
    project.write('package.json', JSON.stringify({ devDependencies: { [runner]: '*' } }));
    const guide = join(repository, 'scripts/getting-started.js');
    expect(await execute(node, [guide, project.root, runner], project.root)).toEqual({
      exitCode: 0,
      output: '',
    });
  },
  SLOW,
);

test(
  'the setup file makes mocks strict',
  async () => {
    project.write('setup.ts', forThisRunner(blocksOf('docs/setup.md', 'ts')[0]));
    project.write('a.test.ts', asTestFile('try { mockFn()(); } catch {}', 'swallows')!);
    const run = await project.run({
      jest: { setupFilesAfterEnv: ['./setup.ts'] },
      vitest: { setupFiles: ['./setup.ts'] },
    });
    expect(failuresOf(run)).toEqual({ swallows: expect.stringContaining('Unexpected call') });
  },
  SLOW,
);

test(
  'the hook for other runners fails a test with an unused stub',
  async () => {
    project.write(
      'other.mjs',
      `${blocksOf('docs/setup.md', 'js')[0]}
      import { test } from 'node:test'; import { mockFn, when } from 'mockwright';
      test('unused', () => void when(mockFn()).once());`,
    );
    const result = await execute(node, ['--test', 'other.mjs'], project.root);
    expect(result).toEqual({ exitCode: 1, output: expect.stringContaining('Stub never used') });
  },
  SLOW,
);

test(
  'the translations from other libraries compile',
  async () => {
    const lastCells = textOf('docs/coming-from.md').match(/[^|]+(?=\|$)/gm)!;
    const snippets = lastCells
      .flatMap((cell) => cell.match(/`[^`]+`/g) ?? [])
      .map((code) => code.slice(1, -1));
    expect(snippets.length).toBeGreaterThan(50);
    project.write(
      'translations.ts',
      `${PRELUDE} import type { ActionRecorder, Captor, Script } from 'mockwright';
      declare const repo: Repo, file: File, config: Config, object: Date, error: Error;
      declare const action: ActionRecorder, script: Script, saved: Captor<User>;
      ${snippets.join(';\n')}`,
    );
    await expectToCompile(['translations.ts']);
  },
  SLOW,
);

test('the manual names every export', () => {
  const manual = PAGES.map(textOf).join('\n');
  expect(NAMES.filter((name) => !new RegExp(`\`${name}\\b`).test(manual))).toEqual([]);
});

test('every link between pages leads to a page and a heading', () => {
  const targets = PAGES.flatMap((page) => [
    normalize(page),
    ...textOf(page)
      .match(/(?<=^#+ ).*/gm)!
      .map((heading) => `${normalize(page)}#${heading.toLowerCase().replaceAll(' ', '-')}`),
  ]);
  const links = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\(([\w/-]+\.md)?(#[\w-]+)?\)/g)].map(
      ([, file, heading = '']) => (file ? join(dirname(page), file) : normalize(page)) + heading,
    ),
  );
  expect(links.length).toBeGreaterThan(30);
  expect(links.filter((link) => !targets.includes(link))).toEqual([]);
});
