import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { GLOBALS } from '../support/manual';
import { countPassed, failuresOf, Project, SLOW } from '../support/project';
import { has } from '../support/has';

let project: Project;
let folder: string;
beforeEach(() => {
  project = new Project();
  folder = project.path('node_modules/.cache/mockwright-code');
  project.write(
    'a.test.ts',
    `import { test } from '${GLOBALS}'; import { mockFn, when } from 'mockwright';
    test('used', () => { const send = mockFn(); when(send).thenReturn(1); send(); });
    test('unused', () => void when(mockFn()).thenReturn(1));`,
  );
});
afterEach(() => project.remove());

async function expectRightVerdicts(env = {}) {
  const run = await project.run({ env });
  expect(failuresOf(run)).toEqual({ unused: has('Stub never used') });
  expect(countPassed(run)).toBe(1);
}

const engineCache = () =>
  join(
    folder,
    readdirSync(folder).find((name) => name.includes('engine'))!,
  );
/** A stored file is replaced by a new one, never written in place. */
const identity = () => statSync(engineCache()).ino;

test(
  'the code is stored once, and again when the cache is damaged or the build has changed',
  async () => {
    await expectRightVerdicts();
    const first = identity();
    await expectRightVerdicts();
    expect(identity()).toBe(first);

    const changes = {
      'damage of the same length': () =>
        writeFileSync(engineCache(), readFileSync(engineCache()).fill(7, 200)),
      'a cut': () => writeFileSync(engineCache(), readFileSync(engineCache()).subarray(0, 5000)),
      // V8 itself compares only the length of the source.
      'another build of the same length': () => {
        const bundle = project.path('node_modules/mockwright/dist/cjs/engine.bundle.js');
        writeFileSync(bundle, readFileSync(bundle, 'utf8').replace('// src/', '// SRC/'));
      },
    };
    for (const [name, change] of Object.entries(changes)) {
      const before = identity();
      change();
      await expectRightVerdicts();
      expect({ name, isReplaced: identity() !== before }).toEqual({ name, isReplaced: true });
    }
  },
  SLOW,
);

test(
  'old caches are removed, and recent ones of other versions stay',
  async () => {
    mkdirSync(folder, { recursive: true });
    for (const name of ['old', 'recent']) writeFileSync(join(folder, name), '');
    utimesSync(join(folder, 'old'), 0, 0);
    await expectRightVerdicts();
    expect(readdirSync(folder)).toContain('recent');
    expect(readdirSync(folder)).not.toContain('old');
  },
  SLOW,
);

test(
  'tests run where no cache can be written',
  async () => {
    // Files stand where the folders would be, since permissions do not stop root.
    mkdirSync(project.path('node_modules/.cache'));
    writeFileSync(folder, '');
    project.write(`tmp/mockwright-cache-${process.getuid?.()}`, '');
    await expectRightVerdicts({ TMPDIR: project.path('tmp') });
  },
  SLOW,
);

test(
  "a report starts at the user's line with a cache that was made in another folder",
  async () => {
    await expectRightVerdicts();
    const first = project;
    project = new Project();
    for (const part of ['a.test.ts', 'node_modules/.cache'])
      cpSync(first.path(part), project.path(part), { recursive: true });
    first.remove();
    const { unused } = failuresOf(await project.run());
    expect(unused).toContain('declared at a.test.ts');
    expect(unused).not.toContain('mockwright/dist');
  },
  SLOW,
);
