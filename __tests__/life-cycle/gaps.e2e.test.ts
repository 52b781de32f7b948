// What happens at the edges of a test: just after its body, after its end, and before the engine has loaded.
import { readdirSync } from 'node:fs';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { tool } from '../support/audit';
import { has } from '../support/has';
import {
  countPassed,
  execute,
  failuresOf,
  installed,
  node,
  Project,
  runner,
  SLOW,
  versionOf,
} from '../support/project';

let project: Project;
beforeEach(() => void (project = new Project()));
afterEach(() => project.remove());

const IMPORTS = `import { mock, mockFn, never, once, reset, verify, verifyNoInteractions, when } from 'mockwright';\n`;

function run(files: Record<string, string>, settings = {}) {
  for (const [name, text] of Object.entries(files)) project.write(name, text);
  return project.run({ jest: { injectGlobals: true, ...settings }, vitest: { globals: true, ...settings } });
}

test(
  'a call that arrives just after the body fails a check that it would have broken',
  async () => {
    const result = await run({
      'a.test.js': `${IMPORTS}
        const send = mockFn();
        async function notify() { await null; send(1); }
        test('sync', () => { void notify(); verify(send, never()); });
        test('async', async () => { await null; void notify(); verify(send, never()); });
        test('a count', () => { send(1); void notify(); verify(() => send(1), once()); });
        test('the whole mock', () => { void notify(); verifyNoInteractions(send); });
        test("the runner's matcher", () => { void notify(); expect(send).not.toHaveBeenCalled(); });
        describe('in a block', () => test.each([1])('each', async () => { void notify(); verify(send, never()); }));
        test('fine: a later step', async () => { verify(send, never()); await notify(); });
        test('fine: a last call', async () => { verify(send, never()); await null; send(1); });
        test('fine: another call', () => { void notify(); verify(() => send(2), never()); });
        describe('with a hook', () => {
          afterEach(notify);
          test('fine: a clean-up', () => verify(send, never()));
        });`,
      'b.vitest.js': `${IMPORTS}
        test('fine: a last callback', ({ onTestFinished }) => {
          const close = mockFn();
          onTestFinished(() => close());
          verify(close, never());
        });`,
    });
    const late = ['sync', 'async', 'a count', 'the whole mock', "the runner's matcher", 'each'];
    expect(failuresOf(result)).toEqual(
      Object.fromEntries(late.map((name) => [name, has('Is an await missing?')])),
    );
  },
  SLOW,
);

test(
  'a banned call after its test has ended fails the file',
  async () => {
    const file = (argument) => `${IMPORTS}
      let work;
      test('bans', () => {
        const erase = mockFn();
        when(erase).never();
        when(() => erase('/tmp')).anyTimes();
        work = () => erase('${argument}');
      });
      afterAll(() => work());`;
    const result = await run({ 'a.test.js': file('/'), 'b.test.js': file('/tmp') });
    expect(failuresOf(result)).toEqual({ 'a.test.js': has('Forbidden call after its test had ended') });
  },
  SLOW,
);

test(
  'an engine that loads late fails no right test',
  async () => {
    const load = runner === 'jest' ? `require('./helper.js')` : `(await import('./helper.js'))`;
    const result = await run({
      'helper.js': `export * from 'mockwright';`,
      'matcher.test.js': `test.concurrent.each([1, 2, 3])('concurrent %i', async (n) => {
          const repo = { save: ${tool}.fn() };
          await new Promise((resolve) => setTimeout(resolve, 5 * n));
          repo.save(n);
          expect(repo).toHaveInvocation('save', [n]);
          expect(repo).not.toHaveInvocation('save', [0]);
        });`,
      'default.test.js': `let lib, get;
        beforeEach(async () => { lib = ${load}; get = lib.mockFn(); lib.when(get).thenReturn('default'); });
        test('overrides', () => { lib.when(get).thenReturn('own'); expect(get()).toBe('own'); });`,
      'finished.vitest.js': `test('first', ({ onTestFinished }) => onTestFinished(async () => void ${load}.mockFn()()));
        test('second', () => {});`,
    });
    expect(failuresOf(result)).toEqual({});
    expect(countPassed(result)).toBe(runner === 'jest' ? 4 : 6);
  },
  SLOW,
);

