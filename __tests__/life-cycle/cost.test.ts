// What the library leaves out to be cheap must be left out, and must not be missed.
import { rmSync } from 'node:fs';
import { afterEach, expect, test } from '@jest/globals';
import { buildSync } from 'esbuild';
import { countPassed, execute, failuresOf, node, Project, SLOW } from '../support/project';

const has = (text) => expect.stringContaining(text);
const IMPORTS = `import { expect, test } from '@jest/globals';
  import { any, mock, record, spy, verify, when } from 'mockwright';`;

let project: Project;
afterEach(() => project.remove());

test(
  'a test runs with no async context where it can, and late work is still told apart',
  async () => {
    project = new Project('following');
    const run = await project.run();
    const timeout = expect.stringMatching(/timeout|timed out|STACK_TRACE_ERROR/);
    expect(failuresOf(run)).toEqual({
      'times out with mocks of its own': timeout,
      'is busy and times out': timeout,
      'times out beside a worker': timeout,
      'times out beside a server': timeout,
    });
    expect(countPassed(run)).toBe(7);
  },
  SLOW,
);

test(
  'reports, scripts and spies are loaded only by the tests that need them',
  async () => {
    project = new Project();
    for (const part of ['reports', 'scripts', 'spies'])
      project.write(
        `node_modules/mockwright/dist/parts/${part}.cjs`,
        `throw new Error('${part} were loaded');`,
      );
    project.write(
      'parts.test.ts',
      `${IMPORTS}
      import * as mockito from 'mockwright/ts-mockito';
      import * as extended from 'mockwright/mock-extended';
      test('passes', async () => {
        const [repo, other, third] = [mock(), mockito.mock(), extended.mock()];
        when(() => repo.get(any())).thenResolve(1);
        repo.save({ id: await repo.get(2) });
        expect(repo).toHaveInvocation((r) => r.save({ id: 1 }));
        expect(repo.save).toHaveBeenCalledWith({ id: 1 });
        mockito.verify(other.get()).never();
        third.get.calledWith(1).mockReturnValue(2);
        expect(third.get(1)).toBe(2);
      });
      test('fails', () => verify(mock().get));
      test('records', () => void record(() => mock().get()));
      test('spies', () => void spy({}));`,
    );
    expect(failuresOf(await project.run())).toEqual({
      fails: has('reports were loaded'),
      records: has('scripts were loaded'),
      spies: has('spies were loaded'),
    });
  },
  SLOW,
);

test(
  'a report is given while the file system is replaced',
  async () => {
    project = new Project();
    project.write(
      'run.cjs',
      `const fs = require('node:fs');
      const { checkMocks, mock } = require('mockwright');
      const binding = process.binding('fs');
      binding.readFileUtf8 = binding.open = () => { throw new Error('no such file'); };
      require('node:assert').throws(() => fs.readFileSync(__filename, 'utf8'));
      try { mock({ strict: true, name: 'repo' }).get(); } catch {}
      checkMocks();`,
    );
    const { exitCode, output } = await execute(node, ['run.cjs'], project.root);
    expect([exitCode, output]).toEqual([1, has('Unexpected call: repo.get()')]);
  },
  SLOW,
);

test.each([
  ['require', "const { mock, verify } = require('mockwright');"],
  ['import', "import { mock, verify } from 'mockwright';"],
])(
  'a bundler that follows %s gets all of the library',
  async (_, start) => {
    project = new Project();
    project.write('main.js', `${start} verify(mock({ name: 'repo' }).get);`);
    buildSync({
      entryPoints: [project.path('main.js')],
      outfile: project.path('out.cjs'),
      bundle: true,
      platform: 'node',
      logLevel: 'error',
    });
    rmSync(project.path('node_modules'), { recursive: true });
    expect((await execute(node, ['out.cjs'], project.root)).output).toContain(
      'There was no interaction with repo',
    );
  },
  SLOW,
);
