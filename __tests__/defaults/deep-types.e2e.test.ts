import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { countPassed, failuresOf, Project, SLOW, type RunOptions } from '../support/project';

let project: Project;
beforeEach(() => void (project = new Project()));
afterEach(() => project.remove());

const IMPORTS = `import { expect, test } from '@jest/globals'; import { configure, mock } from 'mockwright';`;
const OPTIONS = { target: 'es2022', module: 'esnext', moduleResolution: 'bundler', types: [] };
const writeJson = (file, value) => project.write(file, JSON.stringify(value));

async function expectToPass(tests: number, options?: RunOptions) {
  const run = await project.run(options);
  expect([failuresOf(run), countPassed(run)]).toEqual([{}, tests]);
}

/** Gives a function that tells how often the compiler has started. */
function countCompilerRuns() {
  const script = 'node_modules/mockwright/dist/type-reader/compiler.cjs';
  project.write('runs', '');
  project.write(
    script,
    `require('fs').appendFileSync(${JSON.stringify(project.path('runs'))}, 'x');${readFileSync(project.path(script), 'utf8')}`,
  );
  return () => readFileSync(project.path('runs'), 'utf8').length;
}

test.each([false, true])(
  'a run starts the compiler twice at most, outside the time of any test (cache blocked: %s)',
  async (isBlocked) => {
    const runs = countCompilerRuns();
    if (isBlocked) project.write('node_modules/.cache', 'a file where the folder should be');
    writeJson('tsconfig.json', { compilerOptions: OPTIONS });
    project.write('store.ts', 'export interface Store { inner: { get(): number } }');
    for (let n = 0; n < 6; n++) {
      project.write(
        `${n}.test.ts`,
        `${IMPORTS} import type { Store } from './store'; configure({ defaults: 'deep' });
        test('${n}', async () => { expect(mock<Store>().inner.get()).toBe(0); await new Promise((resolve) => setTimeout(resolve)); }, 400);`,
      );
    }
    const options = { jest: { maxWorkers: 2, workerIdleMemoryLimit: '1GB' }, vitest: { maxWorkers: 2 } };
    await expectToPass(6, options);
    const cold = runs();
    // Two workers may both take themselves for the first.
    expect(cold).toBeLessThanOrEqual(3);
    await expectToPass(6, options);
    expect(runs()).toBe(cold);
  },
  SLOW,
);

test(
  'a type that was left unread is read by the compiler that is still up, and kept',
  async () => {
    const runs = countCompilerRuns();
    const links = Array.from(
      { length: 900 },
      (_, n) => `export interface T${n} { n: ${n}; link: T${(n + 1) % 900} }`,
    );
    project.write('types.ts', links.join('\n'));
    project.write(
      'far.test.ts',
      `${IMPORTS} import type { T0 } from './types';
      test('far', () => { let at = mock<T0>({ defaults: 'deep' }); for (let n = 0; n < 300; n++) at = at['link']; expect(at.n).toBe(300); });`,
    );
    await expectToPass(1);
    await expectToPass(1);
    expect(runs()).toBe(1);
  },
  SLOW,
);

const LINKS =
  Array.from(
    { length: 900 },
    (_, n) => `export interface T${n} { n: ${n}; link(): T${n + 1}; other(): T${(n + 450) % 900} }`,
  ).join('\n') + 'export interface T900 {}';
const walk = (
  steps,
  timeout = 60_000,
) => `${IMPORTS} import type { T0 } from './types'; import { options } from '@/options';
test('walks', async () => { const at = mock<T0>(options); ${steps}; await new Promise((resolve) => setTimeout(resolve)); }, ${timeout});`;

