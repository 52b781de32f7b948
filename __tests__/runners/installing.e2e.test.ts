// Tests run as they did before the entry was installed, and the check is never off in silence.
import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, test } from '@jest/globals';
import { countPassed, failuresOf, Project, runner, versionOf, type RunOptions } from '../support/project';
import { has } from '../support/has';

let project: Project;
beforeEach(() => void (project = new Project()));
afterEach(() => project.remove());

const RUNNER = `import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from '@jest/globals';\n`;
const BOTH = `${RUNNER}import { configure, isMock, mock, mockFn, spy, verify, when } from 'mockwright';\n`;

function run(files: Record<string, string>, options?: RunOptions) {
  for (const [name, text] of Object.entries(files)) project.write(name, text);
  return project.run(options);
}

test('a failure keeps its message, whatever its getters need, and foreign proxies compare as before', async () => {
  const result = await run({
    'errors.test.js': `${BOTH}
      class Hidden extends Error { #code = 7; get code() { return this.#code; } get name() { return 'Hidden' + this.#code; } toJSON() { return { message: this.message, stack: this.stack, code: this.#code }; } }
      test('abort', () => { mockFn()(1); throw AbortSignal.abort().reason; });
      test('private', () => { mockFn()(1); throw new Hidden('own message'); });
      const anyKey = (value) => new Proxy({ value }, { getOwnPropertyDescriptor: () => ({ value: 0, enumerable: true, configurable: true }) });
      test('proxies', () => { expect(anyKey(1)).toEqual(anyKey(1)); expect(anyKey(1)).not.toEqual(anyKey(2)); });`,
    'other.test.js': `${RUNNER} test('other', () => {});`,
  });
  expect(failuresOf(result)).toEqual({ abort: has('aborted'), private: has('own message') });
  expect(countPassed(result)).toBe(2);
});

test('a file with no mocks gets no engine, no tester and no async context', async () => {
  const result = await run({
    'a.test.js': `${RUNNER}
      test.concurrent('first', async () => expect(Object.getOwnPropertySymbols(Promise.resolve())).toEqual([]));
      test.concurrent('second', async () => expect(Promise.resolve()).toEqual(Promise.resolve()));
      test('engine', () => expect([...globalThis[Symbol.for('mockwright.state.5')].keys()]).not.toContain('state'));`,
  });
  // Jest 30 runs concurrent tests in a context of its own.
  const { first, second, ...failures } = failuresOf(result);
  expect([failures, runner === 'vitest' && (first ?? second)]).toEqual([
    {},
    runner === 'vitest' && undefined,
  ]);
});

test('the engine may be loaded by any hook or test', async () => {
  const load = `const load = () => import('mockwright');`;
  const result = await run({
    'before-each.test.js': `${RUNNER}${load} let send, when;
      beforeEach(async () => { const m = await load(); send = m.mockFn(); ({ when } = m); });
      afterEach(() => void send('late'));
      test('used by afterEach', () => void when(() => send('late')).thenReturn(1));
      test('unused', () => void when(() => send('other')).thenReturn(1));`,
    'before-all.test.js': `${RUNNER}${load} const clock = { now: () => 1 };
      test('earlier', () => {});
      describe('block', () => {
        beforeAll(async () => { const { spy, when } = await load(); when(spy(clock).now).thenReturn(2); });
        test('inside', () => expect(clock.now()).toBe(2));
      });
      test('after', () => expect([clock.now(), 'mock' in clock.now]).toEqual([1, false]));`,
    'concurrent.test.js': `${RUNNER}${load}
      for (const name of ['used', 'left']) test.concurrent(name, async () => {
        const { mockFn, when } = await load();
        const send = mockFn();
        when(send).thenReturn(1);
        await new Promise((resolve) => setTimeout(resolve, 20));
        if (name === 'used') send();
      });`,
  });
  expect(failuresOf(result)).toEqual({ unused: has('Stub never used'), left: has('Stub never used') });
  expect(countPassed(result)).toBe(5);
});

