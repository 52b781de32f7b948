// What the type reader adds to a run, against one `tsc --noEmit` of the same project.
import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import { inProject, median, repeat, runTests, TSCONFIG } from './runners.js';

const ROUNDS = 3;

const services = (file) =>
  repeat(
    5,
    (n) => `export interface S${n} { find(id: Id): Promise<Row & { n${file}: number }>; bytes(): Buffer[] }`,
  );

/** It notes when it is loaded and when its first mock is ready. Its type is read in between. */
const testFile = (from, types, use) => `
import { appendFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { mock } from 'mockwright';
import type { ${types.join(', ')} } from './${from}';
const start = performance.now();
${types
  .map(
    (type, index) => `test('${type}', async () => {
  const it = mock<${type}>({ defaults: 'deep' });
  ${index === 0 ? 'appendFileSync(process.env.BENCH_FIGURES!, `${performance.now() - start}\\n`);' : ''}
  expect(${use}).toBe('');
});`,
  )
  .join('\n')}`;

const MANY_FILES = {
  'tsconfig.json': TSCONFIG,
  'row.ts': 'export type Id = number; export interface Row { id: Id; owner: { name: string }; at: Date }',
  ...Object.fromEntries(
    repeat(40, (file) => [
      [`services${file}.ts`, `import type { Id, Row } from './row';\n${services(file).join('\n')}`],
      [
        `f${file}.test.ts`,
        testFile(
          `services${file}`,
          repeat(5, (n) => `S${n}`),
          '(await it.find(1)).owner.name',
        ),
      ],
    ]).flat(),
  ),
};

/** In the manner of a generated database client: 300 related models, with 17 generic methods each. */
const LARGE_TYPE = {
  'tsconfig.json': TSCONFIG,
  'client.ts': [
    `interface Table<M> { ${repeat(17, (n) => `op${n}<A extends { where?: Partial<M> }>(args?: A): Promise<M>;`).join(' ')} }`,
    ...repeat(
      300,
      (n) =>
        `interface M${n} { name: string; next: M${(n + 1) % 300}; ${repeat(20, (f) => `f${f}: number;`).join(' ')} }`,
    ),
    `export interface Client { ${repeat(300, (n) => `m${n}: Table<M${n}>;`).join(' ')} }`,
  ].join('\n'),
  'client.test.ts': testFile('client', ['Client'], '(await it.m7.op3()).name'),
};

/** The test walks the same client by computed names, so nothing can be read ahead. */
const LONG_PATH = {
  ...LARGE_TYPE,
  'client.test.ts': `import { appendFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { mock } from 'mockwright';
import type { Client } from './client';
test('walks', async () => {
  const start = performance.now();
  const client: any = mock<Client>({ defaults: 'deep' });
  expect((await client['m' + 250]['op' + 9]())['next']['name']).toBe('');
  appendFileSync(process.env.BENCH_FIGURES!, String(performance.now() - start));
});`,
};

function timerFor(runner, root) {
  const figures = join(root, 'node_modules/.figures');
  const env = { BENCH_FIGURES: figures };
  return {
    run(...args) {
      writeFileSync(figures, '');
      return runTests(runner, root, { env, args });
    },
    waits: () => readFileSync(figures, 'utf8').trim().split('\n').map(Number),
    forget: () => rmSync(join(root, 'node_modules/.cache'), { recursive: true, force: true }),
    tsc() {
      const start = performance.now();
      execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noEmit'], { cwd: root });
      return performance.now() - start;
    },
  };
}

/** The median time by which a run after `change` is longer than the warm one that follows it. */
function extra({ run }, change, ...args) {
  return median(repeat(ROUNDS, () => (change(), run(...args) - run(...args))));
}

/** A whole run after an edit that no mocked type depends on, against a warm one. */
function afterEdit({ run }, root, file) {
  const rounds = repeat(ROUNDS, () => {
    const against = run();
    appendFileSync(join(root, file), `\nconsole.assert(${against});`);
    return { against, time: run() };
  });
  return rounds.toSorted((a, b) => a.time / a.against - b.time / b.against)[ROUNDS >> 1];
}

/** The median time from the loading of a file to its first mock, over further runs with nothing changed. */
const warmWait = ({ run, waits }) => median(repeat(ROUNDS, () => (run(), waits())).flat());

/** The runner's own time from the loading of a file to its first test. */
function waitWithoutDefaults(runner) {
  const plain = testFile('row', ['Row'], "''").replace("{ defaults: 'deep' }", '');
  return inProject(Object.fromEntries(repeat(11, (file) => [`f${file}.test.ts`, plain])), (root) => {
    const timer = timerFor(runner, root);
    timer.run();
    return median(timer.waits());
  });
}

export function defaults(runner) {
  const plainWait = waitWithoutDefaults(runner);
  const measure = (files, rows) =>
    inProject(files, (root) => {
      const timer = timerFor(runner, root);
      timer.run();
      return rows(timer, median(repeat(ROUNDS, timer.tsc)), root);
    });
  return {
    ...measure(MANY_FILES, (timer, against, root) => ({
      '40 files, no cache': { against, time: extra(timer, timer.forget) },
      '40 files, after an edit to a type': {
        against,
        time: extra(timer, () => appendFileSync(join(root, 'row.ts'), '\nexport interface Row { at: Date }')),
      },
      '40 files, after an edit to a test': afterEdit(timer, root, 'f0.test.ts'),
      '40 files, after an edit to other code': afterEdit(timer, root, 'row.ts'),
      'A warm file, until its first mock': { time: warmWait(timer) - plainWait },
      'One of the files, no cache': { against, time: extra(timer, timer.forget, 'f0.test') },
    })),
    ...measure(LARGE_TYPE, (timer, against) => ({
      'A large type, no cache': { against, time: extra(timer, timer.forget) },
      'A large type, warm': { time: warmWait(timer) - plainWait },
    })),
    ...measure(LONG_PATH, (timer) => ({
      'A path that no text shows, no cache: time in the test': {
        time: median(repeat(ROUNDS, () => (timer.forget(), timer.run(), timer.waits()[0]))),
      },
    })),
  };
}
