// Whole runs of the same tests, written for each library, in one worker.
import { extraPackage, inProject, median, repeat, runTests } from './runners.js';

const ROUNDS = 7;

const SHOP = `export interface Repo {
  get(id: number): Promise<{ id: number; cents: number }>;
  save(order: object): Promise<void>;
}
export async function total(repo: Repo, pauses: number) {
  for (let done = 0; done < pauses; done++) await done;
  const [first, second] = [await repo.get(1), await repo.get(2)];
  await repo.save({ cents: first.cents + second.cents });
  return first.cents + second.cents;
}`;

const stubs = (line) => [1, 2].map((id) => line(id, `{ id: ${id}, cents: ${id}00 }`)).join('\n');
const SAVED = '{ cents: 300 }';

const functions = (runner) => {
  const name = runner === 'jest' ? 'jest' : 'vi';
  return {
    imports: `import { ${name} } from '@jest/globals';`,
    make: `{ get: ${name}.fn(), save: ${name}.fn() }`,
    stub: stubs((_, value) => `repo.get.mockResolvedValueOnce(${value});`),
    check: `expect(repo.save).toHaveBeenCalledWith(${SAVED});`,
  };
};

const extended = (entry) => ({
  imports: `import { mock } from '${entry}';`,
  make: 'mock<Repo>()',
  stub: stubs((id, value) => `repo.get.calledWith(${id}).mockResolvedValue(${value});`),
  check: `expect(repo.save).toHaveBeenCalledWith(${SAVED});`,
});

const mockito = (entry) => ({
  imports: `import { deepEqual, instance, mock, verify, when } from '${entry}';`,
  make: 'mock<Repo>()',
  stub: stubs((id, value) => `when(repo.get(${id})).thenResolve(${value});`),
  subject: 'instance(repo)',
  check: `verify(repo.save(deepEqual(${SAVED}))).once();`,
});

const NATIVE = {
  imports: "import { mock, when } from 'mockwright';",
  make: 'mock<Repo>()',
  stub: stubs((id, value) => `when(() => repo.get(${id})).thenResolve(${value});`),
  check: `expect(repo).toHaveInvocation((r) => r.save(${SAVED}));`,
};

/** The first is what the others are measured against. */
function librariesFor(runner) {
  const setup = [`mockwright/${runner}`];
  return {
    'jest.fn or vi.fn': { ...functions(runner), setup: [] },
    'The same, with the setup entry': { ...functions(runner), setup },
    'The same, under `mockwright audit`': { ...functions(runner), setup, isAudited: true },
    mockwright: { ...NATIVE, setup },
    'mockwright/mock-extended': { ...extended('mockwright/mock-extended'), setup },
    'mockwright/ts-mockito': { ...mockito('mockwright/ts-mockito'), setup },
    'jest- or vitest-mock-extended': { ...extended(`${runner}-mock-extended`), setup: [] },
    'ts-mockito': { ...mockito('ts-mockito'), setup: [] },
  };
}

function testFile({ imports, make, stub, subject = 'repo', check }, { tests, pauses }) {
  const body = [
    `const repo = ${make};`,
    stub,
    `expect(await total(${subject}, ${pauses})).toBe(300);`,
    check,
  ];
  return [
    "import { expect, test } from '@jest/globals';",
    imports,
    "import { total, type Repo } from './shop';",
    ...repeat(tests, (index) => `test('${index}', async () => {\n${body.join('\n')}\n});`),
  ].join('\n');
}

const WORKLOADS = {
  '40 files': { files: 40, tests: 15, pauses: 0 },
  '40 files on Node 24': { files: 40, tests: 15, pauses: 0, isOnNode24: true },
  '3 million awaits': { files: 1, tests: 1, pauses: 3_000_000 },
};

const ON_NODE_24 = /^jest|^mockwright$/;

/** The libraries take turns, each round starting with the next. A ratio is the median of those within the rounds. */
function compare(runner, workload) {
  const node = workload.isOnNode24 ? extraPackage('node/bin/node') : undefined;
  const libraries = Object.entries(librariesFor(runner)).filter(([name]) => !node || ON_NODE_24.test(name));
  const files = libraries.flatMap(([, library], index) =>
    repeat(workload.files, (file) => [`${index}-${file}.test.ts`, testFile(library, workload)]),
  );
  return inProject({ ...Object.fromEntries(files), 'shop.ts': SHOP }, (root) => {
    const time = (index) =>
      runTests(runner, root, {
        setup: libraries[index][1].setup,
        prefix: `${index}-`,
        isAudited: libraries[index][1].isAudited,
        args: ['--maxWorkers=1'],
        node,
      });
    const rounds = repeat(ROUNDS + 1, (round) => {
      const times = [];
      for (const turn of libraries.keys()) {
        const index = (turn + round) % libraries.length;
        times[index] = time(index);
      }
      return times;
    }).slice(1);
    return libraries.map(([name], index) => ({
      name,
      time: median(rounds.map((times) => times[index])),
      ratio: median(rounds.map((times) => times[index] / times[0])),
    }));
  });
}

export function wholeRun(runner) {
  return Object.entries(WORKLOADS).map(([name, workload]) => ({ name, rows: compare(runner, workload) }));
}
