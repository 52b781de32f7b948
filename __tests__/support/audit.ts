import { readdirSync } from 'node:fs';
import { expect } from '@jest/globals';
import { execute, installed, node, type Project, runner, type RunOptions } from './project';

export const tool = runner === 'jest' ? 'jest' : 'vi';
export const CLI = 'node_modules/mockwright/dist/cli/main.js';
export const TESTS = [
  node,
  ...(runner === 'jest' ? [installed('jest/bin/jest.js')] : [installed('vitest/vitest.mjs'), 'run']),
];

/** Writes the files, with `jest.` as the runner's own name for that object. */
export function writeAll(project: Project, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) project.write(name, text.replaceAll('jest.', `${tool}.`));
}

/** Audits a run of the runner. `advice` has the second line of each finding, by `file:line`. */
export async function auditOf(
  project: Project,
  flags: string[],
  args: string[] = [],
  options: RunOptions = {},
) {
  project.configure({
    jest: { injectGlobals: true, ...options.jest },
    vitest: { globals: true, ...options.vitest },
  });
  project.write('node_modules/.temporary/.keep', '');
  const TMPDIR = project.path('node_modules/.temporary');
  const result = await execute(node, [CLI, 'audit', ...flags, '--', ...TESTS, ...args], project.root, {
    TMPDIR,
  });
  expect(readdirSync(TMPDIR).filter((name) => name.startsWith('mockwright-audit'))).toEqual([]);
  const findings = [...result.output.matchAll(/^( {2}([\w./-]+:\d+) {2}.*)\n {4}(.*)/gm)];
  return {
    ...result,
    listed: findings.map(([, line]) => line),
    advice: Object.fromEntries(findings.map(([, , place, advice]) => [place, advice])),
  };
}
