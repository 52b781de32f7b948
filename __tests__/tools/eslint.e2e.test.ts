import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from '@jest/globals';
import { blocksOf } from '../support/manual';
import { execute, installed, node, Project, runner, SLOW } from '../support/project';

const project = new Project('eslint');
afterAll(() => project.remove());

async function lint(config: string, ...flags: string[]) {
  const plugin =
    runner === 'jest' ? ['eslint-plugin-jest', 'flat/recommended'] : ['@vitest/eslint-plugin', 'recommended'];
  const own = `plugin.configs['${plugin[1]}'], { languageOptions: { parserOptions: { projectService: true } } }, `;
  project.write(
    'eslint.config.mjs',
    `import plugin from '${plugin[0]}';\n${config.replace('defineConfig(', `$&${own}`)}`,
  );
  const { output } = await execute(
    node,
    [installed('eslint/bin/eslint.js'), '--format=json', ...flags, 'shop.test.ts'],
    project.root,
  );
  return JSON.parse(output)[0].messages.map(({ line, ruleId }) => `${line} ${ruleId.split('/').at(-1)}`);
}

test(
  "the manual's config quiets ordinary uses, and no real fault",
  async () => {
    const source = readFileSync(project.path('shop.test.ts'), 'utf8');
    project.write('shop.test.ts', source.replace('RUNNER', runner === 'jest' ? '@jest/globals' : 'vitest'));
    expect(
      await project.compile(['shop.test.ts'], { module: 'preserve', types: [`mockwright/${runner}`] }),
    ).toEqual({ exitCode: 0, output: '' });
    const marked = source
      .split('\n')
      .flatMap(
        (line, index) => line.match(/(?<=\/\/ )[a-z-]+$/)?.map((rule) => `${index + 1} ${rule}`) ?? [],
      );
    const [config] = blocksOf('docs/setup.md', 'mjs');
    expect(marked).toHaveLength(5);
    expect(await lint(config)).toEqual(marked);
    expect(await lint(config, '--quiet', '--no-inline-config')).toEqual(
      marked.filter((each) => runner === 'vitest' || !each.endsWith('expect-expect')),
    );
    const text = readFileSync(project.path('shop.test.ts'), 'utf8');
    await lint(config, '--quiet', '--fix');
    expect(readFileSync(project.path('shop.test.ts'), 'utf8').split('function verify')[0]).toBe(
      text.split('function verify')[0],
    );
    project.write('shop.test.ts', text);

    const finding = `{ line: 99, column: 1, ruleId: 'template', severity: 2, message: '' }`;
    const processor = `{ processor: { preprocess: (text) => [text], postprocess: ([own]) => [...own, ${finding}] } }`;
    expect(await lint(config.replace(', mockwright)', `, ${processor}, mockwright)`))).toEqual([
      ...marked,
      '99 template',
    ]);
    expect((await lint(config.replace(', mockwright)', ')'))).length).toBeGreaterThan(15);
  },
  SLOW,
);

test('the config adds no file to a run, and knows the global mockModule', async () => {
  const own = new Project();
  own.write(
    'eslint.config.mjs',
    `import mockwright from 'mockwright/eslint'; export default [{ rules: { 'no-undef': 2 } }, mockwright];`,
  );
  own.write('a.js', 'mockModule();\nunknown();');
  own.write('typed.ts', 'const a: number = 1;');
  const { output } = await execute(node, [installed('eslint/bin/eslint.js'), '--format=json'], own.root);
  own.remove();
  expect(JSON.parse(output).flatMap(({ messages }) => messages.map(({ message }) => message))).toEqual([
    "'unknown' is not defined.",
  ]);
});

test('no optional peer can block an install', () => {
  const { peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(new Set(Object.values(peerDependencies))).toEqual(new Set(['*']));
});
