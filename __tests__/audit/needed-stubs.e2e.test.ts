import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { transformSync } from 'esbuild';
import { readFileSync } from 'node:fs';
import { auditOf, writeAll } from '../support/audit';
import { Project, runner, SLOW, versionOf } from '../support/project';

let project: Project;
beforeEach(() => void (project = new Project()));
afterEach(() => project.remove());

/** Audits the files, and expects just the lines that end in `// DEAD`. */
async function expectMarkedLines(files: Record<string, string>) {
  writeAll(project, files);
  const marked = Object.entries(files).flatMap(([name, text]) =>
    text.split('\n').flatMap((line, index) => (line.endsWith('// DEAD') ? `${name}:${index + 1}` : [])),
  );
  const { exitCode, output, advice } = await auditOf(project, []);
  expect([exitCode, output]).toEqual([0, expect.not.stringContaining('not judged')]);
  expect(Object.keys(advice).sort()).toEqual(marked.sort());
}

test(
  'a stub is needed if its answer holds a mock that a test checks for no calls',
  () =>
    expectMarkedLines({
      'helper.ts': `import { mock, mockFn, when } from 'mockwright';
        export function connect() {
          const [pool, open, send, close] = [jest.fn(), jest.fn(), jest.fn(), jest.fn()];
          pool.mockResolvedValue({ open });
          open.mockReturnValue({ inner: [new Map([['a', send]])] });
          jest.fn().mockReturnValue({ close }); // DEAD
          return send;
        }
        export function connectOurs() {
          const [open, client, theirs] = [mockFn({ lenient: true }), mock<any>(), jest.fn()];
          when(open).thenReturn({ client, theirs });
          jest.fn().mockReturnValue(client);
          return { client, theirs };
        }`,
      'held.test.ts': `import { never, verify } from 'mockwright';
        import { mock } from 'mockwright/mock-extended';
        import { connect, connectOurs } from './helper';
        test('by a value', () => void expect(connect()).not.toHaveBeenCalled());
        test('by our matcher', () => void expect(connect()).toHaveNoInvocations());
        test('ours', () => verify(connectOurs().client.send, never()));
        test('by a function', () => {
          const send = jest.fn();
          const client = { send };
          jest.fn().mockImplementation(() => client);
          jest.fn().mockImplementation(() => ({ send: 1 })); // DEAD
          expect(send).not.toHaveBeenCalled();
        });
        test('of a drop-in entry', () => {
          const [pool, client] = [mock<any>(), mock<any>()];
          pool.open.mockReturnValue(client);
          pool.size.mockReturnValue(1); // DEAD
          expect(client.send).not.toHaveBeenCalled();
        });`,
    }),
  SLOW,
);

test(
  'a stub is needed if a verification reads it, or the code takes the start of its chain',
  () =>
    expectMarkedLines({
      'read.test.ts': `import { argThat, mock, verify, when } from 'mockwright';
        test('reads', () => {
          const [user, repo] = [mock<any>({ lenient: true }), mock<any>({ lenient: true })];
          when(() => user.id).thenReturn(7);
          when(() => user.role()).thenReturn('admin');
          when(() => user.age).thenReturn(7); // DEAD
          when(() => repo.table().first()).thenReturn(1);
          repo.load(7, user);
          repo.table();
          verify(() => repo.load(user.id, argThat((given: any) => given.role() === 'admin')));
        });`,
    }),
  SLOW,
);

test(
  'our matcher spares only the mocks that it checks for no calls',
  () =>
    expectMarkedLines({
      'matcher.test.ts': `test('looks', () => {
          const repo = { save: jest.fn(), load: jest.fn(), drop: jest.fn() };
          repo.load.mockReturnValue(1); // DEAD
          repo.drop.mockReturnValue(1);
          repo.save(1);
          expect(repo).toHaveInvocation((r) => r.save(1));
          expect(repo).not.toHaveInvocation('drop');
          repo.drop.mockReturnValue(2); // DEAD
        });`,
    }),
  SLOW,
);

(runner === 'vitest' && parseInt(versionOf('vitest'), 10) >= 5 ? test : test.skip)(
  'it sees each answer of vi.when, and removes the dead ones',
  async () => {
    const file = `test('when', () => {
          const [get, other] = [vi.fn(), vi.fn()];
          vi.when(get)
            .calledWith(1).thenReturn('one')
            .calledWith(2).thenResolve('two'); // DEAD
          vi.when(other).calledWith(1).thenReturn(1); // DEAD
          expect(vi.when(vi.fn()).calledWith(1).thenReturn(1)).not.toHaveBeenExhausted();
          expect(get(1)).toBe('one');
        });`;
    await expectMarkedLines({ 'when.test.ts': file });
    const plain = `test('when', () => {
          const get = vi.fn();
          vi.when(get)
            .calledWith(1).thenReturn('one')
            .calledWith(2).thenResolve('two');
          vi.when(vi.fn()).calledWith(3).thenReturn(1);
          expect(get(1)).toBe('one');
        });`;
    project.write('when.test.ts', plain);
    await auditOf(project, ['--fix-all']);
    expect(readFileSync(project.path('when.test.ts'), 'utf8')).toBe(
      plain.replace(".thenResolve('two')", '').replace(/.*calledWith\(3.*\n/, ''),
    );
    expect(await auditOf(project, ['--check'])).toMatchObject({ exitCode: 0 });
  },
  SLOW,
);

test.each(['inline', 'external'] as const)(
  'a compiled test is named by its source, and left alone, with an %s map',
  async (sourcemap) => {
    const dead = '  load.mockReturnValue(1);\n';
    const source = `interface Unused {\n  a: 1;\n}\n\ntest('a', () => {\n  const load = jest.fn();\n${dead}});\n`;
    writeAll(project, { 'src/a.ts': source });
    const written = readFileSync(project.path('src/a.ts'), 'utf8');
    const { code, map } = transformSync(written, { loader: 'ts', sourcemap, sourcefile: '../src/a.ts' });
    project.write('out/a.test.js', map ? `${code}//# sourceMappingURL=a.js.map\n` : code);
    project.write('out/a.js.map', map);
    const { advice } = await auditOf(project, ['--fix-all'], [], { jest: { transform: {} } });
    expect(advice).toEqual({ 'src/a.ts:7': expect.stringContaining('not in a test file') });
    expect(readFileSync(project.path('src/a.ts'), 'utf8')).toBe(written);
  },
  SLOW,
);
