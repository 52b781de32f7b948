import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { countPassed, failuresOf, Project, repository, runner, SLOW } from '../support/project';
import { has } from '../support/has';

let project: Project;
beforeEach(() => {
  project = new Project('modules');
  const compilerOptions = {
    module: 'commonjs',
    target: 'es2022',
    esModuleInterop: true,
    skipLibCheck: true,
    types: ['node', 'jest', 'mockwright/jest'],
  };
  project.write(
    'tsconfig.json',
    JSON.stringify({ compilerOptions: runner === 'jest' ? compilerOptions : {} }),
  );
});
afterEach(() => project.remove());

const ours = (name) => join(repository, 'node_modules', name);

/** The fixtures are written for Jest with CommonJS. */
function rewriteTests(rewrite: (text: string) => string) {
  for (const name of readdirSync(project.root).filter((each) => each.endsWith('.test.ts')))
    project.write(name, rewrite(readFileSync(project.path(name), 'utf8')));
}

async function expectResults(options: Parameters<Project['run']>[0], passed = 11) {
  const run = await project.run(options);
  expect(failuresOf(run)).toEqual({
    'FAILS for an unused stub': has('Stub never used: deliver("bo")'),
    'FAILS for a call that happened': has('Expected no call: Client.prototype.send('),
    'FAILS for a swallowed call on a strict module': has('Unexpected call: deliver("ada")'),
  });
  expect(countPassed(run)).toBe(passed);
  expect(run.output).not.toContain('mockwright:');
}

if (runner === 'vitest') {
  test(
    'mockModule works under Vitest',
    async () => {
      rewriteTests((text) =>
        text
          .replace(/\(\) => mockModule\(\{ original: .*\}/g, '(original) => mockModule({ original }')
          .replace(/(?<== )jest.require\w+/g, 'await import')
          .replaceAll('jest.', 'vi.'),
      );
      project.write('__mocks__/clock.ts', "export const { now } = mockModule<typeof import('../clock')>();");
      await expectResults({ vitest: { globals: true } });
    },
    SLOW,
  );
} else {
  const babel = {
    presets: [ours('@babel/preset-typescript')],
    plugins: [ours('@babel/plugin-transform-modules-commonjs')],
  };

  test.each([
    ['@swc/jest', {}],
    ['babel-jest', { transform: { '\\.ts$': ['babel-jest', babel] } }],
    ['ts-jest', { transform: { '\\.ts$': 'ts-jest' } }],
  ])(
    'mockModule works under %s',
    (_, config) => expectResults({ jest: { injectGlobals: true, ...config } }),
    SLOW,
  );

  test(
    "mockModule works with Jest's native ES modules",
    async () => {
      project.write(
        'native.test.ts',
        `import { expect, jest, test } from '@jest/globals';
        import { any, when } from 'mockwright';
        import * as clock from './clock';
        jest.unstable_mockModule('./mail', () => mockModule());
        jest.unstable_mockModule('./clock', () => mockModule({ original: clock }));
        const { Client, deliver } = await import('./barrel');
        const { notify, welcome } = await import('./shop');
        const { now } = await import('./clock');
        test('passes', async () => {
          when(() => deliver('ada')).thenResolve(true);
          when(() => Client.prototype.send(any())).thenReturn(1);
          when(now).thenReturn(2).thenCallOriginal();
          expect([await welcome('ada'), notify('a'), now(), now()]).toEqual([true, 1, 2, 1]);
        });
        test('fails', () => void when(deliver).thenResolve(true));`,
      );
      const run = await project.run({
        only: ['native'],
        jest: { extensionsToTreatAsEsm: ['.ts'] },
        env: { NODE_OPTIONS: '--experimental-vm-modules' },
      });
      expect([failuresOf(run), countPassed(run)]).toEqual([{ fails: has('Stub never used: deliver(') }, 1]);
    },
    SLOW,
  );
}

test(
  'names that cannot be found out are an error, and can be given',
  async () => {
    const tool = runner === 'jest' ? 'jest' : 'vi';
    for (const [name, options] of [
      ['unknown', ''],
      ['given', "{ exports: ['deliver'] }"],
    ])
      project.write(
        `${name}.test.ts`,
        `import { deliver } from './barrel';
        function mockMail() { return mockModule(${options}); }
        ${tool}.mock('./mail', () => mockMail());
        test('${name}', () => expect(deliver).toHaveNoInvocations());`,
      );
    const run = await project.run({
      only: ['unknown', 'given'],
      jest: { injectGlobals: true },
      vitest: { globals: true },
    });
    expect([Object.keys(failuresOf(run)), countPassed(run)]).toEqual([['unknown.test.ts'], 1]);
    expect(run.output).toContain("mockModule({ exports: ['name', 'default'] })");
  },
  SLOW,
);
