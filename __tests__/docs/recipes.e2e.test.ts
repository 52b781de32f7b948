import { afterAll, expect, test } from '@jest/globals';
import { blocksOf, forThisRunner } from '../support/manual';
import { countPassed, failuresOf, Project, repository, runner, SLOW } from '../support/project';

const project = new Project('recipes');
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
      const environment = /render\(|document\./.test(code) ? `/** @${runner}-environment jsdom */\n` : '';
      project.write(`${index}.test.tsx`, environment + forThisRunner(code));
      return `${index}.test.tsx`;
    });
    const options = {
      module: 'preserve',
      jsx: 'react-jsx',
      experimentalDecorators: true,
      useDefineForClassFields: false,
      types: ['node', runner, `mockwright/${runner}`],
    };
    expect(await project.compile(files, options)).toEqual({ exitCode: 0, output: '' });

    const jsc = {
      target: 'es2022',
      parser: { syntax: 'typescript', tsx: true, decorators: true },
      transform: { react: { runtime: 'automatic' } },
    };
    const run = await project.run({
      jest: {
        injectGlobals: true,
        setupFiles: ['./encoder.cjs'],
        testRegex: 'test.tsx$',
        transform: { 'tsx?$': [`${repository}/node_modules/@swc/jest`, { jsc }] },
      },
      vitest: { include: ['*.test.tsx'] },
    });
    expect([failuresOf(run), countPassed(run)]).toEqual([{}, files.length]);
    expect(run.output).not.toMatch(/console\.|stderr/);
  },
  SLOW,
);
