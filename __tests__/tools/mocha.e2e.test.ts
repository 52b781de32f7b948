import { cpSync, readFileSync } from 'node:fs';
import { afterAll, expect, test } from '@jest/globals';
import { plain } from '../support/failures';
import { execute, installed, node, Project, SLOW } from '../support/project';
import { has } from '../support/has';

// Mocha resolves --require from where it lies, so a link to it would not do.
const project = new Project('mocha', ['mocha']);
cpSync(installed('mocha'), project.path('node_modules/mocha'), { recursive: true });
afterAll(() => project.remove());

async function runMocha(...args: string[]) {
  const { bin } = JSON.parse(readFileSync(installed('mocha/package.json'), 'utf8'));
  const flags = [
    '--require',
    'mockwright/mocha',
    '--reporter',
    'json',
    '--reporter-option',
    'output=results.json',
  ];
  const { exitCode, output } = await execute(
    node,
    [project.path('node_modules/mocha', bin.mocha), ...flags, ...args],
    project.root,
  );
  const { passes, failures } = JSON.parse(readFileSync(project.path('results.json'), 'utf8'));
  return {
    exitCode,
    output,
    passed: passes.map(({ title }) => title),
    failed: Object.fromEntries(failures.map(({ title, err }) => [title, plain(err.message)])),
  };
}

test.each([[[]], [['--parallel', '--jobs', '2']]])(
  'with the flags %j, faulty tests fail and the run goes on',
  async (flags) => {
    const { exitCode, output, passed, failed } = await runMocha(...flags, 'a.spec.cjs', 'b.spec.mjs');
    expect(failed).toEqual({
      'leaves a stub unused': has('Stub never used: send("unused")\n  declared at a.spec.cjs:'),
      'swallows a violation': has('Unexpected call: strict("swallowed")'),
      'fails after a near miss': has('No stub matched: send("given")'),
      'has the settings of its file': has('Too many invocations'),
      'uses a leaked mock': has('It belongs to another test: "makes a mock"'),
      'times out': has('Timeout of 20ms'),
      'is blamed for its late call': has('An earlier test timed out: "times out"'),
      '"after each" hook for "passes before its hook"': has('broken hook'),
      '"after all" hook: the mocks outside any test': has('"in before"'),
    });
    expect(passed.filter((title) => title in failed)).toEqual([]);
    expect(passed).toHaveLength(13);
    expect(output.match(/mockwright: .*/g)).toEqual([has('No test used 1 stub in this file')]);
    expect(exitCode).toBe(9);
  },
  SLOW,
);

test(
  'a file that only sets things up serves all files',
  async () => {
    project.write(
      'setup.cjs',
      `const { configure, spy, when } = require('mockwright'); when(spy(Math).random).thenReturn(4); configure({ strict: true });`,
    );
    project.write(
      'c.spec.cjs',
      `it('is stubbed', () => require('assert').equal(Math.random(), 4)); it('is strict', () => require('mockwright').mockFn()());`,
    );
    const { passed, failed } = await runMocha('--file', 'setup.cjs', 'c.spec.cjs');
    expect([passed, failed]).toEqual([['is stubbed'], { 'is strict': has('Unexpected call') }]);
  },
  SLOW,
);

test.each([[[]], [['--parallel', '--jobs', '2']]])(
  'with the flags %j, audit judges the files whose tests have all run',
  async (flags) => {
    const start = `const { mockFn, when } = require('mockwright');\n`;
    const stub = 'when(mockFn()).thenReturn(1).anyTimes();';
    project.write(
      'audited/a.cjs',
      `${start}it('a', () => { ${stub} });\nit('b', () => { const f = mockFn(); when(f).anyTimes(); f(); });`,
    );
    project.write(
      'audited/b.cjs',
      `${start}describe('b', () => { ${stub} it('a', () => {}); it.skip('b', () => {}); });`,
    );
    const { bin } = JSON.parse(readFileSync(installed('mocha/package.json'), 'utf8'));
    const mocha = [
      node,
      project.path('node_modules/mocha', bin.mocha),
      '--require',
      'mockwright/mocha',
      ...flags,
      'audited',
    ];
    const { exitCode, output } = await execute(
      node,
      ['node_modules/mockwright/dist/cli/main.js', 'audit', '--', ...mocha],
      project.root,
    );
    expect(output).toMatch(
      /own body.*\n {2}audited\/a.cjs:2 .*\n {4}Check it by hand.*\n\n1 dead line among 2 stub lines.\n1 line not judged/,
    );
    expect(exitCode).toBe(0);
  },
  SLOW,
);