test(
  'a bare read is judged off the clock, in a mocked module and in the set-up too, and no other test starts the compiler',
  async () => {
    const cache = () =>
      readdirSync(project.path('node_modules')).includes('.cache') &&
      readdirSync(project.path('node_modules/.cache')).includes('mockwright');
    const compilerOptions = {
      module: 'preserve',
      strict: true,
      skipLibCheck: true,
      paths: { '~/*': ['./*'] },
    };
    await run({
      'tsconfig.json': JSON.stringify({ compilerOptions }),
      'calls.test.ts': `${IMPORTS} test('calls', () => void mock<{ save(): void }>().save());`,
    });
    expect(cache()).toBe(false);
    const user = `const user = mock<{ isAdmin: boolean; save(): void }>();`;
    const result = await run(
      {
        'flags.ts': 'export const DEBUG: boolean = false; export function log() {}',
        'reads.test.ts': `${IMPORTS} import { DEBUG, log } from './flags';
          ${tool}.mock('./flags', () => mockModule());
          test('hands on', () => { ${user} void [user.save, log]; });
          test('reads', () => { ${user} if (user.isAdmin) user.save(); });
          test('reads an export', () => void [DEBUG]);`,
        'set-up.test.ts': `${IMPORTS} ${user} const isOn = user.isAdmin; test('a', () => void isOn);`,
        'concurrent.test.ts': `${IMPORTS} test.concurrent('together', async () => { ${user} void [user.isAdmin]; });`,
      },
      { testTimeout: 400, ...(runner === 'vitest' && { hookTimeout: 400 }) },
    );
    expect(failuresOf(result)).toEqual({
      reads: has('when(() => user.isAdmin).thenReturn(false)'),
      'reads an export': has('when(() => DEBUG).thenReturn(false)'),
      'set-up.test.ts': has('{ values: { isAdmin: false } }'),
      'concurrent.test.ts': has('In the test "together"'),
    });
    expect(cache()).toBe(true);

    project.write('flags.ts', 'export const DEBUG = { level: 1 }; export function log() {}');
    expect(Object.keys(failuresOf(await run({})))).not.toContain('reads an export');
  },
  SLOW,
);

// From 5 on, a benchmark is part of an ordinary test.
(runner === 'vitest' && parseInt(versionOf('vitest')) < 5 ? test : test.skip)(
  'vitest bench runs',
  async () => {
    project.configure();
    project.write(
      'a.bench.js',
      `import { bench } from 'vitest'; ${IMPORTS}
      const get = mockFn();
      when(get).thenReturn(1);
      bench('gets', () => void get(), { time: 10 });`,
    );
    const { exitCode, output } = await execute(
      node,
      [installed('vitest/vitest.mjs'), 'bench', '--run'],
      project.root,
    );
    expect({ exitCode, output }).toEqual({ exitCode: 0, output: has('gets') });
  },
  SLOW,
);

test.each(['jsdom', 'happy-dom'])(
  'Blobs and Files are compared by their bytes under %s',
  async (name) => {
    project.write(
      'a.test.js',
      `${IMPORTS} test.each([(text) => new Blob([text]), (text) => new File([text], 'a')])('compares', async (create) => {
        const upload = mockFn();
        upload(create('one'));
        await new Promise((resolve) => setTimeout(resolve, 5));
        verify(() => upload(create('two')), never());
        verify(() => upload(create('one')), once());
      });`,
    );
    const testEnvironment = name === 'jsdom' ? name : '@happy-dom/jest-environment';
    const result = await project.run({
      jest: { injectGlobals: true, testEnvironment },
      vitest: { globals: true, environment: name },
    });
    expect(failuresOf(result)).toEqual({});
    expect(countPassed(result)).toBe(2);
  },
  SLOW,
);
