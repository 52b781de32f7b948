import { afterEach, describe, expect, test } from '@jest/globals';
import { countPassed, failuresOf, Project, runner, SLOW, versionOf, type Run } from '../support/project';
import { has } from '../support/has';

let project: Project;
afterEach(() => project.remove());

function outcomesOf({ tests, files, exitCode }: Run) {
  const withoutStack = (message) => message.replace(/\n\s*(at |❯ |Symbol\().*/g, '');
  const outcomes = Object.entries(tests).map(([title, { status, message }]) => [
    title,
    status,
    withoutStack(message),
  ]);
  return {
    exitCode,
    outcomes,
    files: Object.entries(files).map(([name, message]) => [name, withoutStack(message)]),
  };
}

test(
  'the setup entry changes nothing for a test that uses no mock',
  async () => {
    project = new Project('neutral');
    const without = await project.run({ jest: { setupFilesAfterEnv: [] }, vitest: { setupFiles: [] } });
    expect(Object.keys(failuresOf(without)).length).toBeGreaterThan(25);
    expect(countPassed(without)).toBeGreaterThan(15);
    // Once the library is loaded, a concurrent test gets the `done` that older versions of Jest deny it.
    const deniesDone = runner === 'jest' && /^(29|30\.0)\./.test(versionOf('jest'));
    for (const env of deniesDone ? [{}] : [{}, { LOAD_LIBRARY: 'mockwright' }])
      expect(outcomesOf(await project.run({ env }))).toEqual(outcomesOf(without));
  },
  SLOW,
);

test(
  'a mock that is thrown fails its test alone, by name',
  async () => {
    project = new Project('projects');
    const run = await project.run({
      only: ['thrown'],
      jest: { maxWorkers: 2, workerIdleMemoryLimit: '1GB' },
    });
    expect(failuresOf(run)).toEqual({
      'throws a property': has('threw r.error'),
      'rejects with a property': has('threw r.error'),
      'throws an error that holds one': has('wrapped'),
    });
    expect(countPassed(run)).toBe(1);
  },
  SLOW,
);

if (runner === 'jest') {
  describe('Jest', () => {
    test(
      'restoring the spies turns no check off, whatever the hook or the file is called',
      async () => {
        project = new Project();
        project.write(
          'teardown.test.js',
          `import { afterEach, jest, test } from '@jest/globals'; import { mockFn } from 'mockwright';
          afterEach(function teardown() { jest.restoreAllMocks(); });
          test.each([1, 2])('swallows %i', () => { try { mockFn({ strict: true })(); } catch {} });`,
        );
        const swallowed = has('Unexpected call');
        expect(failuresOf(await project.run())).toEqual({ 'swallows 1': swallowed, 'swallows 2': swallowed });
      },
      SLOW,
    );

    test.each([
      ['has only skipped tests', `jest.restoreAllMocks(); test.skip('skipped', () => {});`],
      ['throws as it loads', `throw new Error('broken');`],
    ])(
      'a spy is restored after a file that %s',
      async (_name, rest) => {
        project = new Project();
        const head = `import { expect, jest, test } from '@jest/globals'; import { spy, when } from 'mockwright'; const os = require('node:os');`;
        // The larger file runs first.
        project.write(
          'a.test.js',
          `${head} when(spy(os).hostname).thenReturn('stubbed'); ${rest} /* ${'.'.repeat(500)} */`,
        );
        project.write(
          'b.test.js',
          `${head} test('next', () => expect(Object.getOwnPropertyDescriptor(os, 'hostname').value()).not.toBe('stubbed'));`,
        );
        const run = await project.run({ jest: { maxWorkers: 1 } });
        expect(run.tests.next.status).toBe('passed');
      },
      SLOW,
    );

    (/^(29|30\.0)\./.test(versionOf('jest')) ? test.skip : test)(
      'a block that is retried as a whole keeps its stubs',
      async () => {
        project = new Project();
        const retried = (name) => `jest.retryTimes(1, { entireDescribe: true });
          const send = mockFn(); let attempts = 0;
          when(() => send('body')).thenReturn(1);
          beforeAll(() => void when(() => send('hook')).thenReturn(2));
          describe('inner', () => {
            when(() => send('inner')).thenReturn(3);
            test('${name}', () => expect([send('body'), send('hook'), send('inner'), ++attempts]).toEqual([1, 2, 3, 2]));
          });`;
        const head = `import { beforeAll, describe, expect, jest, test } from '@jest/globals'; import { isMock, mockFn, spy, when } from 'mockwright';`;
        project.write('file.test.js', head + retried('in a file'));
        project.write(
          'block.test.js',
          `${head} const object = { run() {} }; describe('outer', () => { spy(object); ${retried('in a block')} });
          test('after it', () => expect(isMock(object)).toBe(false));`,
        );
        const run = await project.run();
        expect([failuresOf(run), countPassed(run)]).toEqual([{}, 3]);
      },
      SLOW,
    );
  });
} else {
  describe('Vitest', () => {
    test(
      'clearMocks wipes nothing that a running test has logged',
      async () => {
        project = new Project();
        project.write(
          'overlap.test.js',
          `import { describe, test } from 'vitest'; import { mockFn, never, verify } from 'mockwright';
          const send = mockFn(); let start; const started = new Promise((resolve) => (start = resolve));
          describe.concurrent('first', () => {
            test('called it', { concurrent: false }, async () => { send(); await started; verify(send, never()); });
          });
          describe.concurrent('second', () => {
            test('waits', { concurrent: false }, () => new Promise((resolve) => setTimeout(resolve, 20)));
            test('starts meanwhile', { concurrent: false }, () => { start(); verify(send, never()); });
          });`,
        );
        project.write(
          'around.test.js',
          `import * as vitest from 'vitest'; import { mockFn, never, verify } from 'mockwright';
          const send = mockFn();
          if (vitest.aroundEach) vitest.aroundEach(async (run) => { send(); await run(); });
          else vitest.beforeEach(() => void send());
          vitest.test('called it in a hook', () => verify(send, never()));`,
        );
        const run = await project.run({ vitest: { clearMocks: true } });
        const called = has('Expected no call');
        expect([failuresOf(run), countPassed(run)]).toEqual([
          { 'called it': called, 'called it in a hook': called },
          2,
        ]);
      },
      SLOW,
    );

    test(
      'a property of a mock that is thrown outside a test body is named too',
      async () => {
        project = new Project();
        project.write(
          'hook.test.js',
          `import { beforeAll, test } from 'vitest'; import { mock } from 'mockwright';
          const r = mock(); beforeAll(() => { throw r.error; }); test('never runs', () => {});`,
        );
        const { exitCode, output } = await project.run();
        expect([exitCode, output]).toEqual([1, has('r.error')]);
        expect(output).not.toContain('Unhandled');
      },
      SLOW,
    );
    test.each(['stack', 'list'])(
      "with hooks as a %s, fixtures keep their mocks, and late teardowns are in the file's scope",
      async (hooks) => {
        project = new Project('projects');
        const run = await project.run({ only: ['.vitest'], vitest: { sequence: { hooks } } });
        const hasAroundAll = !/^(3|4\.0)\./.test(versionOf('vitest'));
        const swallowed = expect.stringMatching(/^Unexpected call: strict\("in the teardown"\)/);
        expect(failuresOf(run)).toEqual({
          'fixtures.vitest.ts': swallowed,
          ...(hasAroundAll && { 'around.vitest.ts': swallowed }),
        });
        expect(countPassed(run)).toBe(hasAroundAll ? 7 : 3);
        expect(run.output).not.toContain('Unhandled');
      },
      SLOW,
    );

    test(
      "without isolation, a worker fixture's stubs serve the next file",
      async () => {
        project = new Project();
        project.write(
          'fixture.js',
          `import { test } from 'vitest'; import { mockFn, when } from 'mockwright';
          export default test.extend({ send: [async ({}, use) => { const send = mockFn(); when(send).thenReturn(1); await use(send); }, { scope: 'worker' }] });`,
        );
        for (const name of ['a', 'b'])
          project.write(
            `${name}.test.js`,
            `import test from './fixture.js'; test('${name}', ({ send, expect }) => expect([send(), send.mock.calls.length]).toEqual([1, 1]));`,
          );
        const run = await project.run({ vitest: { isolate: false, fileParallelism: false, maxWorkers: 1 } });
        expect([failuresOf(run), countPassed(run)]).toEqual([{}, 2]);
      },
      SLOW,
    );
  });
}
