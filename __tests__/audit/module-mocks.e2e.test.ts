import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { auditOf, writeAll } from '../support/audit';
import { Project, runner, SLOW, versionOf } from '../support/project';
import { has } from '../support/has';

const NOT_NEEDED = has('the line is not needed');

let project: Project;
beforeEach(() => {
  project = new Project();
  writeAll(project, {
    'mail.ts': `throw new Error('the real module ran'); export const deliver = 1; export type Letter = 1;`,
    'lib/clock.ts': `export const now = () => 1;`,
    'service.ts': `export { now } from './lib/clock';`,
    'barrel.ts': `export * from './mail'; export const own = 1;`,
    'logger.ts': `export default { info() {} };`,
    'listed.cjs': `exports.a = 1; module.exports.b = 2;`,
    'computed.cjs': `exports.a = 1; for (const name of ['b']) exports[name] = 1;`,
    'assigned.cjs': `exports.a = 1; Object.assign(module.exports, { b: 1 });`,
    'made.cjs': `module.exports = (() => ({ b: 1 }))();`,
    'aliased.cjs': `var api = (module.exports = { a: 1 }); api.b = 1;`,
    'buttons.ts': `export * from './button';`,
    'button.ts': `export const a = 1;`,
    'button.native.ts': `export const a = 1, b = 1;`,
    'foreign.ts': `export * from 'lodash'; export const a = 1;`,
  });
});
afterEach(() => project.remove());

const load = (path) => (runner === 'jest' ? `require('${path}')` : `await import('${path}')`);

test(
  'it lists names that a module lacks, and mocks that nothing loaded',
  async () => {
    const files = {
      'a.test.ts': `import './mail'; import './barrel'; import './listed.cjs'; import 'node:fs';
        jest.mock('./mail', () => ({ deliver: 1, Letter: 1, gone: 1, default: 1, mockHelper: 1, __esModule: true }));
        jest.mock('./barrel', () => ({ deliver: 1, own: 1, moved: 1 }));
        jest.mock('./listed.cjs', () => ({ a: 1, b: 1, c: 1, default: 1 }));
        jest.mock('node:fs', () => ({ readFile: 1, readFiles: 1, default: 1 }));
        jest.mock('./logger');
        jest.mock('./service', () => ({ gone: 1 }));
        test('a', async () => {
          jest.doMock('./lib/clock', () => ({ now: 1, later: 1 }));
          ${load('./lib/clock')};
          jest.doMock('./foreign');
          jest.fn().mockReturnValue(1);
        });`,
    };
    writeAll(project, files);
    const before = readFileSync(project.path('a.test.ts'), 'utf8');
    const { exitCode, advice, output } = await auditOf(project, ['--check', '--fix']);
    expect(Object.entries(advice)).toEqual([
      ['a.test.ts:2', "'./mail' does not export gone, default, so the mock of them has no effect."],
      ['a.test.ts:3', "'./barrel' does not export moved, so the mock of it has no effect."],
      ['a.test.ts:4', has('does not export c,')],
      ['a.test.ts:5', has('does not export readFiles, so')],
      ['a.test.ts:9', has('does not export later,')],
      ['a.test.ts:6', NOT_NEEDED],
      ['a.test.ts:7', NOT_NEEDED],
      ['a.test.ts:11', NOT_NEEDED],
      ['a.test.ts:12', 'Remove the statement.'],
    ]);
    expect(output).not.toContain('Real code may run');
    expect([exitCode, output]).toEqual([1, has('8 of 8 module mocks listed.')]);
    expect(readFileSync(project.path('a.test.ts'), 'utf8')).toBe(before);
  },
  SLOW,
);

test(
  'it says nothing where it cannot be sure, or a mock is merely not read',
  async () => {
    const unlisted = [
      './computed.cjs',
      './assigned.cjs',
      './made.cjs',
      './aliased.cjs',
      './buttons',
      './foreign',
    ];
    writeAll(project, {
      'unlisted.test.ts': `${unlisted.map((path) => `import '${path}';\njest.mock('${path}', () => ({ b: 1 }));`).join('\n')}
        test('a', () => {});`,
      'unread.test.ts': `import './service'; import './mail';
        jest.mock('./lib/clock');
        jest.mock('./mail', () => ({}));
        test('a', () => {});`,
      'skips.test.ts': `jest.mock('./mail', () => ({ gone: 1 })); test('a', () => {}); test.skip('b', () => {});`,
      'kept.test.ts': `import './mail';
        jest.mock('./logger'); // mockwright: keep
        jest.mock('./service', () => ({
        })); // mockwright: keep
        jest.mock('./mail', () => ({
          gone: 1, // mockwright: keep
        }));
        test('a', () => {});`,
      'asked.test.ts': `jest.mock('./logger');
        test('a', async () => void (await jest.${runner === 'jest' ? 'requireMock' : 'importMock'}('./logger')));`,
      'ours.test.ts': `import './mail'; jest.mock('./mail', () => mockModule()); test('a', () => {});`,
      'virtual.test.ts':
        runner === 'jest'
          ? `import './logger'; import 'vscode';
            jest.mock('./logger', () => ({ info: 1 }));
            jest.mock('vscode', () => ({ window: 1 }), { virtual: true });
            jest.mock('./nowhere', () => ({}), { virtual: true });
            test('a', () => {});`
          : `import 'vscode';
            vi.mock('vscode', () => ({ window: 1 }));
            vi.mock('electron', () => ({}));
            vi.mock('virtual:icons', () => ({}));
            test('a', () => {});`,
    });
    const { exitCode, advice, output } = await auditOf(project, ['--check']);
    expect([advice, exitCode, output]).toEqual([{}, 0, has('listed, and 1 not judged')]);
  },
  SLOW,
);

