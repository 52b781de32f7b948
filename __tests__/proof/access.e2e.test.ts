// The ways of `access.test.ts` that need a module loader or an environment.
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { tool } from '../support/audit';
import { has } from '../support/has';
import { countPassed, failuresOf, installed, Project, runner, SLOW } from '../support/project';

let project: Project;
beforeEach(() => void (project = new Project()));
afterEach(() => project.remove());

const IMPORTS = `import { any, mock, never, replace, spy, verify, when } from 'mockwright';\n`;
const underJest = runner === 'jest' ? test : test.skip;

function run(files: Record<string, string>, { jest = {}, vitest = {}, env = {} } = {}) {
  for (const [name, text] of Object.entries(files)) project.write(name, text);
  return project.run({ jest: { injectGlobals: true, ...jest }, vitest: { globals: true, ...vitest }, env });
}

const cleaning = (extension: string, ownImport: string) => ({
  [`clean.${extension}`]: `import { rmSync } from 'node:fs';\nexport const clean = (file) => rmSync(file);`,
  [`a.test.${extension}`]: `${IMPORTS}${ownImport}
    import { clean } from './clean${extension === 'mjs' ? '.mjs' : ''}';
    test('replace', () => {
      fs.writeFileSync('kept', '');
      const rm = replace(fs, 'rmSync');
      clean('kept');
      verify(() => rm('kept'));
      expect(fs.existsSync('kept')).toBe(true);
    });
    test('spy', () => {
      const spied = spy(fs);
      when(() => spied.rmSync('kept')).thenDoNothing();
      clean('kept');
    });
    test('afterwards', () => {
      clean('kept');
      expect(fs.existsSync('kept')).toBe(false);
    });`,
});

test.each(["import fs from 'node:fs';", ...(runner === 'jest' ? [] : ["import * as fs from 'node:fs';"])])(
  "a named import of one of Node's modules is reached after %s",
  async (ownImport) => {
    const result = await run(cleaning('ts', ownImport));
    expect([failuresOf(result), countPassed(result)]).toEqual([{}, 3]);
  },
  SLOW,
);

test(
  'a named import is reached where ES modules run in a sandbox',
  async () => {
    const result = await run(cleaning('mjs', "import fs from 'node:fs';"), {
      jest: { transform: {} },
      vitest: { pool: 'vmForks', include: ['*.test.mjs'] },
      env: runner === 'jest' ? { NODE_OPTIONS: '--experimental-vm-modules' } : {},
    });
    expect([failuresOf(result), countPassed(result)]).toEqual([{}, 3]);
  },
  SLOW,
);

underJest(
  "the compiler's copy of a namespace is refused",
  async () => {
    const result = await run(cleaning('ts', "import * as fs from 'node:fs';"));
    expect(failuresOf(result)).toEqual({ replace: has('mockModule('), spy: has('mockModule(') });
  },
  SLOW,
);

test(
  'a factory that runs again after resetModules gives the same mocks',
  async () => {
    const original = (name) => (runner === 'jest' ? `jest.requireActual('./${name}')` : 'load');
    const module = 'let count = 0;\nexport const send = () => ++count;\nexport const next = () => ++count;';
    const result = await run({
      'plain.ts': module,
      'some.ts': module,
      'spied.ts': module,
      'a.test.ts': `${IMPORTS}
        import { send as plain } from './plain';
        import { send as some } from './some';
        import { send as spied } from './spied';
        ${tool}.mock('./plain', () => mockModule());
        ${tool}.mock('./some', (load) => mockModule({ original: ${original('some')}, only: ['send'] }));
        ${tool}.mock('./spied', (load) => mockModule({ original: ${original('spied')} }));
        test.each([['./plain', plain], ['./some', some], ['./spied', spied]])('%s', async (path, held) => {
          ${tool}.resetModules();
          when(held).thenReturn(7);
          expect((await import(path)).send()).toBe(7);
          verify(held);
        });`,
    });
    expect([failuresOf(result), countPassed(result)]).toEqual([{}, 3]);
  },
  SLOW,
);

