// `migrate` on layouts where only the runner or the compiler can tell what applies.
import { existsSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, test } from '@jest/globals';
import { CLI } from '../support/audit';
import { execute, installed, node, Project, SLOW } from '../support/project';

let project: Project;
beforeEach(() => void (project = new Project()));
afterEach(() => project.remove());

const read = (file) => readFileSync(project.path(file), 'utf8');
const exists = (file) => existsSync(project.path(file));
const scripts = (test, more = {}) => ({ scripts: { test, ...more } });

async function migrate(files, cli = CLI) {
  for (const [name, text] of Object.entries(files))
    project.write(name, typeof text === 'string' ? text : JSON.stringify(text));
  const { exitCode, output } = await execute(node, [project.path(cli), 'migrate'], project.root);
  expect({ exitCode, output }).toEqual({ exitCode: 0, output });
  return output;
}

const confirmed = (output) => output.match(/(?<=loads mockwright\/\w+ for ).*(?=\.)/g) ?? [];

describe.each(['jest', 'vitest'])('%s', (runner) => {
  const config = (settings) =>
    runner === 'jest'
      ? { 'jest.config.mjs': `export default ${settings};` }
      : { 'vitest.config.mjs': `export default { test: ${settings} };` };

  test(
    'each of a computed list of projects gets the entry, also one with no config',
    async () => {
      const output = await migrate({
        'package.json': scripts(runner),
        ...config(`{ projects: ['packages/*'].map(String) }`),
        'packages/a/package.json': { name: 'a' },
        'packages/b/package.json': { name: 'b' },
        [`packages/b/${runner}.config.mjs`]: 'export default {};',
      });
      expect(confirmed(output)).toEqual([
        expect.stringMatching(/packages\/a$/),
        expect.stringMatching(/packages\/b$/),
      ]);
      expect(output).not.toContain('Left for you');
      expect(read(`${runner}.config.mjs`)).not.toContain('mockwright');
      expect(await migrate({})).toContain('Nothing to change.');
    },
    SLOW,
  );

  test('a setup file that imports the entry is enough', async () => {
    const key = runner === 'jest' ? 'setupFilesAfterEnv' : 'setupFiles';
    const output = await migrate({
      'package.json': scripts(runner),
      ...config(`{ ${key}: ['./setup.js'] }`),
      'setup.js': `import 'mockwright/${runner}';`,
    });
    expect([output, confirmed(output)]).toEqual([
      expect.stringContaining('Nothing to change.'),
      ['this folder'],
    ]);
  });

  test('a config that throws is reported and left alone', async () => {
    const text = `throw new Error('no token');\nexport default {};`;
    const output = await migrate({ 'package.json': scripts(runner), [`${runner}.config.mjs`]: text });
    expect(output).toMatch(/Left for you[^]*config.mjs: .*no token.*\n +Add: /);
    expect(read(`${runner}.config.mjs`)).toBe(text);
  });

  test('a package that cannot resolve mockwright is left alone', async () => {
    project.write('a/node_modules/.keep', '');
    renameSync(project.path('node_modules/mockwright'), project.path('a/node_modules/mockwright'));
    const output = await migrate(
      {
        'a/package.json': scripts(runner),
        'b/package.json': scripts(runner),
        'b/a.js': `require('ts-mockito');`,
      },
      'a/node_modules/mockwright/dist/cli/main.js',
    );
    expect([confirmed(output), read('b/a.js')]).toEqual([['a'], `require('ts-mockito');`]);
    expect(output).toMatch(/\n {2}b: mockwright cannot be resolved/);
    expect(output).not.toMatch(/b\/\w+\.config/);
  });
});

test('each script gets the config that it runs on, and no other file is taken for one', async () => {
  await migrate({
    'package.json': scripts('vitest run', { e2e: 'cross-env CI=1 npm run test -- -c vitest.e2e.config.mjs' }),
    'vite.config.mjs': 'export default {};',
    'vitest.e2e.config.mjs': 'export default {};',
    'jest-puppeteer.config.js': 'module.exports = {};',
    'inner/package.json': scripts('vitest run --config ../vite.config.mjs'),
  });
  const files = ['vite.config.mjs', 'vitest.e2e.config.mjs', 'jest-puppeteer.config.js'];
  expect(files.map((file) => read(file).includes('mockwright'))).toEqual([true, true, false]);
  expect(exists('inner/vitest.config.mjs')).toBe(false);
});

test("Mocha reads a parent's rc file, but not its package.json", async () => {
  const output = await migrate({
    'package.json': { mocha: { timeout: 5 } },
    'a/package.json': scripts('nyc mocha "test/**/*.js"'),
    'b/.mocharc.json': '{}',
    'b/inner/package.json': scripts('mocha'),
  });
  expect(confirmed(output).sort()).toEqual(['a', 'b/inner', 'this folder']);
  expect([exists('a/.mocharc.json'), exists('b/inner/.mocharc.json')]).toEqual([true, false]);
});

