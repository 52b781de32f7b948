import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { afterEach, beforeEach, describe, expect, test } from '@jest/globals';
import {
  countPassed,
  failuresOf,
  Project,
  repository,
  runner,
  SLOW,
  type RunOptions,
  versionOf,
} from '../support/project';

let project: Project;
beforeEach(() => void (project = new Project()));
afterEach(() => project.remove());

const CACHE = 'node_modules/.cache/mockwright';
const IMPORTS = `import { expect, test } from '@jest/globals'; import { mock } from 'mockwright';`;
const OPTIONS = { target: 'es2022', module: 'esnext', moduleResolution: 'bundler', types: [] };

const writeJson = (file, value) => project.write(file, JSON.stringify(value));
const entries = () => readdirSync(project.path(CACHE)).map((name) => project.path(CACHE, name));

/** Writes a test that fails with what `get()` answers on a mock of `Store`. */
function probe(from = './store', file = 'probe.test.ts') {
  project.write(
    file,
    `${IMPORTS} import type { Store } from '${from}';
    test('${file}', () => { throw new Error('answer ' + JSON.stringify(mock<Store>({ defaults: true }).get())); });`,
  );
}

const store = (type, file = 'store.ts') => project.write(file, `export interface Store { get(): ${type} }`);

async function answer(options?: RunOptions) {
  const [message] = Object.values(failuresOf(await project.run(options)));
  return /Error: answer (.*)/.exec(message)?.[1] ?? message;
}

const from = (name) => join(repository, 'node_modules', name);
const transform = (...transformer) => ({ jest: { transform: { '\\.ts$': transformer } } });
const TOOLCHAINS: Record<string, [string, RunOptions][]> = {
  jest: [
    ['@swc/jest', {}],
    [
      'ts-jest',
      transform('ts-jest', { diagnostics: false, tsconfig: { target: 'es2022', isolatedModules: true } }),
    ],
    [
      'babel-jest',
      transform('babel-jest', {
        presets: [from('@babel/preset-typescript')],
        plugins: [from('@babel/plugin-transform-modules-commonjs')],
      }),
    ],
  ],
  vitest: [
    ['Vitest', {}],
    ['Vitest in vmThreads', { vitest: { pool: 'vmThreads' } }],
  ],
};

test.each(TOOLCHAINS[runner])(
  'the whole table holds with %s, from one compiler run',
  async (_name, options) => {
    for (const file of ['defaults/defaults.test.ts', 'support/failures.ts', 'support/shop.ts'])
      cpSync(join(repository, '__tests__', file), project.path(file));
    const run = await project.run(options);
    expect(failuresOf(run)).toEqual({});
    expect(countPassed(run)).toBeGreaterThan(80);
    expect(entries()).toHaveLength(1);
  },
  SLOW,
);

describe('the tsconfig', () => {
  test(
    'is followed through extends and paths, with its ambient files, and none of its code runs',
    async () => {
      writeJson('config/base.json', {
        compilerOptions: { ...OPTIONS, strict: false, paths: { '@/*': ['../src/*'] } },
      });
      writeJson('tsconfig.json', { extends: './config/base.json', include: ['src'] });
      const trap = `require('fs').writeFileSync('ran', '');`;
      project.write('src/store.ts', `${trap}\nexport interface Store { get(): Result }`);
      project.write('src/globals.ts', 'export {}; declare global { type Result = string | null }');
      project.write('preload.cjs', `if (process.argv[1].endsWith('compiler.cjs')) ${trap}`);
      probe('@/store');
      expect(await answer({ env: { NODE_OPTIONS: '--require ./preload.cjs' } })).toBe('null');
      expect(existsSync(project.path('ran'))).toBe(false);
    },
    SLOW,
  );

  test(
    'may be a referenced one, whose own references are not built',
    async () => {
      const composite = (paths) => ({ ...OPTIONS, composite: true, outDir: 'out', paths });
      writeJson('tsconfig.json', { files: [], references: [{ path: './configs/tests.json' }] });
      writeJson('configs/tests.json', {
        compilerOptions: composite({ lib: ['../lib/out/store'] }),
        include: ['../*.ts'],
        references: [{ path: '../lib' }],
      });
      writeJson('lib/tsconfig.json', { compilerOptions: composite({ '~': ['./result'] }) });
      project.write('lib/result.ts', 'export type Result = number[];');
      project.write(
        'lib/store.ts',
        `import type { Result } from '~'; export interface Store { get(): Result }`,
      );
      probe('lib');
      expect(await answer()).toBe('[]');
    },
    SLOW,
  );

  test(
    'may lie beside tsconfig.json',
    async () => {
      writeJson('tsconfig.json', { compilerOptions: OPTIONS, files: ['store.ts'] });
      writeJson('tsconfig.spec.json', { compilerOptions: { ...OPTIONS, paths: { '~': ['./store'] } } });
      store('number');
      probe('~');
      expect(await answer()).toBe('0');
    },
    SLOW,
  );
});