test.each(['mockReset(view)', `runner.${runner === 'jest' ? 'jest' : 'vi'}.resetAllMocks()`])(
  'a report names the stub that an earlier afterEach declared after %s',
  async (reset) => {
    const result = await run({
      'a.test.js': `${RUNNER} import * as runner from '@jest/globals'; import { mock, mockReset } from 'mockwright/mock-extended';
        const view = mock();
        afterEach(() => { ${reset}; view.type.mockReturnValue('text'); });
        test('first', () => {});
        test('second', () => expect(view.type()).toBe('text'));`,
    });
    expect(failuresOf(result)).toEqual({ second: has('A stub of an earlier test would have: view.type') });
  },
);

test('a file fails if the runner ignores our hooks', async () => {
  const breaking =
    runner === 'jest'
      ? `const key = Object.getOwnPropertySymbols(globalThis).find(({ description }) => description === 'JEST_STATE_SYMBOL');
        afterEach(() => void delete globalThis[key].currentlyRunningTest.status);`
      : `import * as vitest from 'vitest';
        const getHooks = vitest.TestRunner?.getSuiteHooks ?? (await import('vitest/' + 'suite')).getHooks;
        beforeAll(async () => {
          const hooks = getHooks(globalThis.__vitest_worker__.current.file);
          hooks.beforeEach.length = 0;
          hooks.aroundEach?.splice(0);
        });`;
  const result = await run({
    'broken.test.js': `${BOTH}${breaking} test('stubs', () => void when(mockFn()).thenReturn(1));`,
    'unused.test.js': `${BOTH}${breaking} test('uses no mock', () => {});`,
  });
  expect(failuresOf(result)).toEqual({
    'broken.test.js': expect.stringMatching(/were not checked[^]*\n +stubs\n/),
  });
});

test('a compiler that crashes fails the test, and a lock from a killed run holds nobody up', async () => {
  project.write('tsconfig.json', '{ "compilerOptions": { "module": "preserve", "skipLibCheck": true } }');
  const source = `${BOTH} configure({ defaults: true });
    test('typed', () => expect(mock<{ isOpen: boolean }>().isOpen).toBe(false));`;
  const compiler = 'node_modules/mockwright/dist/type-reader/compiler.cjs';
  const text = readFileSync(project.path(compiler), 'utf8');
  const crashed = await run({
    'a.test.ts': source.replace('toBe(false)', 'toBeTruthy()'),
    [compiler]: `process.kill(process.pid, 'SIGKILL');`,
  });
  expect(failuresOf(crashed)).toEqual({ typed: has('the compiler stopped') });

  // The lock is left with the pid of a live process.
  const locker = `import fs from 'node:fs';
    const folder = 'node_modules/.cache/mockwright-runs/';
    const [project] = fs.readdirSync(folder).find((name) => name.endsWith('.missed')).split('.');
    for (const run of [process.pid, process.ppid]) fs.writeFileSync(folder + project + '.' + run + '.lock', String(process.ppid));`;
  const locked = await run({
    'lock.js': locker,
    'a.test.ts': `import './lock.js';${source}`,
    [compiler]: text,
  });
  expect([failuresOf(locked), countPassed(locked)]).toEqual([{}, 1]);
});

