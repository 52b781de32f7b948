// Modules and globals as real tests mock them.
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { countPassed, failuresOf, Project, runner, versionOf } from '../support/project';
import { has } from '../support/has';

let project: Project;
beforeEach(() => {
  project = new Project('modules');
  project.write(
    'tsconfig.json',
    JSON.stringify({ compilerOptions: { module: 'preserve', skipLibCheck: true, types: ['node'] } }),
  );
});
afterEach(() => project.remove());

const tool = runner === 'jest' ? 'jest' : 'vi';
const OURS = `import { any, never, replace, spy, verify, verifyNoInteractions, when } from 'mockwright';\n`;
const withOriginal = (path, more = '') =>
  runner === 'jest'
    ? `jest.mock('${path}', () => mockModule({ original: jest.requireActual('${path}'), ${more} }));`
    : `vi.mock('${path}', (original) => mockModule({ original, ${more} }));`;

async function run(tests: Record<string, string>) {
  for (const [name, text] of Object.entries(tests)) project.write(`real-${name}.test.ts`, text);
  return project.run({ only: ['real-'], jest: { injectGlobals: true }, vitest: { globals: true } });
}

test('built-in and CommonJS modules', async () => {
  project.write('parse.js', `module.exports = () => 'real';`);
  project.write('parse.d.ts', `declare function parse(text: string): number[]; export = parse;`);
  const result = await run({
    'one-object': `${OURS} import files from 'node:fs/promises'; import { rm } from 'node:fs/promises';
      ${tool}.mock('node:fs/promises', () => mockModule());
      test('FAILS by another import', () => { files.rm('/'); verify(rm, never()); });`,
    promisify: `${OURS} import { execFile } from 'node:child_process'; import { promisify } from 'node:util';
      ${tool}.mock('node:child_process', () => mockModule());
      test('promisify', async () => {
        when(execFile).thenCall((...args) => args.at(-1)(null, 'out', ''));
        expect(await promisify(execFile)('ls')).toEqual({ stdout: 'out', stderr: '' });
      });`,
    'one-function': `${OURS} import parse from './parse';
      ${tool}.mock('./parse', () => mockModule<typeof import('./parse')>({ defaults: 'deep' }));
      test('one function', () => {
        expect(parse('a')).toEqual([]);
        ${runner === 'jest' ? `require('./parse')('b'); verify(() => parse('b'));` : ''}
        verify(() => parse('a'));
      });`,
    only: `${OURS} import { Client, deliver } from './barrel';
      ${withOriginal('./mail', "only: ['deliver']")}
      test('only', async () => { expect([await deliver('ada'), new Client('a').send('ab')]).toEqual([undefined, 2]); verify(deliver); });`,
    names: `${OURS} import * as mail from './mail'; import * as clock from './clock';
      ${tool}.mock('./mail', () => mockModule());
      ${tool}.mock('./clock', () => mockModule());
      test('FAILS by its path', () => { void mail; clock.now(); verifyNoInteractions(clock); });`,
    'at-import': `${OURS} import { connect } from './mail';
      ${tool}.mock('./mail', () => mockModule());
      const client = connect('localhost');
      test('FAILS at import', () => { when(() => connect(any()).send('a')).thenReturn(1); client.send('a'); });`,
    ...(runner === 'jest' && {
      graceful: `${OURS} import fs from 'fs'; ${withOriginal('fs')}
        test('graceful-fs', () => {
          const graceful = require('graceful-fs');
          graceful.closeSync(graceful.openSync('package.json', 'r'));
          verify(fs.openSync);
          return new Promise((resolve) => graceful.readFile('package.json', resolve)).then((error) => expect(error).toBeNull());
        });`,
      barrel: `${OURS} import { deliver } from './barrel'; import 'fs';
        jest.mock('fs'); jest.mock('./mail', () => mockModule());
        test('a barrel beside a mocked fs', () => { deliver('ada'); verify(deliver); });`,
    }),
  });
  expect(failuresOf(result)).toEqual({
    'FAILS by another import': has('Expected no call: rm('),
    'FAILS by its path': has("no interaction with the module './clock'"),
    'FAILS at import': has('connect("localhost") had no stub and gave undefined, before the test began'),
  });
  expect(countPassed(result)).toBe(runner === 'jest' ? 5 : 3);
});

test("the browser's globals, a module's namespace and import.meta.env", async () => {
  const result = await run({
    dom: `/** @${runner}-environment jsdom */\n${OURS}
      const state = () => ['ResizeObserver' in globalThis, 'clipboard' in navigator, navigator.language];
      const before = state();
      test('replaces', () => {
        replace(globalThis, 'ResizeObserver');
        replace(navigator, 'language', 'de');
        const clipboard = replace(navigator, 'clipboard');
        new ResizeObserver(() => {}).observe(document.body);
        navigator.clipboard.writeText(navigator.language);
        verify(() => ResizeObserver.prototype.observe(document.body));
        verify(() => clipboard.writeText('de'));
      });
      test('puts back', () => expect(state()).toEqual(before));
      test('spies on a class list', () => { document.body.classList.add('a'); const list = spy(document.body.classList); list.add('b'); verify(() => list.add('b')); });
      test('FAILS on a storage', () => void replace(localStorage, 'getItem'));
      test('stores nothing by that', () => expect(localStorage.length).toBe(0));`,
    ...(runner === 'vitest' && {
      vite: `${OURS} import * as clock from './clock'; import { now } from './clock';
        test('replaces in Vite', () => {
          when(replace(clock, 'now')).thenReturn(5);
          replace(import.meta.env, 'DEV', false);
          replace(import.meta.env, 'VITE_URL', 'a');
          expect([now(), import.meta.env.DEV, import.meta.env.VITE_URL]).toEqual([5, false, 'a']);
        });
        test('puts back in Vite', () => expect([now(), import.meta.env.DEV, import.meta.env.VITE_URL]).toEqual([1, true, undefined]));`,
    }),
  });
  expect(failuresOf(result)).toEqual({ 'FAILS on a storage': has('replace(Storage.prototype') });
  expect(countPassed(result)).toBe(runner === 'jest' ? 4 : 6);
});

(runner === 'vitest' && parseInt(versionOf('vitest'), 10) >= 5 ? test : test.skip)(
  "Vitest's native module runner",
  async () => {
    project.write('package.json', '{ "type": "module" }');
    project.write('native.js', `export const deliver = () => 'real';`);
    project.write(
      'native.test.js',
      `${OURS} import { expect, test, vi } from 'vitest'; import { deliver } from './native.js';
    vi.mock('./native.js', () => mockModule());
    test('stubs', () => { when(deliver).thenReturn('stubbed'); expect(deliver()).toBe('stubbed'); });`,
    );
    const result = await project.run({
      only: ['native'],
      vitest: { experimental: { viteModuleRunner: false } },
    });
    expect([failuresOf(result), countPassed(result)]).toEqual([{}, 1]);
  },
);
