import { chmodSync, linkSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { auditOf, CLI, TESTS, tool, writeAll } from '../support/audit';
import { execute, node, Project, runner, SLOW } from '../support/project';
import { has } from '../support/has';

let project: Project;
beforeEach(() => void (project = new Project()));
afterEach(() => project.remove());
const read = (name) => readFileSync(project.path(name), 'utf8');

// In these files, «this» is what has to go, and ‹this› what has to come.
const before = (text: string) => text.replace(/[«»]|‹.*?›/g, '');
const after = (text: string) => text.replace(/«[^]*?»|[‹›]/g, '').replaceAll('jest.', `${tool}.`);

async function expectFixed(flag: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) writeAll(project, { [name]: before(text) });
  const result = await auditOf(project, [flag]);
  expect(result).toMatchObject({ exitCode: 0, output: has('Removed the stubs of') });
  for (const [name, text] of Object.entries(files)) expect(read(name)).toBe(after(text));
  return result;
}

const SHAPES = `import { any, mock, when } from 'mockwright';
import { mock as extended } from 'mockwright/mock-extended';
import * as mockito from 'mockwright/ts-mockito';
const [load, data] = [jest.fn(), { id: 1 }];
const [repo, drop, old] = [mock<any>({ lenient: true }), extended<any>(), mockito.mock<any>()];
export const kept = [load, data, repo, drop, old, any, when];
beforeEach(() => {
  const api = {
    client: jest.fn()«.mockReturnValue({ send: data.id })»,
  };
«  load.mockReturnValue([data, \`é\${data.id}\`, -1, null, /a/]);
»«  (load as any).mockResolvedValue({
    id: 1,
  });
»«  jest.mocked(api.client)!.mockReturnValueOnce(1);
»  if (api) «load.mockReturnValue(1);»‹{}›
«  api.client?.mockReturnThis();
»«  when(() => repo.get(any(), data.id)).thenReturn(1).thenReturn(2);
»«  drop.get.calledWith(1).mockReturnValue(2);
»«  mockito.when(old.get(1)).thenReturn(1);
»});
test('a', () => {
  const get = jest.fn()
    .mockReturnValueOnce(1)«
    .mockReturnValueOnce(2)»
    .mockName('get');
  get(1);
  expect(get).toHaveBeenCalledWith(1);
});
`;

const NO_SEMICOLONS = `const load = jest.fn()
test('a', () => {
  const list = []
«  load.mockReturnValue(1)
»  ;[1].forEach((n) => list.push(n))
«  ;(load as any).mockReturnValue(2)
»  list.push(2)
  «load.mockReturnValue(3)»;
  [3].forEach((n) => list.push(n))
  expect([list, load]).toContainEqual([1, 2, 3])
})
`;

test(
  '--fix-all removes just the call, or the statement, and leaves a green run with nothing to list',
  async () => {
    const { advice } = await expectFixed('--fix-all', {
      'shapes.test.ts': SHAPES,
      'windows.test.ts': `\uFEFF${SHAPES.replaceAll('\n', '\r\n')}`,
      'bare.test.ts': NO_SEMICOLONS,
    });
    expect(advice).toMatchObject({
      'shapes.test.ts:9': has('Removed only .mockReturnValue(…).'),
      'shapes.test.ts:11': 'Removed the statement.',
    });
    expect(await auditOf(project, ['--check'])).toMatchObject({ exitCode: 0, listed: [] });
  },
  SLOW,
);