test(
  'the compiler takes none of the time of a test, whatever path an edit adds and wherever the option is written',
  async () => {
    const runs = countCompilerRuns();
    writeJson('tsconfig.json', { compilerOptions: { ...OPTIONS, paths: { '@/*': ['./src/*'] } } });
    project.write('types.ts', LINKS);
    project.write('src/options.ts', `const defaults = 'deep' as const; export const options = { defaults };`);
    const config = {
      jest: { moduleNameMapper: { '^@/(.*)': '<rootDir>/src/$1' } },
      vitest: { alias: { '@jest/globals': 'vitest', '@/options': project.path('src/options.ts') } },
    };
    project.write('a.test.ts', walk('expect(at.n).toBe(0)', 400));
    await expectToPass(1, config);
    project.write('a.test.ts', `// A comment.\n${walk('expect(at.link().n).toBe(1)', 400)}`);
    await expectToPass(1, config);
    expect(runs()).toBe(1);
    project.write(
      'a.test.ts',
      walk(`const far = at${'.link()'.repeat(20)}; expect(far${'.link()'.repeat(90)}.n).toBe(110)`, 400),
    );
    await expectToPass(1, config);
    expect(runs()).toBe(2);

    // No text tells of this path.
    project.write(
      'a.test.ts',
      walk(`let far: any = at; for (let n = 0; n < 250; n++) far = far['link']()`, 100),
    );
    expect(failuresOf(await project.run(config))).toEqual({
      walks: expect.stringContaining('The compiler took'),
    });
  },
  SLOW,
);

test(
  "a file's first run does not depend on what another file's run has cached",
  async () => {
    const runs = countCompilerRuns();
    writeJson('tsconfig.json', { compilerOptions: OPTIONS });
    project.write('types.ts', LINKS);
    const file = (steps) =>
      walk(steps)
        .replace("import { options } from '@/options';", '')
        .replace('(options)', "({ defaults: 'deep' })");
    project.write('a.test.ts', file('expect(at.n).toBe(0)'));
    project.write(
      'b.test.ts',
      file(`const starts = () => process.getBuiltinModule('fs').readFileSync('runs', 'utf8');
      const [before, next] = [starts(), ({ link }) => link()];
      expect([${'next('.repeat(110)}at${')'.repeat(110)}.n, starts()]).toEqual([110, before])`),
    );
    await expectToPass(1, { only: ['a.test'] });
    await expectToPass(1, { only: ['b.test'] });
    await expectToPass(1, { only: ['b.test'] });
    expect(runs()).toBe(2);
  },
  SLOW,
);

test(
  'a plain mock never starts the compiler, and a file may have any name',
  async () => {
    const runs = countCompilerRuns();
    project.write('theme.ts', 'const defaults = 1; export const theme = { defaults, size: 2 };');
    project.write(
      'a.test.ts',
      `${IMPORTS} import { theme } from './theme'; test('a', () => expect(mock<{ a(): 1 }>({ name: theme.size + '', defaults: false }).a()).toBeUndefined());`,
    );
    await expectToPass(1);
    expect(runs()).toBe(0);
    project.write(
      'é ü.test.ts',
      `${IMPORTS} test('é', () => expect(mock<{ a(): 1 }>({ defaults: 'deep' }).a()).toBe(1));`,
    );
    await expectToPass(2);
  },
  SLOW,
);

test(
  'a failure says why a generic result is undefined, and that a plain mock cannot be called',
  async () => {
    project.write(
      'a.test.ts',
      `${IMPORTS}
test('generic', () => { const host = mock<{ request<T = any>(): T }>({ defaults: 'deep' }); host.request<URL>().href; });
test('plain', () => { const knex = mock<{ (table: string): void }>(); knex('users'); });`,
    );
    expect(failuresOf(await project.run())).toEqual({
      generic: expect.stringMatching(/type argument[^]*Stub it: when\(\(\) => host.request\(\)\)/),
      plain: expect.stringContaining('use mockFn()'),
    });
  },
  SLOW,
);