test.each(['jsdom', 'happy-dom'])(
  "a spy on Storage.prototype, and a replaced class's constants, work under %s",
  async (environment) => {
    const testEnvironment = environment === 'jsdom' ? environment : installed('@happy-dom/jest-environment');
    const result = await run(
      {
        'a.test.ts': `${IMPORTS}
          test('used before', () => expect(localStorage.getItem('a')).toBeNull());
          test.each([1, 2])('spy %s', () => {
            spy(Storage.prototype);
            when(() => Storage.prototype.getItem('a')).thenReturn('stubbed');
            localStorage.setItem('b', 'real');
            expect([localStorage.getItem('a'), localStorage.getItem('b')]).toEqual(['stubbed', 'real']);
            verify(() => localStorage.setItem('b', 'real'));
            verify(() => sessionStorage.setItem('b', 'real'), never());
          });
          test('replace', () => {
            when(replace(Storage.prototype, 'getItem')).thenReturn('replaced');
            expect(localStorage.getItem('b')).toBe('replaced');
          });
          test('afterwards', () => expect(localStorage.getItem('b')).toBe('real'));
          test('constants', () => {
            replace(globalThis, 'WebSocket');
            expect(WebSocket.OPEN).toBe(1);
          });`,
      },
      { jest: { testEnvironment }, vitest: { environment } },
    );
    expect([failuresOf(result), countPassed(result)]).toEqual([{}, 6]);
  },
  SLOW,
);

test(
  "a package's ES build tells its named exports",
  async () => {
    const exports = { import: './index.mjs', require: './index.cjs' };
    const original = runner === 'jest' ? "jest.requireActual('client')" : 'load';
    const source = 'const client = Object.assign(() => {}, { get: () => 1, isError: () => true });';
    const result = await run({
      'sub/node_modules/client/package.json': JSON.stringify({ name: 'client', exports }),
      'sub/node_modules/client/index.cjs': `${source}\nmodule.exports = client;`,
      'sub/node_modules/client/index.mjs': `${source}\nexport default client;\nexport const { isError } = client;`,
      'sub/barrel.ts': "export * from 'client';",
      'sub/a.test.ts': `import client from 'client';
        ${tool}.mock('client', (load) => mockModule({ original: ${original}, only: ['default'] }));
        test('only', () => expect([client.get(), client.isError()]).toEqual([undefined, true]));`,
      'sub/b.test.ts': `import { isMock } from 'mockwright';
        import { isError } from './barrel';
        ${tool}.mock('client', () => mockModule());
        test('barrel', () => expect(isMock(isError)).toBe(true));`,
    });
    expect([failuresOf(result), countPassed(result)]).toEqual([{}, 2]);
  },
  SLOW,
);

test(
  "the report of an unused stub names the module's own call",
  async () => {
    const original = runner === 'jest' ? "jest.requireActual('./price')" : 'load';
    const file = (only) => `${IMPORTS}import { rate, total } from './price';
      ${tool}.mock('./price', (load) => mockModule({ original: ${original}, ${only} }));
      test('with ${only.slice(0, 4)}', () => { when(rate).thenReturn(2); total(); });`;
    const result = await run({
      'price.ts': 'export function rate() { return 1; }\nexport function total() { return rate(); }',
      'a.test.ts': file(''),
      'b.test.ts': file('only: ["rate"]'),
    });
    const note = has('The module calls rate itself, at price.ts:N');
    expect(Object.values(failuresOf(result))).toEqual([note, note]);
  },
  SLOW,
);

underJest(
  'defaults takes no type from another line where the transform gives no source map',
  async () => {
    const result = await run(
      {
        'shift.cjs': `exports.process = (text) => ({
          code: text.replace(/<\\{.*?\\}>/g, '').replace(/^import (.*) from (.*);/, 'const $1 = require($2);\\n'),
        });`,
        'a.test.ts': `import { mock } from 'mockwright';
          test('two mocks', () => {
            const a = mock<{ size: number }>({ defaults: true });
            const b = mock<{ size: string }>({ defaults: true });
            expect([a.size, b.size]).toEqual([0, '']);
          });`,
      },
      { jest: { transform: { '\\.ts$': '<rootDir>/shift.cjs' } } },
    );
    expect(failuresOf(result)).toEqual({ 'two mocks': has('gives no source map') });
  },
  SLOW,
);
