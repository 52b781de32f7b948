import { afterEach, beforeEach, describe, expect, test } from '@jest/globals';
import {
  countPassed,
  failuresOf,
  Project,
  runner,
  SLOW,
  versionOf,
  type RunOptions,
} from '../support/project';

let project: Project;
beforeEach(() => void (project = new Project('settings')));
afterEach(() => project.remove());

const UNUSED = expect.stringMatching(
  /^(?![^]*never used[^]*never used)[^]*Stub never used: send\("unused"\)/,
);

async function expectChecked(options: RunOptions) {
  const run = await project.run(options);
  expect(failuresOf(run)).toEqual({ 'a: leaves a stub unused': UNUSED, 'b: leaves a stub unused': UNUSED });
  expect(countPassed(run)).toBe(4);
  expect(run.output).not.toContain('mockwright: ');
}

const OF_JEST: [string, RunOptions][] = [
  [
    'globals and all the reset settings',
    {
      jest: {
        injectGlobals: true,
        clearMocks: true,
        resetMocks: true,
        restoreMocks: true,
        resetModules: true,
      },
    },
  ],
  [
    'jsdom, with fake timers everywhere',
    { jest: { testEnvironment: 'jsdom', fakeTimers: { enableGlobally: true } } },
  ],
  ['workers and a random order', { jest: { maxWorkers: 2, workerIdleMemoryLimit: '1GB', randomize: true } }],
];

const shared = { isolate: false, fileParallelism: false, maxWorkers: 1 };
const OF_VITEST: [string, RunOptions][] = [
  [
    'globals and all the reset settings',
    { vitest: { globals: true, clearMocks: true, mockReset: true, restoreMocks: true } },
  ],
  ['jsdom', { vitest: { environment: 'jsdom' } }],
  ['threads, with hooks in parallel', { vitest: { pool: 'threads', sequence: { hooks: 'parallel' } } }],
  ['vmThreads, with hooks as a list', { vitest: { pool: 'vmThreads', sequence: { hooks: 'list' } } }],
  ['vmForks', { vitest: { pool: 'vmForks' } }],
  ['all tests concurrent', { vitest: { sequence: { concurrent: true } } }],
  ['no isolation', { vitest: shared }],
  ['no isolation, in threads', { vitest: { ...shared, pool: 'threads' } }],
];

test.each(runner === 'jest' ? OF_JEST : OF_VITEST)('%s', (_name, options) => expectChecked(options), SLOW);

test(
  'under jsdom, the window and the storage can be spied on',
  async () => {
    project.write(
      'dom.test.js',
      `import { expect, test } from '@jest/globals'; import { isMock, spy, when } from 'mockwright';
      test('window', () => {
        when(spy(window).confirm).thenPass();
        when(() => window.innerWidth).thenReturn(5);
        when(spy(Storage.prototype).getItem).thenReturn('stubbed');
        expect([confirm('Sure?'), innerWidth, localStorage.getItem('key')]).toEqual([true, 5, 'stubbed']);
        expect(document.createElement('p')).toBeInstanceOf(HTMLElement);
      });
      test('storage', () => void spy(localStorage));
      test('afterwards', () => expect([isMock(confirm), innerWidth, localStorage.length]).toEqual([false, 1024, 0]));`,
    );
    const run = await project.run({
      jest: { testEnvironment: 'jsdom' },
      vitest: { environment: 'jsdom' },
      only: ['dom'],
    });
    expect(failuresOf(run)).toEqual({ storage: expect.stringContaining('Spy on Storage.prototype') });
    expect(countPassed(run)).toBe(2);
  },
  SLOW,
);

const setupFiles = (...files: string[]): RunOptions => ({
  jest: { setupFilesAfterEnv: files },
  vitest: { setupFiles: files },
});

test(
  'an entry that is listed, imported and installed checks once',
  async () => {
    project.write('setup.js', `import { install } from 'mockwright/${runner}'; install();`);
    await expectChecked(setupFiles('./setup.js', `mockwright/${runner}`));
  },
  SLOW,
);

test(
  'configure works in a setup file, before the entry or after it',
  async () => {
    project.write('strict.js', `import { configure } from 'mockwright'; configure({ strict: true });`);
    project.write('lenient.js', `import { configure } from 'mockwright'; configure({ lenient: true });`);
    for (const file of ['a', 'b']) {
      project.write(
        `${file}.test.js`,
        `import { test } from '@jest/globals'; import { mockFn, when } from 'mockwright';
      test('${file} strict', () => void mockFn()());
      test('${file} lenient', () => void when(mockFn()).thenReturn(1));`,
      );
    }
    const options = setupFiles('./strict.js', `mockwright/${runner}`, './lenient.js');
    const run = await project.run({
      ...options,
      vitest: { ...options.vitest, ...shared, sequence: { setupFiles: 'list' } },
    });
    expect(Object.keys(failuresOf(run)).sort()).toEqual(['a strict', 'b strict']);
  },
  SLOW,
);