/** Each line that has to stay, with a part of the reason. */
const LEFT = {
  'load.mockImplementation(() => 1);': 'more than give a value',
  'load.mockRejectedValue(1);': 'more than give a value',
  'when(() => repo.get(1)).thenThrow(1);': 'more than give a value',
  'when(() => repo.get(2)).thenReturn(1).anyTimes();': 'more than give a value',
  'const stub = when(repo.put); stub.thenReturn(1);': 'more than give a value',
  'given(repo.find).thenReturn(1);': 'more than give a value',
  'load.mockReturnValue(next());': 'literals and names',
  'load.mockReturnValue({ id: count++ });': 'literals and names',
  'load.mockReturnValue(() => 1);': 'literals and names',
  'load.mockReturnValue([...[1]]);': 'literals and names',
  'when(() => repo.get(next())).thenReturn(1);': 'literals and names',
  'when(() => repo.save({ row })).thenReturn(1);': 'captor',
  'when(() => repo.size).thenReturn(1);': 'stubs a property',
  "jest.spyOn(clock, 'now').mockReturnValue(1);": 'real code',
  "jest.spyOn(clock, 'zone', 'get').mockReturnValue('');": 'real code',
  'implemented.mockReturnValue(1);': 'real code',
  'load2.mockReturnValueOnce(1);': 'real code',
  'when(() => spied.run()).thenReturn(1);': 'real code',
  'when(() => withFallback.run()).thenReturn(1);': 'real code',
  'dropIn.run.mockReturnValue(1);': 'real code',
  'count >= 0 ? load.mockReturnValue(1) : next();': 'other code depends',
  'load.mockReturnValue(onlyHere);': 'onlyHere would be left unused',
  '{ const count = 1; load.mockReturnValue(count); }': 'count would be left unused',
  '{ let written; written = 1; load.mockReturnValue(written); }': 'written would be left unused',
  '((parameter) => { load.mockReturnValue(parameter); })(1);': 'parameter would be left unused',
  'load.mockReturnValue(1 as Imported);': 'Imported would be left unused',
  'load.mockReturnValue(sep);': 'sep would be left unused',
  'load.mockReturnValue(1); // Why.': 'a comment',
  'load.mockReturnValue(/* why */ 1);': 'a comment',
  '// Why.\nload.mockReturnValue(1);': 'a comment',
  '// @ts-expect-error\nnext(jest.fn().mockReturnValue(1));': 'a comment',
};

test(
  'it leaves each stub that is not known to be plain, and says why',
  async () => {
    const head = `import { captor, mock, spy, when, when as given } from 'mockwright';
      import { mock as extended } from 'mockwright/mock-extended';
      import { sep, type ParsedPath as Imported } from 'node:path';
      let count = 0;
      const [load, load2, implemented, next, onlyHere] = [jest.fn(), jest.fn(), jest.fn(() => 1), (_?) => count++, 1];
      const [repo, clock, row] = [mock<any>({ lenient: true }), { now: () => 1, get zone() { return ''; } }, captor().capture()];
      const [spied, withFallback] = [spy({ run() {} }, { lenient: true }), mock<any>({ lenient: true, fallback: next })];
      const dropIn = extended<any>({}, { fallbackMockImplementation: next });
      load2.mockImplementation(next)(); const [plain] = [jest.fn()];
      export const kept = [load, load2, implemented, repo, row, spied, withFallback, dropIn, when, plain];
      beforeEach(() => {`;
    // An implementation would lie under every other stub of its mock.
    const lines = Object.keys(LEFT).map((line) => line.replace('load.mockImpl', 'plain.mockImpl'));
    const text = [head, ...lines, `});\ntest('a', () => {});`].join('\n');
    const { advice } = await expectFixed('--fix-all', { 'a.test.ts': text });
    const lineOf = (code) => text.slice(0, text.lastIndexOf(`\n${code}\n`) + code.length).split('\n').length;
    const reasons = Object.values(LEFT).map((reason, index) => [
      `a.test.ts:${lineOf(lines[index])}`,
      has(reason),
    ]);
    expect(advice).toEqual(Object.fromEntries(reasons));
  },
  SLOW,
);

const COUNTS = [
  'expect(send).not.toHaveBeenCalled();',
  'send(1); expect(send).not.toHaveBeenCalledWith(2);',
  'send(); expect(send).toHaveBeenCalledTimes(1); send();',
  'send(); expect(send.mock.calls).toHaveLength(1);',
  'send(); expectOnce(send);',
  'verify(repo.save, never());',
  'repo.save(); verify(repo.save, once());',
  'repo.save(); expect(repo.save).toHaveBeenCalledTimes(1);',
  'repo.save(1); expect(repo).not.toHaveInvocation((r) => r.save(2));',
  'verifyNoInteractions(repo);',
  '\nwhen(repo.save).never();',
];