const OURS = `const { mockFn, spy, when } = require('mockwright'); const assert = require('node:assert');`;

test('a root hook serves the files that were loaded before its own', async () => {
  project.write('root/shared.js', `${OURS} module.exports = { erase: mockFn(), clock: { now: () => 1 } };`);
  project.write(
    'root/setup.spec.js',
    `${OURS} const { erase, clock } = require('./shared.js');
    when(spy(clock).now).thenReturn(2);
    before(() => void when(erase).thenFail());`,
  );
  for (const name of ['a', 'z'])
    project.write(
      `root/${name}.spec.js`,
      `${OURS} const { erase, clock } = require('./shared.js');
      it('${name} erases', () => void erase());
      it('${name} asks', () => assert.equal(clock.now(), 2));`,
    );
  const { passed, failed } = await runMocha('root/*.spec.js');
  expect(passed).toEqual(['a asks', 'z asks']);
  expect(failed).toEqual({ 'a erases': has('Forbidden call'), 'z erases': has('Forbidden call') });
});

test("a helper's stubs serve all the files of a worker", async () => {
  project.write('workers/helper.js', `${OURS} when((module.exports = mockFn())).thenReturn(1);`);
  for (const name of 'abcde')
    project.write(
      `workers/${name}.spec.js`,
      `${OURS} const get = require('./helper.js'); it('${name}', () => assert.equal(get(), 1));`,
    );
  const { passed, failed } = await runMocha('--parallel', '--jobs', '2', 'workers/*.spec.js');
  expect([passed.length, failed]).toEqual([5, {}]);
});

test('the run fails if Mocha passes our hooks by', async () => {
  project.write(
    'bypass.spec.js',
    `${OURS} require('mocha').Runner.prototype.hookDown = (name, done) => done();
    it('stubs', () => void when(mockFn()).thenReturn(1));`,
  );
  expect(Object.values((await runMocha('bypass.spec.js')).failed)).toEqual([has('were not checked')]);
});

test('a call just after the body fails the test, and one from a hook does not', async () => {
  project.write(
    'late/a.cjs',
    `const { mockFn, never, verify } = require('mockwright');
    const send = mockFn();
    const notify = async () => { await null; send(); };
    it('sync', () => { void notify(); verify(send, never()); });
    it('async', async () => { void notify(); verify(send, never()); });
    describe('a', () => { afterEach(notify); it('fine', () => verify(send, never())); });`,
  );
  const { failed, passed } = await runMocha('late/a.cjs');
  expect(failed).toEqual({ sync: expect.stringContaining('await'), async: expect.stringContaining('await') });
  expect(passed).toEqual(['fine']);
});

test("under --parallel, a file fails whose helper's stubs ended with the test that loaded it", async () => {
  const file = `it('uses', () => { require('node:assert').ok(require('../lazy.cjs').send() !== 0); });`;
  project.write(
    'lazy.cjs',
    `const { mockFn, when } = require('mockwright');\nwhen((exports.send = mockFn({ shared: true }))).thenReturn(1);`,
  );
  for (const name of ['a', 'b', 'c']) project.write(`lazy/${name}.cjs`, file);
  const { failed } = await runMocha('--parallel', '--jobs', '2', 'lazy/*.cjs');
  expect(failed).toEqual({ uses: expect.stringContaining('has lost a stub') });
});

test('without the entry, the first use of a mock fails', async () => {
  const { bin } = JSON.parse(readFileSync(installed('mocha/package.json'), 'utf8'));
  project.write('bare.cjs', `it('a', () => require('mockwright').mockFn()());`);
  const result = await execute(
    node,
    [project.path('node_modules/mocha', bin.mocha), 'bare.cjs'],
    project.root,
  );
  expect(result).toEqual({ exitCode: 1, output: expect.stringContaining("require: ['mockwright/mocha']") });
});
