import { readdirSync, readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { Project, runner, SLOW } from '../support/project';

let project: Project;
beforeEach(() => void (project = new Project('types')));
afterEach(() => project.remove());

function withExpect(prelude: string) {
  project.write('matchers.ts', prelude + readFileSync(project.path('matchers.ts'), 'utf8'));
}

const TYPINGS = {
  jest: [
    ['@types/jest', 'commonjs', '', ['jest', 'mockwright/jest']],
    ['@types/jest', 'module', '', ['jest', 'mockwright/jest']],
    ['@jest/globals', 'commonjs', `import { expect } from '@jest/globals';`, ['mockwright/jest']],
    ['@jest/globals', 'module', `import { expect } from '@jest/globals'; import 'mockwright/jest';`, []],
  ],
  vitest: [
    ['Vitest', 'module', `import { expect } from 'vitest';`, ['mockwright/vitest']],
    ["Vitest's globals", 'module', '', ['vitest/globals', 'mockwright/vitest']],
  ],
}[runner] as [string, string, string, string[]][];

test.each(TYPINGS)(
  'with %s in a %s package, right uses compile and wrong ones do not',
  async (_typing, type, prelude, types) => {
    project.write('package.json', JSON.stringify({ type }));
    withExpect(prelude);
    expect(await project.compile(['api.ts', 'common-types.ts', 'matchers.ts'], { types })).toEqual({
      exitCode: 0,
      output: '',
    });
  },
  SLOW,
);

test(
  'the matchers have no types without the setup entry',
  async () => {
    withExpect(`import { expect } from '${runner === 'jest' ? '@jest/globals' : 'vitest'}';`);
    const { output } = await project.compile(['matchers.ts'], {
      module: 'esnext',
      moduleResolution: 'bundler',
      types: [],
    });
    expect(output).toContain("Property 'toHaveInvocation' does not exist");
  },
  SLOW,
);

test(
  "the main entry's own declarations compile, with no other types installed",
  async () => {
    const options = { skipLibCheck: false, lib: ['es2022'], types: [] };
    expect(await project.compile(['api.ts'], options)).toEqual({ exitCode: 0, output: '' });
  },
  SLOW,
);

test(
  'the work of type-checking a mock does not grow with a type the size of a Prisma client',
  async () => {
    const [, type, prelude, types] = TYPINGS[0];
    project.write('package.json', JSON.stringify({ type }));
    async function instantiations(models: number) {
      const indexes = [...Array(models).keys()];
      project.write(
        'client.ts',
        `${prelude} import { any, mock, when } from 'mockwright';
        type Where<M> = { [K in keyof M]?: M[K] extends object ? Where<M[K]> : M[K] } & { OR?: Where<M>[] };
        interface Delegate<M> { find<S extends keyof M>(query: { where: Where<M>; select?: S[] }): Promise<Pick<M, S>[]> }
        ${indexes.map((n) => `interface M${n} { id: number; next: M${(n + 1) % models} }`).join('\n')}
        interface Client { ${indexes.map((n) => `m${n}: Delegate<M${n}>;`).join('\n')} }
        const client = mock<Client>();
        when(() => client.m1.find({ where: { id: any(Number) } })).thenResolve([]);
        expect(client).toHaveInvocation((c) => c.m1.find({ where: { next: { id: 1 } } }));`,
      );
      const { exitCode, output } = await project.compile(['client.ts'], { types }, '--diagnostics');
      expect(exitCode).toBe(0);
      return Number(/Instantiations:\s*(\d+)/.exec(output)![1]);
    }
    const [small, large] = [await instantiations(5), await instantiations(505)];
    expect((large - small) / 500).toBeLessThan(20);
  },
  SLOW,
);

test(
  'every example in a doc comment compiles',
  async () => {
    const folder = 'node_modules/mockwright/dist/esm/types';
    const files: string[] = [];
    for (const name of readdirSync(project.path(folder), { recursive: true, encoding: 'utf8' })) {
      if (!name.endsWith('.d.ts')) continue;
      const entry = ['mockwright', ...(/ts-mockito|mock-extended/.exec(name) ?? [])].join('/');
      const names = Object.keys(await import(entry)).filter(
        (each) => /^[a-z]\w+$/.test(each) && each !== 'default',
      );
      for (const [, example] of readFileSync(project.path(folder, name), 'utf8').matchAll(
        /@example([^]*?)\*\//g,
      )) {
        const head = `import { afterEach, expect } from '${runner === 'jest' ? '@jest/globals' : 'vitest'}'; import { ${names} } from '${entry}';`;
        project.write(`${files.length}.mts`, `${head}\n${example.replace(/^\s*\*/gm, '')}`);
        files.push(`${files.length}.mts`);
      }
    }
    expect(files.length).toBeGreaterThan(45);
    const options = { types: [`mockwright/${runner}`], skipLibCheck: true };
    expect(await project.compile(['examples.d.ts', ...files], options)).toEqual({ exitCode: 0, output: '' });
  },
  SLOW,
);
