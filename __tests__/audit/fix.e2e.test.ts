import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { auditOf, tool, writeAll } from '../support/audit';
import { Project, SLOW } from '../support/project';

const has = (text) => expect.stringContaining(text);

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
  expect([result.exitCode, result.output]).toEqual([0, has('Removed the stubs of')]);
  for (const [name, text] of Object.entries(files)) expect(read(name)).toBe(after(text));
  return result;
}

const SHAPES = `import { any, mock, when } from 'mockwright';
import { mock as extended } from 'mockwright/mock-extended';
import * as mockito from 'mockwright/ts-mockito';
const [load, data, clock] = [jest.fn(), { id: 1 }, { now: () => 1 }];
const [repo, drop, old] = [mock<any>({ lenient: true }), extended<any>(), mockito.mock<any>()];
beforeEach(() => {
  const api = {
    client: jest.fn()«.mockReturnValue({ send: jest.fn().mockResolvedValue(data.id) })»,
  };
«  load.mockReturnValue([data, \`\${data.id}\`, new Error('x'), Promise.resolve(1)]);
»«  (load as any).mockImplementation(() => {
    throw new Error('é');
  });
»  «jest.mocked(api.client)!.mockReturnValueOnce(1); »// Stays.
  jest.spyOn(clock, 'now')«.mockReturnValue(2)»;
  if (data) «load.mockReturnValue(1);»‹{}›
«  api.client?.mockReturnThis();
»«  when(() => repo.get(any(), data.id)).thenReturn(1).thenReturn(2);
»«  drop.get.calledWith(1).mockReturnValue(2);
»«  mockito.when(old.get(1)).thenReturn(1);
»});
test('a', () => {
  const get = jest.fn()
    .mockReturnValueOnce(1)«
    .mockReturnValueOnce(2)» // First.
«    .mockReturnValueOnce(3)
»    .mockName('get');
  expect(get()).toBe(1);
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
  expect(list).toEqual([1, 2, 3])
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
      'shapes.test.ts:8': has('Removed only .mockReturnValue(…).'),
      'shapes.test.ts:10': 'Removed the statement.',
    });
    expect(await auditOf(project, ['--check'])).toMatchObject({ exitCode: 0, listed: [] });
  },
  SLOW,
);

test(
  '--fix leaves the bodies of tests, and whatever it cannot remove safely',
  async () => {
    const { advice } = await expectFixed('--fix', {
      'a.test.ts': `import { mock, when, when as given } from 'mockwright';
        let [load, count] = [jest.fn(), 0];
        const next = () => count++;
        beforeEach(() => {
          load.mockReturnValue(next());
          load.mockReturnValue({ id: count++ });
          when(() => mock<any>({ lenient: true }).get(next())).thenReturn(1);
          const stub = when(mock<any>({ lenient: true }).get).thenReturn(1);
          // @ts-expect-error
          load.mockReturnValue(1);
          (next(), load)«.mockReturnValue(1)»;
          count > 0 ? load«.mockReturnValue(1)» : load.mockReturnValue(2);
          «load.mockReturnValue(1); »jest.spyOn(console, 'info').mockName('info');
        });
        const custom = test;
        test('a', () => { load.mockReturnValue(1); });
        test.each([1])('b', () => [1].forEach(() => load.mockReturnValue(1)));
        custom('c', () => { load.mockReturnValue(1); });
        when(mock<any>().get)
          .thenReturn(1); // mockwright: keep
        given(mock<any>().get).thenReturn(1);`,
    });
    const effect = has('by hand: an argument may have a side effect');
    expect(advice).toMatchObject({
      'a.test.ts:5': effect,
      'a.test.ts:6': effect,
      'a.test.ts:7': effect,
      'a.test.ts:8': has('by hand'),
      'a.test.ts:10': has('@ts-expect-error'),
      'a.test.ts:16': 'Remove the statement.',
      'a.test.ts:19': has('by hand'),
      'a.test.ts:21': has('by hand'),
    });
  },
  SLOW,
);

const DEAD = `const load = jest.fn();\nbeforeEach(() => {\n  load.mockReturnValue(1);\n});\ntest('a', () => {});\n`;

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

test(
  "a helper's line stays after a run of some files",
  async () => {
    const helper = `export const create = () => jest.fn()«.mockReturnValue(1)»;`;
    const unused = `import { create } from './helper'; test('a', () => void create());`;
    writeAll(project, { 'helper.ts': before(helper), 'first.test.ts': unused, 'second.test.ts': unused });
    const { advice } = await auditOf(project, ['--fix'], ['first']);
    expect(advice).toEqual({ 'helper.ts:1': has('a test file that did not run may need it') });
    await expectFixed('--fix', { 'helper.ts': helper });
  },
  SLOW,
);

test(
  'under noUnusedLocals, the last read of a variable stays',
  async () => {
    project.write('tsconfig.json', '{ "compilerOptions": { "noUnusedLocals": true } }');
    const { advice } = await expectFixed('--fix', {
      'a.test.ts': `const [load, once, twice] = [jest.fn(), 1, 2];
        load.mockReturnValue(once);
«        load.mockReturnValue(twice);
»        test('a', () => expect([load, twice]).toHaveLength(2));`,
    });
    expect(advice['a.test.ts:2']).toContain('once would be left unused');
  },
  SLOW,
);
