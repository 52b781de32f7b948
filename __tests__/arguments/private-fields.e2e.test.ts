// These run in plain Node, since a runner's transform would rewrite the classes.
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { transformSync } from 'esbuild';
import { execute, node, Project, SLOW } from '../support/project';

let project: Project;
beforeEach(() => void (project = new Project()));
afterEach(() => project.remove());

const compare = (declaration: string) => `const { mockFn, verify } = require('mockwright');
  class Money {
    ${declaration}
    constructor(cents) { this.#cents = cents }
  }
  const pay = mockFn();
  pay(new Money(1));
  for (const cents of [1, 2, 3]) {
    try { verify(() => pay(new Money(cents))); console.log('equal'); } catch { console.log('differ'); }
  }`;

async function outputOf(code: string, ...flags: string[]) {
  project.write('run.cjs', code);
  return (await execute(node, [...flags, 'run.cjs'], project.root)).output;
}

test.each(['#cents // in cents', '#cents /* = */', 'static a; #cents'])(
  'a private field counts when it is declared as `%s`',
  async (declaration) => expect(await outputOf(compare(declaration))).toBe('equal\ndiffer\ndiffer\n'),
  SLOW,
);

const WARNING = /The private fields of Money cannot be read: .*/g;

test(
  'fields that are compiled to WeakMaps get one warning, which names the class',
  async () => {
    const { code } = transformSync(compare('#cents'), { target: 'es2020' });
    expect((await outputOf(code)).match(WARNING)).toEqual([expect.stringContaining('WeakMaps')]);
  },
  SLOW,
);

test(
  'so do fields that the process may not inspect',
  async () => {
    const { output: help } = await execute(node, ['--help'], project.root);
    const flag = help.includes('--permission') ? '--permission' : '--experimental-permission';
    const output = await outputOf(compare('#cents'), flag, '--allow-fs-read=*');
    expect(output.match(WARNING)).toEqual([expect.stringContaining('inspector')]);
  },
  SLOW,
);