test(
  'with no adapter, the first use of a mock fails, with the line to add',
  async () => {
    const run = await project.run({ ...setupFiles(), only: ['a.test'] });
    expect(failuresOf(run)['a.test.js']).toContain(
      runner === 'jest' ? "setupFilesAfterEnv: ['mockwright/jest']" : "setupFiles: ['mockwright/vitest']",
    );
  },
  SLOW,
);

test(
  'a file need not import mockwright, or may do so inside a test',
  async () => {
    project.write(
      'late.test.js',
      `import { expect, test } from '@jest/globals';
      test('no mock', () => expect({}).not.toHaveInvocation('save'));
      test('late', async () => { const { mockFn, when } = await import('mockwright'); when(mockFn()).thenReturn(1); });
      test('next', () => {});`,
    );
    expect(failuresOf(await project.run({ only: ['late'] }))).toEqual({
      'no mock': expect.stringContaining('toHaveInvocation() needs a mock'),
      late: expect.stringContaining('Stub never used'),
    });
  },
  SLOW,
);

if (runner === 'jest') {
  describe('Jest', () => {
    test(
      'native ES modules',
      async () => {
        project.write('package.json', '{ "type": "module" }');
        await expectChecked({ jest: { transform: {} }, env: { NODE_OPTIONS: '--experimental-vm-modules' } });
      },
      SLOW,
    );

    test(
      'a reset of the modules leaves mocks and spies in globals alone',
      async () => {
        project.write(
          'globals.test.js',
          `import { jest, test } from '@jest/globals'; import { mockFn, spy, verify, verifyNoMoreInteractions } from 'mockwright';
          globalThis.spied = spy(() => 1);
          test.each([1, 2])('resets %i', () => {
            globalThis.fetch = mockFn({ strict: true });
            spied();
            jest.resetModules();
            verify(spied);
            verifyNoMoreInteractions(fetch, spied);
          });`,
        );
        const run = await project.run({ jest: { resetModules: true }, only: ['globals'] });
        expect([failuresOf(run), countPassed(run), run.exitCode]).toEqual([{}, 2, 0]);
      },
      SLOW,
    );

    test(
      'an entry in setupFiles names the right option',
      async () => {
        const run = await project.run({
          jest: { setupFilesAfterEnv: [], setupFiles: ['mockwright/jest'] },
          only: ['a.test'],
        });
        expect(failuresOf(run)).toEqual({
          'a.test.js': expect.stringContaining('List it in setupFilesAfterEnv'),
        });
      },
      SLOW,
    );

    test(
      'without its private state, the entry fails and names the supported versions',
      async () => {
        project.write(
          'hide.js',
          `const list = Object.getOwnPropertySymbols;
        Object.getOwnPropertySymbols = (value) => (value === globalThis ? [] : list(value));`,
        );
        const run = await project.run({ ...setupFiles('./hide.js', 'mockwright/jest'), only: ['a.test'] });
        expect(failuresOf(run)).toEqual({ 'a.test.js': expect.stringContaining('It supports Jest 29.7') });
      },
      SLOW,
    );

    test(
      "a concurrent test sees the stubs of its block's beforeAll, or its file fails",
      async () => {
        project.write(
          'early.test.js',
          `import { beforeAll, describe, expect, test } from '@jest/globals'; import { mockFn, when } from 'mockwright';
        const send = mockFn();
        describe('block', () => {
          beforeAll(async () => { await new Promise((resolve) => setTimeout(resolve, 50)); when(send).thenReturn(1); });
          test.concurrent('early', async () => expect(send()).toBe(1));
        });`,
        );
        const run = await project.run({ only: ['early'] });
        const startsEarly = /^(29|30\.0)\./.test(versionOf('jest'));
        expect(run.tests.early.status).toBe(startsEarly ? 'failed' : 'passed');
        expect(run.output.includes('starts concurrent tests before the beforeAll')).toBe(startsEarly);
      },
      SLOW,
    );
  });
} else {
  describe('Vitest without isolation', () => {
    test(
      'a setup file that calls install covers every file',
      async () => {
        project.write('setup.js', `import { install } from 'mockwright/vitest'; install();`);
        await expectChecked({ vitest: { ...shared, setupFiles: ['./setup.js'] } });
      },
      SLOW,
    );

    test(
      'a setup file that only imports the entry fails the second file',
      async () => {
        project.write('setup.js', `import 'mockwright/vitest';`);
        const run = await project.run({ vitest: { ...shared, setupFiles: ['./setup.js'] } });
        expect(Object.values(run.files)).toEqual([expect.stringContaining('covers only the first file')]);
      },
      SLOW,
    );

    test(
      "one file's settings and spies do not reach the next",
      async () => {
        for (const file of ['a', 'b']) {
          project.write(
            `${file}.test.js`,
            `import { afterAll, expect, test } from 'vitest'; import { configure, isMock, mockFn, spy } from 'mockwright';
          const found = [isMock(Math), mockFn()()];
          configure({ strict: true });
          spy(Math, { strict: false });
          afterAll(() => { throw new Error('keeps later hooks from running'); });
          test('${file}', () => expect(found).toEqual([false, undefined]));`,
          );
        }
        expect(countPassed(await project.run({ vitest: shared }))).toBe(2);
      },
      SLOW,
    );
  });
}
