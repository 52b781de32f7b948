import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { afterEach, expect, test } from '@jest/globals';
import { buildSync } from 'esbuild';
import { countPassed, execute, failuresOf, node, Project, runner, SLOW } from '../support/project';
import { has } from '../support/has';

let project: Project;
afterEach(() => project.remove());

test('the package holds one engine for each module format', () => {
  project = new Project();
  const dist = project.path('node_modules/mockwright/dist');
  const files = readdirSync(dist, { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.c?js$/.test(name),
  );
  const texts = files.map((name) => readFileSync(`${dist}/${name}`, 'utf8'));
  expect(texts.filter((text) => text.includes('function perform('))).toHaveLength(2);
});

const USES_ALL_ENTRIES = `import { expect, test } from '@jest/globals';
  import { mock, spy, verify, when } from 'mockwright';
  import * as mockito from 'mockwright/ts-mockito';
  import * as extended from 'mockwright/mock-extended';
  class Money { #cents; constructor(cents: number) { this.#cents = cents; } }
  test('passes', () => {
    const [repo, other, third] = [mock<any>(), mockito.mock<any>(), extended.mock<any>()];
    repo.save(new Money(1));
    verify(() => repo.save(new Money(1)));
    mockito.verify(other.get()).never();
    when(() => third.get(1)).thenReturn(2);
    expect([third.get(1), spy({ now: () => 1 }).now()]).toEqual([2, 1]);
  });
  test('fails', () => verify(mock<any>({ name: 'repo' }).get));`;

if (runner === 'jest') {
  test(
    'nothing keeps a finished file alive, also when private fields were read',
    async () => {
      project = new Project();
      for (const name of ['a', 'b'])
        project.write(
          `${name}.test.ts`,
          USES_ALL_ENTRIES.replace(/test\('fails.*/, '').replace('passes', name),
        );
      const run = await project.run({ jest: { detectLeaks: true, maxWorkers: 1 } });
      expect([failuresOf(run), countPassed(run), run.exitCode]).toEqual([{}, 2, 0]);
    },
    SLOW,
  );
} else {
  test(
    "the entries work from the cache of Vitest's optimizer",
    async () => {
      project = new Project();
      project.write('tsconfig.json', '{ "compilerOptions": { "module": "preserve", "skipLibCheck": true } }');
      project.write(
        'a.test.ts',
        `${USES_ALL_ENTRIES}
        test('knows types', () => expect(mock<{ size(): number }>({ defaults: true }).size()).toBe(0));`,
      );
      const include = ['mockwright', 'mockwright/ts-mockito', 'mockwright/mock-extended'];
      const run = await project.run({ vitest: { deps: { optimizer: { ssr: { enabled: true, include } } } } });
      expect([failuresOf(run), countPassed(run)]).toEqual([{ fails: has('no interaction with repo') }, 2]);
    },
    SLOW,
  );
}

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