test(
  "a setup file's mock is needed if any file loads the module",
  async () => {
    writeAll(project, {
      'setup.ts': `jest.mock('./mail', () => ({}));\njest.mock('./logger');`,
      'a.test.ts': `import './mail'; test('a', () => {});`,
      'b.test.ts': `test('b', () => {});`,
    });
    const { advice } = await auditOf(project, [], [], {
      jest: { setupFilesAfterEnv: ['mockwright/jest', './setup.ts'] },
      vitest: { setupFiles: ['mockwright/vitest', './setup.ts'], sequence: { setupFiles: 'list' } },
    });
    expect(advice).toEqual({ 'setup.ts:2': NOT_NEEDED });
  },
  SLOW,
);

test(
  'a path that the config sends elsewhere is not judged by the exports of another module',
  async () => {
    writeAll(project, {
      'lodash.js': 'module.exports = { other: 1 };',
      'lib/domain.ts': 'export const LIMIT = 1;',
      'a.test.ts': `import 'lodash'; import 'domain';
        jest.mock('lodash', () => ({ chunk: 1 }));
        jest.mock('domain', () => ({ LIMIT: 2 }));
        test('a', () => {});`,
    });
    const alias = { lodash: project.path('lodash.js'), domain: project.path('lib/domain.ts') };
    const moduleNameMapper = { '^lodash$': alias.lodash, '^domain$': alias.domain };
    const result = await auditOf(project, ['--check'], [], { jest: { moduleNameMapper }, vitest: { alias } });
    // Vitest 3 takes that name for Node's module, so there the mock really has no effect.
    const listed = runner === 'vitest' && versionOf('vitest').startsWith('3.') ? [has("'domain'")] : [];
    expect(result).toMatchObject({ listed, output: has(`${listed.length} of 2 module mocks listed.`) });
  },
  SLOW,
);

test(
  'it names a mock that came after the real module, and the entry of a package that was loaded in its place',
  async () => {
    writeAll(project, {
      'setup.ts': `import './service';`,
      'code.ts': `import 'lodash/chunk';`,
      'a.test.ts': `import { now } from './service'; import './code';
        jest.mock('./lib/clock', () => ({ now: () => 2 }));
        jest.mock('lodash', () => ({}));
        test('a', () => expect(now()).toBe(1));`,
    });
    const { advice, output } = await auditOf(project, [], [], {
      jest: { setupFilesAfterEnv: ['mockwright/jest', './setup.ts'] },
      vitest: { setupFiles: ['mockwright/vitest', './setup.ts'], sequence: { setupFiles: 'list' } },
    });
    expect(advice).toEqual({
      'a.test.ts:2': has('was loaded before this mock'),
      'a.test.ts:3': has("The code loads 'lodash/chunk'"),
    });
    expect(output).toMatch(/Real code may run.*\n {2}a.test.ts:2/);
  },
  SLOW,
);

if (runner === 'vitest') {
  test.each(['forks', 'vmThreads'])(
    'a path that leads nowhere comes first, with the module that ran in its place, in %s',
    async (pool) => {
      writeAll(project, {
        'a.test.ts': `import './service';
          vi.mock('./logger');
          vi.mock('./clock', () => ({ now: () => 2 }));
          vi.mock('@/nothing');
          vi.mock(import('./lib/mail.js'));
          test('a', () => {});`,
      });
      const { advice } = await auditOf(project, [], [], { vitest: { pool, alias: { '@': project.root } } });
      expect(Object.entries(advice)).toEqual([
        [
          'a.test.ts:3',
          "'./clock' resolves to nothing, so the mock has no effect. A loaded module has that name: lib/clock.ts.",
        ],
        ['a.test.ts:4', "'@/nothing' resolves to nothing, so the mock has no effect."],
        ['a.test.ts:5', "'./lib/mail.js' resolves to nothing, so the mock has no effect."],
        ['a.test.ts:2', NOT_NEEDED],
      ]);
    },
    SLOW,
  );

  test(
    'without isolation, a module may have come from an earlier file',
    async () => {
      const file = `import './service'; vi.mock('./lib/clock'); test('a', () => {});`;
      writeAll(project, { 'a.test.ts': file, 'b.test.ts': file });
      const vitest = { isolate: false, fileParallelism: false, maxWorkers: 1 };
      expect(await auditOf(project, ['--check'], [], { vitest })).toMatchObject({ advice: {}, exitCode: 0 });
    },
    SLOW,
  );
}
