import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { countPassed, failuresOf, Project, repository, SLOW } from '../support/project';

const project = new Project();
afterAll(() => project.remove());

test(
  'the tests of the API pass under the installed runner',
  async () => {
    cpSync(join(repository, '__tests__'), project.root, {
      recursive: true,
      filter: (path) => !/__tests__.(compat|fixtures)|\.(e2e|peer)\.test/.test(path),
    });
    // Vitest 5 clears its own mocks before each test, and with them the set-up calls that some tests look for.
    const run = await project.run({ vitest: { clearMocks: false } });
    expect(failuresOf(run)).toEqual({});
    expect(countPassed(run)).toBeGreaterThan(500);
  },
  SLOW,
);