if (runner === 'jest') {
  test('automock leaves the library real', async () => {
    const result = await run(
      {
        'a.test.js': `${BOTH} import * as mockito from 'mockwright/ts-mockito';
          test('native', () => verify(mockFn()));
          test('drop-in', () => mockito.verify(mockito.mock().get()).once());`,
      },
      { jest: { automock: true } },
    );
    expect(failuresOf(result)).toEqual({
      native: has('Expected at least 1'),
      'drop-in': has('Expected exactly 1'),
    });
  });
} else {
  describe('Vitest', () => {
    test("a spy's unhandled rejection is reported, and its outcome can still be checked", async () => {
      const { exitCode, output, tests } = await run({
        'a.test.js': `${BOTH}
          test('rejects', async () => {
            const api = spy({ save: async () => { throw new Error('nobody handles this'); }, get: async () => 1 });
            api.save();
            await api.get();
            await new Promise((resolve) => setTimeout(resolve, 20));
            expect(api.get).toHaveResolvedWith(1);
            expect(api.save).not.toHaveResolved();
          });`,
      });
      expect([exitCode, tests.rejects.status, output]).toEqual([1, 'passed', has('nobody handles this')]);
    });

    test("without isolation, a file fails that uses a mock whose helper's stubs have ended", async () => {
      const file = `${RUNNER} import { send, declare } from './helper.js'; declare(); test('runs', () => void send());`;
      const { output } = await run(
        {
          'helper.js': `${BOTH} export const send = mockFn();
            when(() => send()).thenReturn(1);
            export const declare = () => when(() => send(2)).thenReturn(2);`,
          'a.test.js': file,
          'b.test.js': file,
        },
        { vitest: { isolate: false, fileParallelism: false, maxWorkers: 1 } },
      );
      expect(output).toMatch(/send has lost a stub.*\n +declared at helper.js:4\n/);
    });

    const hasAroundEach = !/^(3|4\.0)\./.test(versionOf('vitest'));

    test('a swallowed violation in a worker fixture fails the run', async () => {
      const swallow = `try { mockFn({ strict: true, name: 'pool' })(); } catch {}`;
      const forms = [
        `{ db: [async ({}, use) => { ${swallow} await use(1); }, { scope: 'worker' }] }`,
        `{ db: [async ({}, use) => { await use(1); ${swallow} }, { scope: 'worker' }] }`,
        ...(hasAroundEach
          ? [
              `'db', { scope: 'worker' }, () => { ${swallow} return 1; }`,
              `'db', { scope: 'worker' }, ({}, { onCleanup }) => { onCleanup(() => { ${swallow} }); return 1; }`,
            ]
          : []),
      ];
      for (const form of forms) {
        const { exitCode, output } = await run({
          'a.test.js': `${BOTH} test.extend(${form})('uses it', ({ db }) => {});`,
        });
        // From 4 on, Vitest ends the run before it tears the worker down, so there the violation is only printed.
        const isTooLate = /use\(1\); try|onCleanup/.test(form) && !versionOf('vitest').startsWith('3.');
        expect({ form, output }).toEqual({ form, output: has('Unexpected call: pool()') });
        if (!isTooLate) expect({ form, exitCode }).toEqual({ form, exitCode: 1 });
      }
    });

    (hasAroundEach ? test : test.skip)(
      "the check follows the fixtures that a user's aroundEach keeps open",
      async () => {
        const result = await run({
          'a.test.js': `${BOTH} const close = mockFn();
          const it = test.extend({ db: [async ({}, use) => { await use(1); try { close(); } catch {} }, { auto: true }] });
          it.aroundEach((runTest) => runTest());
          it('stubs it', () => void when(close).thenReturn(1));
          it('forbids it', () => void when(close).never());
          let tries = 0;
          it('is retried', { retry: 1 }, () => void (tries++ === 0 && when(close).never()));
          it('skips', ({ skip }) => { when(() => close(1)).thenReturn(1); skip(); });
          afterAll(() => expect(tries).toBe(2));`,
        });
        expect([failuresOf(result), countPassed(result)]).toEqual([
          { 'forbids it': has('Forbidden call') },
          2,
        ]);
      },
    );
  });
}

test("a failure of the runner's matcher is reported once, with the mock's name", async () => {
  const check = runner === 'vitest' ? 'expect.soft' : 'expect';
  const result = await run({
    'a.test.js': `${BOTH} test('fails', () => { const notify = mockFn(); ${check}(notify).toHaveBeenCalled(); });`,
  });
  const headlines = result.tests.fails.message.match(/.*(?:to be called|toHaveBeenCalled\(\)).*/g);
  expect(headlines).toEqual([has('notify')]);
});