test(
  'types from packages and from the DOM count, wherever they hide',
  async () => {
    writeJson('tsconfig.json', { compilerOptions: OPTIONS });
    writeJson('node_modules/sdk/package.json', { name: 'sdk' });
    project.write(
      'node_modules/sdk/index.js',
      `exports.double = require('mockwright').mock; exports.count = () => 1;`,
    );
    project.write(
      'node_modules/sdk/index.d.ts',
      `export { mock as double } from 'mockwright';
      export interface Base { get(): number }
      export function count(): number;
      declare global { interface Shared { get(): number } }`,
    );
    const sdk = `import { type Base, count } from 'sdk';`;
    const stores = {
      inherited: `${sdk} export interface Store extends Base { own(): void }`,
      conditional: `${sdk} export interface Store { get(): 1 extends Base ? string : number }`,
      inferred: `${sdk} export class Store { get() { return count(); } }`,
      destructured: `import * as sdk from 'sdk'; const { count } = sdk; export type Store = { get: typeof count };`,
      imported: `export type Store = Partial<import('sdk').Base> & { get: import('sdk').Base['get'] };`,
      merged: `import 'sdk'; declare global { interface Shared { own(): void } } export type Store = Shared;`,
      dom: `export interface Store { get(): HTMLElement['tabIndex'] }`,
    };
    for (const [name, text] of Object.entries(stores)) {
      project.write(`${name}/store.ts`, text);
      probe('./store', `${name}/probe.test.ts`);
    }
    project.write(
      'passed-on.test.ts',
      `${IMPORTS} import { double } from 'sdk';
      test('passed on', () => {
        const first = mock<{ get(): number }>({ defaults: true }).get();
        throw new Error('answer ' + (first + double<{ get(): number }>({ defaults: true }).get()));
      });`,
    );
    const run = await project.run();
    expect(Object.values(failuresOf(run))).toEqual(Array(8).fill(expect.stringContaining('Error: answer 0')));
  },
  SLOW,
);

