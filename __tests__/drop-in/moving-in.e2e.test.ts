import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { countPassed, failuresOf, Project, runner, SLOW, versionOf, type Run } from '../support/project';
import { has } from '../support/has';

const lacks = (text) => expect.not.stringContaining(text);
const EARLIER = 'A stub of an earlier test would have';

let project: Project;
let run: Run;
beforeAll(async () => {
  project = new Project('moving-in');
  // Vitest 5 clears mocks by default, which mock-extended follows.
  run = await project.run({ vitest: { clearMocks: false } });
}, SLOW);
afterAll(() => project.remove());

const warnings = (text) => run.output.split(`mockwright: ${text}`).length - 1;

test('what is done outside tests lasts, and a stub that ended with its test is named', () => {
  const explained = expect.stringMatching(
    new RegExp(`${EARLIER}: \\w+.add\\(1[^]*carried.test.ts:N[^]*"is declared"`),
  );
  expect(failuresOf(run, 'carried')).toEqual({
    'is missed with ts-mockito': explained,
    'is missed with mock-extended': explained,
    'would not have answered': lacks(EARLIER),
    'would not have had it': lacks(EARLIER),
    'forgets a count': has('verify(counter.add(404)) has no count'),
  });
  expect(countPassed(run, 'carried')).toBe(6);
});

test('the steps of leniency', () => {
  expect(failuresOf(run, 'lenient')).toEqual({
    'nearly uses a default': expect.stringMatching(/received "typo"[^]*nothing answered/),
    'leaves its own stub unused': has('Stub never used: send("own")'),
    'misses a written count': has('Stub never used: send("counted")'),
    'is told of the step': has("lenient: 'beforeEach'"),
    'hides stub 1': has('Stub never used: hidden('),
    'hides stub 2': has('Stub never used: hidden('),
  });
  expect(countPassed(run, 'lenient')).toBe(5);
});

test('warn lists the lines that no test used, once', () => {
  expect(warnings('No test used')).toBe(1);
  expect(run.output).toMatch(
    /No test used 1 stub in this file, lenient.test.ts:\s+warned\("by none"\) {2}\(lenient.test.ts:\d+\)/,
  );
});

test(
  "the runner's reset settings act on mock-extended alone",
  async () => {
    project.write(
      'settings.test.js',
      `import { expect, test } from '@jest/globals';
      import { mockFn } from 'mockwright/mock-extended'; import { instance, mock, when } from 'mockwright/ts-mockito';
      const [fn, repo] = [mockFn().mockReturnValue(1), mock()];
      fn(); when(repo.get()).thenReturn(2);
      test('reset', () => expect([fn.mock.calls.length, fn(), instance(repo).get()]).toEqual([0, undefined, 2]));`,
    );
    const reset = await project.run({
      only: ['settings'],
      jest: { resetMocks: true },
      vitest: { mockReset: true },
    });
    expect([failuresOf(reset), countPassed(reset)]).toEqual([{}, 1]);
  },
  SLOW,
);

const major = parseInt(versionOf('typescript'), 10);
const NODE10 = {
  module: 'commonjs',
  moduleResolution: 'node10',
  ...(major === 6 && { ignoreDeprecations: '6.0' }),
};

const PACKAGES: [string, object][] = [
  ['module', {}],
  ['commonjs', {}],
];
if (major < 7) PACKAGES.push(['commonjs', NODE10]);

test.each(PACKAGES)(
  'the types compile in a %s package with %j, and need no other types',
  async (type, options) => {
    project.write('package.json', JSON.stringify({ type }));
    const result = await project.compile(['types.ts'], {
      types: [],
      lib: ['es2020'],
      skipLibCheck: false,
      ...options,
    });
    expect(result).toEqual({ exitCode: 0, output: '' });
  },
  SLOW,
);

test(
  "a member can be given where the runner's own mock is asked for",
  async () => {
    const type = runner === 'jest' ? 'jest.Mock' : "import('vitest').Mock";
    project.write(
      'assigned.mts',
      `import { mock } from 'mockwright/mock-extended';
      const repo = mock<{ get(id: number): string; load(): Promise<number> }>();
      export const assigned: ${type}[] = [repo.get, repo.load];
      (repo.get as ${type}).mockReturnValue(1);`,
    );
    expect(await project.compile(['assigned.mts'], { types: ['node', runner] })).toEqual({
      exitCode: 0,
      output: '',
    });
  },
  SLOW,
);
