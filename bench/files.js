// What a test file pays once, beside the same file on the runner's own mocks or on a peer.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extraPackage, inProject, median, repeat, runTests, TSCONFIG } from './runners.js';

const FILES = 11;

/** The first setup file. It notes the time of the whole file, unless the test has timed a part of it. */
const TIMER = `import { appendFileSync } from 'node:fs';
import { afterAll } from '@jest/globals';
const start = performance.now();
let part;
globalThis.timed = (work) => {
  const before = performance.now();
  try { work(); } catch (error) { String(error.stack); }
  part = performance.now() - before;
};
afterAll(() => appendFileSync(process.env.BENCH_FIGURES, \`\${part ?? performance.now() - start}\\n\`));`;

const SOURCES = {
  'tsconfig.json': TSCONFIG,
  'timer.ts': TIMER,
  'db.ts': `export interface Db { users: { find(id: number): Promise<{ name: string }> } }
    export const nameOf = async (db: Db) => (await db.users.find(1)).name;`,
  'upload.ts': `import { S3Client } from '@aws-sdk/client-s3';
    export const connect = () => new S3Client({ region: 'eu-north-1' });`,
};

function casesFor(runner) {
  const tools = runner === 'jest' ? 'jest' : 'vi';
  const file = (top, body, tests = 1) =>
    [
      `import { expect, ${tools}, test } from '${runner === 'jest' ? '@jest/globals' : 'vitest'}';`,
      top,
      ...repeat(tests, (index) => `test('${index}', async () => {\n${body}\n});`),
    ].join('\n');
  const ours = "import { mock, spy, when } from 'mockwright';";
  const db = "import { nameOf, type Db } from './db';";
  const api = `const api = { ${repeat(200, (id) => `m${id}: () => ${id}`).join(', ')} };`;
  const usesDb = "expect(await nameOf(db)).toBe('Ada');";
  const deep = (tests) => [
    file(
      `${ours}\n${db}`,
      `const db = mock<Db>({ defaults: 'deep' });\nwhen(db.users.find).thenResolve({ name: 'Ada' });\n${usesDb}`,
      tests,
    ),
    file(
      `import { mockDeep } from '${runner}-mock-extended';\n${db}`,
      `const db = mockDeep<Db>();\ndb.users.find.mockResolvedValue({ name: 'Ada' });\n${usesDb}`,
      tests,
    ),
  ];
  // swc hoists `jest.mock` only where `jest` is the global.
  const mocked = (factory) =>
    file(
      `import { connect } from './upload';\n${tools}.mock('@aws-sdk/client-s3'${factory});`,
      'expect(connect()).toBeDefined();',
    ).replace(' jest,', '');
  return {
    "A file's first failure": [
      file(
        ours,
        "const repo = mock<any>();\nrepo.save({ id: 1 });\ntimed(() => expect(repo).toHaveInvocation('save', [{ id: 2 }]));",
      ),
      file(
        '',
        `const save = ${tools}.fn();\nsave({ id: 1 });\ntimed(() => expect(save).toHaveBeenCalledWith({ id: 2 }));`,
      ),
    ],
    '`spy(globalThis)`, against `spyOn` of one global': [
      file(ours, 'timed(() => spy(globalThis));'),
      file('', `timed(() => ${tools}.spyOn(globalThis, 'queueMicrotask'));`),
    ],
    'A file of 50 tests that each spy on 200 methods, against `spyOn` of one': [
      file(`${ours}\n${api}`, 'expect(spy(api).m1()).toBe(1);', 50),
      file(
        api,
        `const watched = ${tools}.spyOn(api, 'm1');\nexpect(api.m1()).toBe(1);\nwatched.mockRestore();`,
        50,
      ),
    ],
    'A file of 5 tests with a deep mock, against `mockDeep`': deep(5),
    'A file of 50 tests with a deep mock': deep(50),
    'A file that mocks @aws-sdk/client-s3, against the automock': [
      mocked(', () => mockModule()'),
      mocked(''),
    ],
  };
}

export function files(runner) {
  const cases = Object.entries(casesFor(runner));
  const tests = cases.flatMap(([, texts], row) =>
    texts.flatMap((text, side) => repeat(FILES, (index) => [`${row}${side}-${index}.test.ts`, text])),
  );
  return inProject({ ...SOURCES, ...Object.fromEntries(tests) }, (root) => {
    mkdirSync(join(root, 'node_modules/@aws-sdk'), { recursive: true });
    symlinkSync(extraPackage('@aws-sdk/client-s3'), join(root, 'node_modules/@aws-sdk/client-s3'));
    const figures = join(root, 'node_modules/.figures');
    function time(row, side) {
      const setup = [join(root, 'timer.ts'), ...(side === 0 ? [`mockwright/${runner}`] : [])];
      // The first run fills the caches.
      repeat(2, () => {
        writeFileSync(figures, '');
        runTests(runner, root, {
          setup,
          prefix: `${row}${side}-`,
          args: ['--maxWorkers=1'],
          env: { BENCH_FIGURES: figures },
        });
      });
      return median(readFileSync(figures, 'utf8').trim().split('\n').map(Number));
    }
    return cases.map(([name], row) => ({ name, ours: time(row, 0), theirs: time(row, 1) }));
  });
}
