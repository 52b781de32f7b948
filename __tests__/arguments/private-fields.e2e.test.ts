// These run in plain Node, since a runner's transform would rewrite the classes.
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { transformSync as swc } from '@swc/core';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { execute, node, Project, SLOW } from '../support/project';

let project: Project;
beforeEach(() => void (project = new Project()));
afterEach(() => project.remove());

const compare = (declaration: string) => `const { mockFn, verify } = require('mockwright');
  class Money {
    ${declaration}
    constructor(cents) { this.#cents = cents }
    spend() { this.#cents = 2 }
  }
  const pay = mockFn();
  const paid = new Money(1);
  pay(paid);
  paid.spend();
  for (const cents of [1, 2, 3]) {
    try { verify(() => pay(new Money(cents))); console.log('equal'); } catch (error) { console.log(error.name === 'MisuseError' ? error.message : 'differ'); }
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

test.each([
  ['esbuild', (code) => transformSync(code, { target: 'es2020' }).code],
  [
    'TypeScript',
    (code) => ts.transpile(code, { target: ts.ScriptTarget.ES2020, module: ts.ModuleKind.CommonJS }),
  ],
  ['swc', (code) => swc(code, { jsc: { target: 'es2020' }, isModule: false }).code],
])(
  'so does one that %s has compiled to a WeakMap',
  async (_, compile) => expect(await outputOf(compile(compare('#cents')))).toBe('equal\ndiffer\ndiffer\n'),
  SLOW,
);

test(
  'a WeakMap that only caches is no field',
  async () => {
    const code = `const { mockFn, verify } = require('mockwright');
      const __cache = new WeakMap();
      class Id {
        constructor(bytes, text) { this.bytes = bytes; if (text) __cache.set(this, text); }
      }
      const find = mockFn();
      find(new Id([1]));
      verify(() => find(new Id([1], '01')));
      console.log('equal');`;
    expect(await outputOf(code)).toBe('equal\n');
  },
  SLOW,
);

test(
  'fields that the process may not inspect are refused',
  async () => {
    const { output: help } = await execute(node, ['--help'], project.root);
    const flag = help.includes('--permission') ? '--permission' : '--experimental-permission';
    const output = await outputOf(compare('#cents'), flag, '--allow-fs-read=*');
    expect(output.match(/Cannot compare two instances of Money/g)).toHaveLength(3);
  },
  SLOW,
);