test('what a config cannot set is listed, with the line to add', async () => {
  const output = await migrate({
    'flag/package.json': scripts('jest --setupFilesAfterEnv=./setup.js'),
    'flag/setup.js': '',
    'flag/jest.config.json': '{}',
    'react/package.json': { ...scripts('react-scripts test'), jest: {} },
    'a.vue': `<script>\nimport { mock } from 'ts-mockito';\n</script>`,
    'a.ts': `import { mock } from '@typestrong/ts-mockito';\nimport { imock } from '@other/ts-mockito';`,
  });
  expect(output).toMatch(
    /flag\/package.json: its --setupFilesAfterEnv overrides.*\n.*--setupFilesAfterEnv=mockwright\/jest/,
  );
  expect(output).toContain(`Add to react/src/setupTests.js: import 'mockwright/jest';`);
  expect(output).toMatch(/a.ts:2: it still names @other\/ts-mockito[^]*a.vue:2: it still names ts-mockito/);
  expect([read('flag/jest.config.json'), read('react/package.json').includes('mockwright')]).toEqual([
    '{}',
    false,
  ]);
  expect(read('a.ts')).toContain(`{ mock } from 'mockwright/ts-mockito'`);
});

test('an edit stays only if it has its effect, and breaks nothing', async () => {
  const files = {
    'fine/jest.config.js': `const base = { verbose: true }; module.exports = { ...base };`,
    'undone/jest.config.js': `const base = { setupFilesAfterEnv: [] }; module.exports = { ...base };`,
    'broken/jest.config.js': `const createJestConfig = (own) => { if (own.setupFilesAfterEnv) throw new Error('refused'); return own; };
      module.exports = createJestConfig({});`,
  };
  const output = await migrate(files);
  expect(confirmed(output)).toEqual(['fine']);
  expect(output).toMatch(
    /broken\/jest.config.js: an edit was taken back.*refused[^]*undone\/jest.config.js: .*no effect/,
  );
  for (const name of ['undone/jest.config.js', 'broken/jest.config.js']) expect(read(name)).toBe(files[name]);
});

test('with no runner installed, it says that nothing is confirmed', async () => {
  project.remove();
  project = new Project(undefined, ['jest']);
  const output = await migrate({ 'package.json': scripts('jest'), 'jest.config.json': '{}' });
  expect(output).toMatch(/Nothing could be confirmed for:\n +jest.config.json: jest is not installed/);
  expect(read('jest.config.json')).toContain('mockwright/jest');
});

describe('the types', () => {
  const TEST = `import { expect } from '@jest/globals'; import { mock } from 'mockwright'; expect(mock()).toHaveNoInvocations();`;
  const options = { module: 'preserve', noEmit: true, skipLibCheck: true, ignoreDeprecations: '6.0' };
  const compiles = async (config = 'tsconfig.json') =>
    expect(await execute(node, [installed('typescript/bin/tsc'), '-p', config], project.root)).toEqual({
      exitCode: 0,
      output: '',
    });

  test('do not hide the package under baseUrl', async () => {
    await migrate({
      'package.json': scripts('jest'),
      'tsconfig.json': { compilerOptions: { ...options, baseUrl: './' }, include: ['src'] },
      'src/a.test.ts': TEST,
    });
    expect(JSON.parse(read('tsconfig.json')).include).toEqual(['mockwright-env.d.ts', 'src']);
    await compiles();
  });

  test.each([{}, { include: ['**/*.ts'] }, { extends: './base.json' }])(
    'need no edit of the config %j, and no file to compile yet',
    async (settings) => {
      const config = { compilerOptions: options, ...settings };
      const output = await migrate({
        'package.json': scripts('jest'),
        'tsconfig.json': config,
        'base.json': { include: ['.'] },
      });
      expect(output).toMatch(/Confirmed:[^]*tsconfig.json has the types/);
      expect(output).not.toContain('TS18003');
      expect(read('tsconfig.json')).toBe(JSON.stringify(config));
    },
  );

  test('work with typeRoots, and reach the config that a transform names', async () => {
    symlinkSync(installed('@types'), project.path('typings'));
    await migrate({
      'package.json': scripts('jest'),
      'jest.config.json': {
        transform: { '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/config/unit.json' }] },
      },
      'config/unit.json': {
        compilerOptions: { ...options, typeRoots: ['../typings'], types: ['node'] },
        include: ['../src'],
      },
      'src/a.test.ts': TEST,
    });
    await compiles('config/unit.json');
  });
});

