import { cpSync, rmSync } from 'node:fs';
import { basename, dirname, join, normalize } from 'node:path';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import * as api from 'mockwright';
import { has } from '../support/has';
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

const unindented = (text) => text.replace(/^ +/gm, '');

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
    expect(unindented(output)).toContain(unindented(blocksOf('README.md', 'text')[0]));
  },
  SLOW,
);

test(
  "the README's first example fails as it says",
  async () => {
    project.write(
      'tsconfig.json',
      '{ "compilerOptions": { "module": "preserve", "strict": true, "skipLibCheck": true } }',
    );
    const [example] = blocksOf('README.md', 'typescript');
    project.write(
      'admin.test.ts',
      `import { expect, test } from '${GLOBALS}'; import { mock } from 'mockwright'; ${example}`,
    );
    const { output } = await project.run();
    expect(unindented(output)).toContain(unindented(blocksOf('README.md', 'console')[0]));
  },
  SLOW,
);

test(
  "the recipes' setup file and their ban of console.error hold in every test",
  async () => {
    const ban = /^when\(replace\(console, 'error'\).*/m.exec(textOf('docs/recipes.md'))![0];
    project.write('setup.ts', forThisRunner(blocksOf('docs/recipes.md', 'typescript')[0]) + ban);
    project.write(
      'a.test.ts',
      `${PRELUDE}
      test('logs', () => { console.info(process.env.API_URL); verify(() => console.info('https://api.test'), once()); });
      test('starts clean', () => verify(console.info, never()));
      test('stubs a request', async () => { when(() => fetch('/a')).thenResolve(partial({ ok: true })); expect((await fetch('/a')).ok).toBe(true); });
      test('fetches', async () => { try { await fetch('/a'); } catch {} });
      test('complains', () => { try { console.error('Oh'); } catch {} });`,
    );
    const run = await project.run({
      jest: { setupFilesAfterEnv: ['./setup.ts'] },
      vitest: { setupFiles: ['./setup.ts'] },
    });
    expect(failuresOf(run)).toEqual({
      fetches: has('Stub this request.'),
      complains: has('Forbidden call: error("Oh")'),
    });
    expect(countPassed(run)).toBe(3);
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
  'the cheat sheet and the translations from other libraries compile',
  async () => {
    const cheatSheet = textOf('docs/api.md').split('## ')[1];
    const lastCells = (textOf('docs/coming-from.md') + cheatSheet).match(/[^|]+(?=\|$)/gm)!;
    const snippets = lastCells
      .flatMap((cell) => cell.match(/`[^`]+`/g) ?? [])
      .map((code) => code.slice(1, -1));
    expect(snippets.length).toBeGreaterThan(50);
    project.write(
      'translations.ts',
      `${PRELUDE} import type { ActionRecorder, Captor, Script } from 'mockwright';
      declare const repo: Repo, file: File, config: Config, object: Date, error: Error;
      declare const action: ActionRecorder, script: Script, saved: Captor<User>;
      declare const query: Query, send: () => Promise<boolean>;
      ${runner === 'jest' ? "import { jest as vi } from '@jest/globals';" : "import { vi } from 'vitest';"}
      ${snippets.join(';\n')}`,
    );
    await expectToCompile(['translations.ts']);
  },
  SLOW,
);

test('the API page has every export, type and matcher', () => {
  const declarations = textOf('src/index.ts').match(/(?<=export (?:type )?\{)[^}]*/g)!;
  const exported = [
    ...NAMES,
    ...declarations.flatMap((list) => list.replaceAll('type ', '').match(/\w+/g) ?? []),
  ];
  const matchers = new Set(textOf('src/matchers/expect-types.ts').match(/\btoHave(?!Been)\w+/g));
  expect(exported).toContain('MockOptions');
  expect(matchers).toContain('toHaveInvocation');

  const firstCells = textOf('docs/api.md')
    .match(/^\|[^|]+/gm)!
    .join();
  expect([...exported, ...matchers].filter((name) => !new RegExp(`\`${name}\\b`).test(firstCells))).toEqual(
    [],
  );
});

test('every link between pages leads to a page and a heading', () => {
  const targets = [...PAGES, 'CHANGELOG.md'].flatMap((page) => [
    normalize(page),
    ...textOf(page)
      .match(/(?<=^#+ ).*/gm)!
      .map(
        (heading) =>
          `${normalize(page)}#${heading
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-')}`,
      ),
  ]);
  const links = [...PAGES, 'CHANGELOG.md'].flatMap((page) =>
    [...textOf(page).matchAll(/\]\(([\w/-]+\.md)?(#[\w-]+)?\)/g)].map(
      ([, file, heading = '']) => (file ? join(dirname(page), file) : normalize(page)) + heading,
    ),
  );
  expect(links.length).toBeGreaterThan(30);
  expect(links.filter((link) => !targets.includes(link))).toEqual([]);
});