describe('the cache', () => {
  const timesWritten = () => entries().map((entry) => statSync(entry).mtimeMs);

  test(
    'is used until something that the type depends on has changed',
    async () => {
      writeJson('tsconfig.json', { compilerOptions: OPTIONS });
      store('number', 'store/index.ts');
      project.write('other.ts', 'export const other = 1;');
      probe();
      // Old enough for their times to be trusted.
      await setTimeout(2100);
      expect(await answer()).toBe('0');

      const written = timesWritten();
      store('number', 'store/index.ts');
      project.write('other.ts', 'export const other = 2;');
      project.write('more.ts', 'export const more = 3;');
      expect(await answer()).toBe('0');
      // The native compiler is given the whole project, so any edit counts.
      if (!/^7\.[1-9]/.test(versionOf('typescript'))) expect(timesWritten()).toEqual(written);

      store('string', 'store/index.ts');
      expect(await answer()).toBe('""');
      store('boolean', 'store.ts');
      expect(await answer()).toBe('false');
      project.write(
        'other.ts',
        `export {}; declare module './store' { interface Store { get(id: 1): null } }`,
      );
      expect(await answer()).toBe('undefined');
    },
    SLOW,
  );

  test(
    'sees an edit from one test file to the next in the same process, as in watch mode',
    async () => {
      store('number');
      project.write(
        'helper.ts',
        `${IMPORTS} import type { Store } from './store';
        export const make = () => mock<Store>({ defaults: true });`,
      );
      for (const name of ['a', 'b']) {
        project.write(
          `${name}.test.ts`,
          `${IMPORTS} import { writeFileSync } from 'node:fs'; import { make } from './helper';
          test('${name}', () => {
            const answer = make().get();
            writeFileSync('store.ts', 'export interface Store { get(): string }');
            throw new Error('answer ' + typeof answer);
          });`,
        );
      }
      const run = await project.run({ jest: { maxWorkers: 1 }, vitest: { isolate: false, maxWorkers: 1 } });
      const answers = Object.values(failuresOf(run)).map((message) => /answer (\w+)/.exec(message)?.[1]);
      expect(answers.sort()).toEqual(['number', 'string']);
    },
    SLOW,
  );

  test(
    'costs only time when it is damaged or cannot be written',
    async () => {
      store('number');
      probe();
      expect(await answer()).toBe('0');
      const [entry] = entries();
      const sound = readFileSync(entry, 'utf8');
      expect(sound).toContain('"zero"');
      for (const damaged of [sound.replace('"zero"', '"null"'), sound.slice(0, 100)]) {
        writeFileSync(entry, damaged);
        expect(await answer()).toBe('0');
      }
      rmSync(project.path(CACHE), { recursive: true });
      project.write(CACHE, 'a file where the folder should be');
      expect(await answer()).toBe('0');
    },
    SLOW,
  );
});

describe('the error names the cause', () => {
  const cause = (text) =>
    expect.stringMatching(new RegExp(`MisuseError: .*${text}.*\\n.*the values or fallback option`));

  test(
    'in a JavaScript file, for a type that is not found, and for a broken tsconfig',
    async () => {
      project.write('plain.test.js', `${IMPORTS} test('plain', () => void mock({ defaults: true }));`);
      probe('./missing');
      project.write('broken/tsconfig.app.json', '{ "compilerOptions": { oops }');
      writeJson('broken/tsconfig.json', { files: [], references: [{ path: './tsconfig.app.json' }] });
      probe('./store', 'broken/probe.test.ts');
      const failures = failuresOf(await project.run());
      expect(failures).toMatchObject({
        plain: cause('plain.test.js is not a TypeScript file'),
        'probe.test.ts': cause("the import of './missing' in probe.test.ts does not resolve"),
      });
      if (runner === 'jest')
        expect(failures['broken/probe.test.ts']).toEqual(cause('app.json cannot be read'));
    },
    SLOW,
  );

  test(
    'with no compiler that it can use',
    async () => {
      project.remove();
      project = new Project(undefined, ['typescript', '@typescript']);
      store('number');
      probe();
      expect(await answer()).toEqual(cause('the typescript package is not installed'));
      writeJson('node_modules/typescript/package.json', { version: '7.0.0' });
      expect(await answer()).toEqual(cause('TypeScript 7 needs @typescript/typescript6'));
    },
    SLOW,
  );
});

test(
  'a file that does not ask for defaults loads none of it',
  async () => {
    project.write(
      'node_modules/mockwright/dist/type-reader/index.cjs',
      `throw new Error('the type reader was loaded');`,
    );
    project.write(
      'plain.test.ts',
      `${IMPORTS} test('plain', () => expect(mock<{ a(): 1 }>().a()).toBeUndefined());`,
    );
    probe();
    expect(failuresOf(await project.run())).toEqual({
      'probe.test.ts': expect.stringContaining('the type reader was loaded'),
    });
  },
  SLOW,
);
