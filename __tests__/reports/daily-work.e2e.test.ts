import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { tool } from '../support/audit';
import { has } from '../support/has';
import { failuresOf, Project, SLOW } from '../support/project';

let project: Project;
beforeEach(() => void (project = new Project()));
afterEach(() => project.remove());

function run(files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) project.write(name, text);
  return project.run({ jest: { injectGlobals: true }, vitest: { globals: true } });
}

test(
  'the note lies above a dump of the DOM',
  async () => {
    const { tests } = await run({
      'a.test.ts': `import { mockFn, when } from 'mockwright';
        test('dump', () => {
          const load = mockFn();
          when(() => load(1)).thenReturn(1);
          load(2);
          throw new Error('Unable to find it.\\n\\nIgnored nodes: comments\\n' + '<div />\\n'.repeat(200));
        });`,
    });
    expect(tests.dump.message).toMatch(/Unable to find it.\n\nThe mocks noticed this[^]*\n\nIgnored nodes/);
  },
  SLOW,
);

test(
  "a drop-in test that relies on an earlier test's call is told so",
  async () => {
    const result = await run({
      'a.test.ts': `import { instance, mock, verify } from 'mockwright/ts-mockito';
        import * as extended from 'mockwright/mock-extended';
        const [a, b] = [mock(class { send() {} }), extended.mock<any>()];
        test('first', () => { instance(a).send(1); b.send(1); });
        test('ts-mockito', () => verify(a.send(1)).once());
        test('mock-extended', () => expect(b.send).toHaveBeenCalled());
        test('never made', () => verify(a.send(2)).once());`,
    });
    const hint = expect.stringMatching(/An earlier test made this call[^]*in the test "first"/);
    expect(failuresOf(result)).toEqual({
      'ts-mockito': hint,
      'mock-extended': hint,
      'never made': expect.not.stringContaining('earlier test'),
    });
  },
  SLOW,
);

test(
  'a deep module takes its type from its path, and an import that fails is named',
  async () => {
    const result = await run({
      'tsconfig.json': JSON.stringify({ compilerOptions: { module: 'esnext', moduleResolution: 'bundler' } }),
      'api.ts': `import type { Row } from 'unbuilt';\nexport const list = (): string[] => ['real'];\nexport declare function first(): Row;`,
      'a.test.ts': `import { mock } from 'mockwright';
        import type { Client } from '@shop/missing';
        import { first, list } from './api';
        ${tool}.mock('./api', () => mockModule({ defaults: 'deep' }));
        test('typed', () => expect(list()).toEqual([]));
        test('a result', () => void first());
        test('a mock', () => void mock<Client>({ defaults: 'deep' }));`,
    });
    expect(failuresOf(result)).toEqual({
      'a result': has("the import of 'unbuilt' in api.ts does not resolve"),
      'a mock': has("the import of '@shop/missing' in a.test.ts does not resolve"),
    });
  },
  SLOW,
);
