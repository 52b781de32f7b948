import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { auditOf, CLI, tool } from '../support/audit';
import { execute, node, Project, runner, SLOW, type RunOptions } from '../support/project';

let project: Project;
const read = (file) => readFileSync(project.path(file), 'utf8');
const sources = () => readdirSync(project.root).filter((name) => name.endsWith('.ts'));

beforeEach(() => {
  project = new Project('audit');
  for (const name of sources()) project.write(name, read(name).replaceAll('jest.', `${tool}.`));
  project.write('node_modules/.temporary/.keep', '');
});
afterEach(() => project.remove());

const temporary = () => project.path('node_modules/.temporary');
const leftBehind = () => readdirSync(temporary()).filter((name) => name.startsWith('mockwright'));

const audit = (flags: string[], args?: string[], options?: RunOptions) =>
  auditOf(project, flags, args, options);

const marked = () =>
  sources().flatMap((name) =>
    read(name)
      .split('\n')
      .flatMap((line, index) => (line.endsWith('// DEAD') ? `  ${name}:${index + 1}  ${line.trim()}` : [])),
  );

const SETTINGS: RunOptions[] = [
  { jest: { maxWorkers: 2, workerIdleMemoryLimit: '1GB' }, vitest: { maxWorkers: 2 } },
  { jest: { maxWorkers: 1, clearMocks: true }, vitest: { pool: 'vmThreads', clearMocks: true } },
  ...(runner === 'vitest' ? [{ vitest: { pool: 'threads', isolate: false, maxWorkers: 1 } }] : []),
];

test.each(SETTINGS)(
  'it lists the lines that no test of the run used, with %j',
  async (options) => {
    const { exitCode, output, listed } = await audit([], [], options);
    expect(listed.toSorted()).toEqual(marked().toSorted());
    expect(output).toMatch(
      /in a test's own body.*\n {2}ours.test.ts:12 [^]*in the set-up.*\n {2}ours.test.ts:7 [^]*unused in this run.*\n {2}helper.ts:3 /,
    );
    expect(output).toMatch(/9 dead lines among \d+ stub lines.\n1 line not judged/);
    expect(exitCode).toBe(0);
  },
  SLOW,
);

test(
  '--check fails for a dead line, and only for one',
  async () => {
    expect((await audit(['--check'], ['ours'])).exitCode).toBe(1);
    for (const name of sources())
      project.write(name, read(name).replaceAll('// DEAD', '// mockwright: keep'));
    expect(await audit(['--check'], ['ours'])).toMatchObject({ exitCode: 0, listed: [] });
  },
  SLOW,
);

test(
  'a failed or filtered file is not judged, and a retried one is',
  async () => {
    const unused = `${tool}.fn().mockReturnValue(1);`;
    project.write('x-failed.test.ts', `test('a', () => { ${unused} throw new Error('broken'); });`);
    project.write('x-filtered.test.ts', `test('a', () => { ${unused} }); test('other', () => {});`);
    project.write('x-skipped.test.ts', `${unused} test.skip('a', () => {});`);
    const retry = runner === 'jest' ? `jest.retryTimes(1); test('a',` : `test('a', { retry: 1 },`;
    project.write('retried.test.ts', `let n = 0; ${retry} () => { ${unused} expect(n++).toBe(1); });`);
    const { exitCode, output, listed } = await audit(
      [],
      ['/x-', 'retried', '-t', '^a$'].map((arg) => (runner === 'vitest' ? arg.replace('/', '') : arg)),
    );
    expect([exitCode, listed]).toEqual([1, [expect.stringContaining('retried.test.ts:1')]]);
    expect(output).toContain('3 lines not judged');
  },
  SLOW,
);

test(
  'it says when no file has reported, or the hooks do not work',
  async () => {
    const silent = await audit([], ['skips'], {
      jest: { setupFilesAfterEnv: [] },
      vitest: { setupFiles: [] },
    });
    expect([silent.exitCode, silent.output]).toEqual([0, expect.stringContaining('No test file reported')]);

    const hooks = 'node_modules/mockwright/dist/audit/hooks.cjs';
    project.write(
      hooks,
      read(hooks).replaceAll('_makeComponent', '_moved').replace('"mockRejectedValueOnce"', '"moved"'),
    );
    const { exitCode, output, listed } = await audit([], ['runner']);
    expect([exitCode, output, listed]).toEqual([0, expect.stringContaining('nothing was audited'), []]);
  },
  SLOW,
);

test(
  'an ordinary run loads none of it',
  async () => {
    project.write('node_modules/mockwright/dist/audit/hooks.cjs', `throw new Error('loaded');`);
    const run = await project.run({
      only: ['ours'],
      jest: { injectGlobals: true },
      vitest: { globals: true },
    });
    expect(run.exitCode).toBe(0);
  },
  SLOW,
);

test(
  '--check fails if no line was judged',
  async () => {
    const { exitCode, output } = await audit(['--check'], ['skips']);
    expect([exitCode, output]).toEqual([1, expect.stringContaining('0 dead lines among 0 stub lines')]);
  },
  SLOW,
);