test(
  'it leaves a stub that serves a test which counts calls',
  async () => {
    const body = (code) => `const [send, repo] = [jest.fn(), mock<any>()]; ${code}`;
    const { advice } = await expectFixed('--fix-all', {
      'helper.ts': `export const expectOnce = (mock) => expect(mock).toHaveBeenCalledTimes(1);`,
      'a.test.ts': `import { mock, never, once, verify, verifyNoInteractions, when } from 'mockwright';
        import { expectOnce } from './helper';
        export const isOpen = jest.fn(); void isOpen;
        ${COUNTS.map((code) => `test('a', () => { isOpen.mockReturnValue(true); ${body(code)} });`).join('\n')}
        describe('a default', () => {
          beforeAll(() => { isOpen.mockReturnValue(1); });
          beforeEach(() => { isOpen.mockReturnValue(2); });
          test('counts nothing', () => {});
          test('counts', () => { ${body(COUNTS[0])} });
        });
        test('only asks for calls', () => {
«          isOpen.mockReturnValue(true);
»          ${body('send(1); repo.save(); expect(send).toHaveBeenCalledWith(1); verify(repo.save); expect(repo.save).toHaveBeenCalled();')}
        });`,
    });
    const left = Object.keys(advice).filter((place) => advice[place].includes('counts calls'));
    const lines = [...COUNTS.keys(), COUNTS.length + 2, COUNTS.length + 3].map(
      (index) => `a.test.ts:${index + 4}`,
    );
    expect(left).toEqual(lines);
  },
  SLOW,
);

test(
  '--fix leaves the bodies of tests, helpers, setup files, links and read-only files',
  async () => {
    writeAll(project, { 'locked.test.ts': DEAD, 'linked.test.ts': DEAD });
    chmodSync(project.path('locked.test.ts'), 0o444);
    linkSync(project.path('linked.test.ts'), project.path('link.txt'));
    const { advice, output } = await expectFixed('--fix', {
      'helper.ts': `export const create = () => jest.fn().mockReturnValue(1);`,
      'a.test.ts': `import { create } from './helper';
        const [load, custom] = [create(), test];
«        load.mockReturnValue(1);
»        test('a', () => { load.mockReturnValue(1); });
        custom('c', () => { load.mockReturnValue(1); void load; });`,
    });
    expect(advice).toEqual({
      'a.test.ts:3': 'Removed the statement.',
      'a.test.ts:4': 'Remove the statement.',
      'a.test.ts:5': 'Remove the statement.',
      'helper.ts:1': has('not in a test file'),
      'locked.test.ts:3': has('read-only'),
      'linked.test.ts:3': has('a link'),
    });
    expect(output).toMatch(/unused in this run:\n {2}helper.ts/);
    for (const name of ['locked.test.ts', 'linked.test.ts']) expect(read(name)).toBe(after(DEAD));
  },
  SLOW,
);

const DEAD = `const load = jest.fn();\nbeforeEach(() => {\n  load.mockReturnValue(1);\n});\ntest('a', () => void load);\n`;

test(
  'nothing is removed after a red run',
  async () => {
    writeAll(project, { 'a.test.ts': DEAD, 'b.test.ts': `test('b', () => expect(1).toBe(2));` });
    const { exitCode, output, advice } = await auditOf(project, ['--fix-all']);
    expect([exitCode, output]).toEqual([1, has('Nothing was removed, since the run failed.')]);
    expect([advice, read('a.test.ts')]).toEqual([{ 'a.test.ts:3': 'Remove the statement.' }, after(DEAD)]);
  },
  SLOW,
);

test(
  'a file that has changed during the run is skipped',
  async () => {
    const edits = `${DEAD}test('b', () => process.getBuiltinModule('fs').appendFileSync('a.test.ts', '// New.'));\n`;
    writeAll(project, { 'a.test.ts': edits });
    const text = read('a.test.ts');
    const { advice } = await auditOf(project, ['--fix-all']);
    expect([advice, read('a.test.ts')]).toEqual([{ 'a.test.ts:3': has('has changed') }, `${text}// New.`]);
  },
  SLOW,
);

/** A test file that runs `code` once its stub is gone. */
const onSecondRun = (code) => `${DEAD}const fs = process.getBuiltinModule('fs');
  if (!fs.readFileSync('a.test.ts', 'utf8').includes('mockReturn' + 'Value')) { ${code} } else test('b', () => {});`;