test(
  'what does not resolve is an error that names the cause',
  async () => {
    writeJson('tsconfig.json', { compilerOptions: OPTIONS });
    project.write(
      'store.ts',
      `import type { Base, Id } from '@company/unbuilt';
      export interface Store { count(): Id; later(): Promise<Id | undefined>; size: number; inner: Child }
      export interface Child extends Base { own(): void }`,
    );
    project.write(
      'gaps.test.ts',
      `${IMPORTS} import { checkMocks } from 'mockwright'; import type { Child, Store } from './store';
      test.each([true, 'deep'] as const)('%s', (defaults) => {
        const store = mock<Store>({ defaults });
        expect(store.size).toBe(0);
        for (const use of [store.count, store.later]) expect(use).toThrow(/cannot know the type of store.*(cannot find|does not resolve)/);
        expect(() => mock<Child>({ defaults })).toThrow('Base, which Child extends');
        if (defaults === 'deep') expect(() => store.inner).toThrow('Base, which Child extends');
        expect(checkMocks).toThrow('The code caught this error');
      });`,
    );
    await expectToPass(2);
  },
  SLOW,
);

const COLLECTIONS = `${IMPORTS} import type { Store } from '~/store';
  test('collections', async () => {
    const store = mock<Store>({ defaults: true });
    expect([store.list(), store.set(), await store.load()]).toEqual([[], new Set(), 0]);
  });`;

test.each([
  [
    'a lib that the compiler does not know',
    { 'tsconfig.json': { compilerOptions: { ...OPTIONS, lib: ['es2099'], paths: { '~/*': ['./src/*'] } } } },
  ],
  [
    'a config that only lists others, none of which has the tests',
    {
      'tsconfig.json': {
        files: [],
        references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }],
      },
      'tsconfig.node.json': { compilerOptions: OPTIONS, include: ['vitest.config.mjs', 'src'] },
      'tsconfig.app.json': {
        compilerOptions: { ...OPTIONS, paths: { '~/*': ['./src/*'] } },
        include: ['src'],
      },
    },
  ],
])(
  '%s gives the right answers',
  async (_name, configs) => {
    for (const [name, config] of Object.entries(configs)) writeJson(name, config);
    project.write(
      'src/store.ts',
      'export interface Store { list(): string[]; set(): Set<1>; load(): Promise<number> }',
    );
    project.write('tests/a.test.ts', COLLECTIONS);
    await expectToPass(1);
  },
  SLOW,
);

test(
  'a package that only the application imports adds to a type',
  async () => {
    writeJson('tsconfig.json', { compilerOptions: OPTIONS });
    project.write('node_modules/server/index.d.ts', 'export interface Request { url: string }');
    project.write('node_modules/plugin/index.d.ts', `export * from './session';`);
    project.write(
      'node_modules/plugin/session.d.ts',
      `import 'server'; declare module 'server' { interface Request { session: { id: number } } }`,
    );
    project.write('app.ts', `import 'plugin';`);
    project.write(
      'a.test.ts',
      `${IMPORTS} import type { Request } from 'server'; test('a', () => expect(mock<Request>({ defaults: 'deep' }).session.id).toBe(0));`,
    );
    await expectToPass(1);
  },
  SLOW,
);

test(
  'the type reader works while the modules that it needs are mocked',
  async () => {
    project.write(
      'a.test.ts',
      `import * as runner from '@jest/globals'; import { mock } from 'mockwright';
      const { expect, jest, test, vi } = runner;
      for (const name of ['path', 'fs', 'child_process']) jest?.doMock(name, () => ({}));
      test('a', () => {
        const spies = [['fs', 'readFileSync'], ['fs', 'existsSync'], ['child_process', 'spawnSync']].map(([module, name]) =>
          (jest ?? vi).spyOn(process.getBuiltinModule(module), name).mockReturnValue(undefined));
        const options = { ['defaults']: true };
        try { expect(mock<{ get(): number }>(options).get()).toBe(0); } finally { spies.forEach((each) => each.mockRestore()); }
      });`,
    );
    await expectToPass(1);
  },
  SLOW,
);
