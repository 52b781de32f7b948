import { afterAll, expect, test } from '@jest/globals';
import { execute, node, Project, SLOW } from '../support/project';

const project = new Project('node-test');
afterAll(() => project.remove());

test(
  'under node:test, checkMocks checks and clears',
  async () => {
    const { exitCode, output } = await execute(
      node,
      ['--test', '--test-reporter=tap', 'smoke.mjs'],
      project.root,
    );
    expect(output.match(/^(not )?ok .*/gm)).toEqual([
      'ok 1 - stubs and verifies',
      'not ok 2 - leaves a stub unused',
      'ok 3 - starts clean',
    ]);
    expect(output).toContain('Stub never used: repo.save(1)');
    expect(output).not.toContain('mockwright: ');
    expect(exitCode).toBe(1);
  },
  SLOW,
);