test.each(['', ' '])('the command %j is refused in words', async (command) => {
  const { exitCode, output } = await execute(node, [CLI, 'audit', '--', command], project.root);
  expect([exitCode, output]).toEqual([1, expect.stringContaining('audit needs the command')]);
  expect(output).not.toMatch(/^\s+at /m);
});

test('on Windows the command and its arguments are quoted for the shell', async () => {
  project.write(
    'windows.cjs',
    `Object.defineProperty(process, 'platform', { value: 'win32' });
    require('child_process').spawn = (shell, args) => (console.log(args.at(-1)), process.exit());`,
  );
  const command = ['Program Files/run tests', 'a"b', 'c&d'];
  const { output } = await execute(
    node,
    ['-r', './windows.cjs', CLI, 'audit', '--', ...command],
    project.root,
    {
      TEMP: temporary(),
    },
  );
  expect(output).toMatch(/("Program Files.run tests"|Program\^ Files.run\^ tests) \^"a\\\^"b\^" \^"c\^&d\^"/);
});

test('an interruption leaves no file behind', async () => {
  const waits = `console.log('started'); setInterval(() => {}, 1000)`;
  const child = spawn(node, [CLI, 'audit', '--', node, '-e', waits], {
    cwd: project.root,
    env: { TMPDIR: temporary() },
  });
  await once(child.stdout, 'data');
  expect(leftBehind()).toHaveLength(1);
  child.kill('SIGINT');
  expect([(await once(child, 'exit'))[0], leftBehind()]).toEqual([130, []]);
});

test(
  "lenient: 'warn' speaks for one file, and sets the lines of helpers apart",
  async () => {
    project.write(
      'warns.test.ts',
      `import { configure, mockFn, when } from 'mockwright'; import { mock } from 'mockwright/mock-extended';
    import { prepareMore } from './helper'; configure({ lenient: 'warn' });
    const late = () => when(mockFn({ name: 'late' })).thenReturn(1);
    test('a', () => { when(mockFn({ name: 'early' })).thenReturn(1); prepareMore(mock()); });
    test('b', () => void late());`,
    );
    const { output } = await project.run({
      only: ['warns'],
      jest: { injectGlobals: true },
      vitest: { globals: true },
    });
    expect(output).toMatch(
      /2 stubs in this file, warns.test.ts:\n {2}late.*\n {2}early.*\n\n.*from helpers.*mockwright audit.*\n.*helper.ts:7\)\n/,
    );
    expect(output).not.toMatch(/^\s+at /m);
  },
  SLOW,
);

test(
  "the hooks and the reports use none of a test's spies, nor its mock-fs",
  async () => {
    const spying = (holder, key) => `import path from 'node:path';
      import { mock, verify, when } from 'mockwright';
      test('a', () => {
        const spy = ${tool}.spyOn(${holder}, '${key}').mockReturnValue(undefined);
        ${tool}.fn().mockReturnValue(1); // DEAD
        const repo = mock<any>();
        when(() => repo.table('a').first()).thenReturn(1);
        const answer = repo.table('a').first();
        let report;
        try { verify(() => repo.table('b')); } catch (error) { report = error.message; }
        const calls = spy.mock.calls.length;
        spy.mockRestore();
        expect({ answer, calls, report, path }).toMatchObject({ answer: 1, calls: 0, report: expect.stringMatching(/table\\("a"\\)[^]*test.ts:8/) });
      });`;
    for (const name of sources()) rmSync(project.path(name));
    for (const [holder, key] of [
      ['JSON', 'stringify'],
      ['JSON', 'parse'],
      ['path', 'resolve'],
      ['Buffer', 'from'],
    ])
      project.write(`${key}.test.ts`, spying(holder, key));
    project.write(
      'fs.test.ts',
      `import mockFs from 'mock-fs';
      interface Gone {}
      test('a', () => {
        mockFs({});
        ${tool}.fn().mockReturnValue(1); // DEAD
        mockFs.restore();
      });`,
    );
    const { exitCode, output, listed } = await audit([]);
    expect({ exitCode, output }).toEqual({ exitCode: 0, output });
    expect(listed.toSorted()).toEqual(marked().toSorted());
  },
  SLOW,
);

(runner === 'jest' ? test : test.skip).each(['100% ', 'a%20b', 'c#', 'why?'])(
  'the audit and deep mocks work in a folder named %s',
  async (prefix) => {
    project.remove();
    project = new Project(undefined, [], prefix);
    project.write(
      'a.test.ts',
      `import { mock } from 'mockwright';
      test('a', () => {
        ${tool}.fn().mockReturnValue(1);
        expect(mock<{ a: { b: number } }>({ defaults: 'deep' }).a.b).toBe(0);
      });`,
    );
    expect(await audit([])).toMatchObject({
      exitCode: 0,
      advice: { 'a.test.ts:3': 'Remove the statement.' },
    });
  },
  SLOW,
);