describe('a script or config that names a runner is confirmed or listed', () => {
  test('those that can be followed', async () => {
    const output = await migrate({
      'package.json': scripts('jest', {
        a: 'nyc --reporter=lcov mocha --config a.json',
        b: 'node --experimental-vm-modules node_modules/jest/bin/jest.js -c b.json',
        c: 'npm run -s test -- --config c.json',
        d: 'export KIND=d && jest -c kinds.js',
        e: 'node_modules\\.bin\\jest -c configs\\e.json',
        f: 'bun run test --config f.json',
        g: 'node --run test -- --config g.json',
        h: 'node $(yarn bin jest) --config h.json',
        i: '(cd api && jest) && (cd web && jest)',
      }),
      'api/package.json': {},
      'web/package.json': {},
      ...Object.fromEntries(
        ['a', 'b', 'c', 'configs/e', 'f', 'g', 'h', 'libs/one/unit'].map((name) => [`${name}.json`, {}]),
      ),
      'kinds.js': `if (process.env.KIND !== 'd') throw new Error('no kind');\nmodule.exports = {};`,
      'libs/one/project.json': { targets: { test: { options: { jestConfig: 'libs/one/unit.json' } } } },
      'libs/two/vite.config.mjs': 'export default { test: {} };',
    });
    const files = [
      'a.json',
      'b.json',
      'c.json',
      'kinds.js',
      'f.json',
      'g.json',
      'h.json',
      'api/jest.config.json',
      'web/jest.config.json',
      'configs/e.json',
      'libs/one/unit.json',
      'libs/two/vite.config.mjs',
    ];
    expect(files.filter((file) => !read(file).includes('mockwright/'))).toEqual([]);
    expect(output).not.toContain('Left for you');
  });

  test('those that cannot', async () => {
    const unclear = {
      a: 'nyc --all mocha',
      b: 'dotenv -e .env.test -- jest',
      c: 'jest -c $(node pick.js)',
      d: 'turbo run test --runner=vitest',
      e: 'npm test -w api -- --config e2e.json',
      f: '. ./env.sh && jest',
      g: 'turbo run test -- --config e2e.json',
      h: '$RUNNER_OF_CHOICE --config e2e.json',
    };
    const output = await migrate({ 'package.json': scripts('jest', unclear) });
    expect(output.match(/(?<=the script ")\w+/g)).toEqual(Object.keys(unclear));
  });
});

describe('nothing gets worse', () => {
  test('a Mocha config keeps what it extends', async () => {
    await migrate({
      'package.json': scripts('mocha'),
      '.mocharc.json': { extends: './base.json' },
      'base.json': { require: ['./setup.js'] },
      'setup.js': '',
    });
    expect([read('.mocharc.json'), JSON.parse(read('base.json')).require]).toEqual([
      '{"extends":"./base.json"}',
      ['mockwright/mocha', './setup.js'],
    ]);
  });

  test.each(['wp-scripts test-unit-js', 'our-own-tool'])(
    'no new config hides that of %s',
    async (command) => {
      const output = await migrate({
        'package.json': { ...scripts(command), devDependencies: { jest: '*' } },
      });
      expect([exists('jest.config.json'), output]).toEqual([false, expect.stringContaining('Left for you')]);
    },
  );

  test('a runner that is only installed gets no config beside the one that is used', async () => {
    await migrate({
      'package.json': { ...scripts('vitest run'), devDependencies: { jest: '*', vitest: '*' } },
    });
    expect(exists('vitest.config.mjs')).toBe(true);
    expect(exists('jest.config.json')).toBe(false);
  });

  test('before an install, a package that does not depend on mockwright is left alone', async () => {
    renameSync(project.path('node_modules'), project.path('.yarn'));
    project.write('.yarn/mockwright/node_modules/.keep', '');
    for (const name of [
      '@babel',
      'diff',
      'get-tsconfig',
      'globby',
      'magic-string',
      'p-map',
      'shell-quote',
      'write-file-atomic',
      'yaml',
    ])
      symlinkSync(installed(name), project.path('.yarn/mockwright/node_modules', name));
    await migrate(
      {
        'a/package.json': { ...scripts('jest'), devDependencies: { mockwright: '*' } },
        'b/package.json': scripts('jest'),
        'b/a.js': `require('ts-mockito');`,
      },
      '.yarn/mockwright/dist/cli/main.js',
    );
    expect([exists('a/jest.config.json'), exists('b/jest.config.json'), read('b/a.js')]).toEqual([
      true,
      false,
      `require('ts-mockito');`,
    ]);
  });

  /** A config that runs `code` when the runner loads it with our edit. */
  const onTrial = (code) =>
    `const fs = require('fs');\nif (fs.readFileSync(__filename, 'utf8').includes('mockwright' + '/jest')) { ${code} }\nmodule.exports = {};`;
  const start = () => execute(node, [CLI, 'migrate'], project.root);

  test('an edit that is saved meanwhile stays', async () => {
    project.write('package.json', JSON.stringify(scripts('jest')));
    project.write(
      'jest.config.js',
      onTrial(`fs.writeFileSync(__filename, '// saved'); throw new Error('no');`),
    );
    expect([(await start()).output, read('jest.config.js')]).toEqual([
      expect.stringContaining('changed it meanwhile'),
      '// saved',
    ]);
  });

  test('an interruption says what stays changed', async () => {
    const config = onTrial(`process.kill(process.ppid, 'SIGINT'); for (;;);`);
    project.write('package.json', JSON.stringify(scripts('jest')));
    project.write('jest.config.js', config);
    project.write('a.js', `require('ts-mockito');`);
    expect((await start()).output).toMatch(/Interrupted[^]*Changed 1 file:\n {2}a\.js/);
    expect(read('jest.config.js')).toBe(config);
  });
});