test.each([
  ['fails', `test('b', () => expect(1).toBe(2));`],
  ['lacks a test', ''],
])(
  'every file is put back if the second run %s',
  async (_, code) => {
    writeAll(project, { 'a.test.ts': onSecondRun(code), 'b.test.ts': DEAD });
    expect(await auditOf(project, ['--fix'])).toMatchObject({ exitCode: 1, output: has('were put back') });
    expect(read('a.test.ts')).toBe(after(onSecondRun(code)));
    expect(read('b.test.ts')).toBe(after(DEAD));
  },
  SLOW,
);

/** Audits with --fix, after `code` has run in the command's own process. */
function fixAfter(code: string) {
  project.configure({ jest: { injectGlobals: true }, vitest: { globals: true } });
  project.write(
    'before.cjs',
    `const fs = require('fs'); ${code}; require('module').syncBuiltinESMExports();`,
  );
  return execute(node, ['-r', './before.cjs', CLI, 'audit', '--fix', '--', ...TESTS], project.root);
}

test(
  'Ctrl-C stops it before its next write',
  async () => {
    writeAll(project, { 'a.test.ts': DEAD, 'b.test.ts': DEAD });
    const { exitCode, output } = await fixAfter(`const { renameSync } = fs;
      fs.renameSync = (from, to) => { renameSync(from, to); console.log('wrote', to); process.kill(process.pid, 'SIGINT'); }`);
    expect(exitCode).toBe(130);
    expect(new Set(output.match(/^wrote .*/gm)).size).toBe(1);
    for (const name of ['a.test.ts', 'b.test.ts']) expect(read(name)).toBe(after(DEAD));
  },
  SLOW,
);

test(
  'a write that runs out of room leaves the old bytes, and fails the command',
  async () => {
    const text = `${DEAD}// ${'x'.repeat(200_000)}\n`;
    writeAll(project, { 'a.test.ts': text });
    project.configure({ jest: { injectGlobals: true }, vitest: { globals: true } });
    const names = readdirSync(project.root);
    // The limit holds for the command alone. Its first write is cut short with no error, as on a full disk.
    const script = `trap '' XFSZ; ulimit -S -f 100; exec "$0" "$1" audit --fix -- sh -c 'ulimit -f unlimited; exec "$@"' sh "$2" "$3" $4`;
    const result = await execute('sh', ['-c', script, node, CLI, ...TESTS], project.root);
    expect(result).toMatchObject({ exitCode: 1, output: has('a.test.ts could not be changed') });
    expect(read('a.test.ts')).toBe(after(text));
    expect(readdirSync(project.root)).toEqual(names);
  },
  SLOW,
);

test(
  'a file that is not UTF-8, or too large, is skipped with the cause',
  async () => {
    const latin1 = Buffer.from(after(`${DEAD}// café\n`), 'latin1');
    writeFileSync(project.path('a.test.ts'), latin1);
    writeAll(project, { 'b.test.ts': `${DEAD}// ${'x'.repeat(5_000_000)}\n` });
    const { output, listed } = await auditOf(project, ['--fix']);
    expect(output).toContain('Skipped a.test.ts: it is not UTF-8.');
    expect(output).toContain('Skipped b.test.ts: it is larger than 5 MB.');
    expect(listed).toEqual([]);
    expect(readFileSync(project.path('a.test.ts'))).toEqual(latin1);
  },
  SLOW,
);

test(
  'a file whose lines a transform has moved is neither listed nor changed',
  async () => {
    const text = after(
      `const load = jest.fn();\nload.mockReturnValueOnce(1);\nload.mockReturnValueOnce(2);\ntest('a', () => void load());\n`,
    );
    project.write('a.test.js', text);
    project.write('shift.cjs', `exports.process = (code) => ({ code: '\\n' + code });`);
    project.configure({ jest: { injectGlobals: true, transform: { '\\.test\\.js$': './shift.cjs' } } });
    if (runner === 'vitest')
      project.write(
        'vitest.config.mjs',
        `export default { plugins: [{ name: 'shift', transform: (code) => ({ code: '\\n' + code, map: null }) }],
          test: { globals: true, setupFiles: ['mockwright/vitest'] } };`,
      );
    const { output } = await execute(node, [CLI, 'audit', '--fix', '--', ...TESTS], project.root);
    expect(output).toContain("Skipped a.test.js: the run's line numbers do not fit it");
    expect(output).not.toMatch(/a\.test\.js:\d/);
    expect(read('a.test.js')).toBe(text);
  },
  SLOW,
);
