import { afterAll, expect, test } from '@jest/globals';
import { blocksOf } from '../support/manual';
import { countPassed, failuresOf, Project, repository, runner, SLOW } from '../support/project';

const project = new Project();
afterAll(() => project.remove());

const [deepMock] = blocksOf('README.md', 'tsx');
const README = `import type { Request, Response } from 'express';
  import { expect, test } from 'vitest';
  import { mock, verify } from 'mockwright';
  test('a deep mock', () => {
    ${deepMock.replace(/^(.*); \/\/ undefined/m, 'expect($1).toBeUndefined(); //')}
    verify(() => res.status(401).json({}));
    expect.assertions(2);
  });`;

test(
  "every recipe and the README's deep mock compile, and pass with no warning",
  async () => {
    const files = [README, ...blocksOf('docs/recipes.md', 'tsx')].map((code, index) => {
      const environment = code.includes('render(') ? `/** @${runner}-environment jsdom */\n` : '';
      project.write(
        `${index}.test.tsx`,
        environment + code.replace("'vitest'", runner === 'jest' ? "'@jest/globals'" : "'vitest'"),
      );
      return `${index}.test.tsx`;
    });
    const options = {
      module: 'preserve',
      jsx: 'react-jsx',
      experimentalDecorators: true,
      useDefineForClassFields: false,
      types: [`mockwright/${runner}`],
    };
    expect(await project.compile(files, options)).toEqual({ exitCode: 0, output: '' });

    const jsc = {
      target: 'es2022',
      parser: { syntax: 'typescript', tsx: true, decorators: true },
      transform: { react: { runtime: 'automatic' } },
    };
    const run = await project.run({
      jest: { testRegex: 'tsx$', transform: { tsx$: [`${repository}/node_modules/@swc/jest`, { jsc }] } },
      vitest: { include: ['*.tsx'] },
    });
    expect([failuresOf(run), countPassed(run)]).toEqual([{}, 6]);
    expect(run.output).not.toMatch(/console\.|stderr/);
  },
  SLOW,
);
