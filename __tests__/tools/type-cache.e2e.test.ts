// After each of many random edits, the type reader must answer as a compiler does that knows no cache.
import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import fc from 'fast-check';
import ts from 'typescript';
import { Project, SLOW } from '../support/project';

let project: Project;
beforeEach(() => void (project = new Project()));
afterEach(() => project.remove());

const TYPES = ['number', 'string', 'boolean'];
const VALUES = ['1', "'a'", 'true'];
const DEFAULTS = { number: 'zero', string: 'string', boolean: 'false' };

/** Each is 0, 1 or 2. No type depends on the first five. */
const HARMLESS = ['comment', 'assertion', 'copies', 'typedBody', 'unrelated'];
const KNOBS = [
  ...HARMLESS,
  ...'result helper global augmented sibling source shadow constant narrowed declared base'.split(' '),
];

const resultOfGet = ({ graph: { root, objects } }) =>
  objects[objects[root.object].members.get?.object]?.calls[0].result;

function filesFor(knob: Record<string, number>) {
  const storeOf = (n) => `interface Store { get(): ${TYPES[n]} }`;
  const shadow = (place) => (knob.shadow === place ? storeOf(2) : '');
  const call = (type) => `mock${type}({ defaults: true })`;
  return {
    'result.ts': `export type Result = ${TYPES[knob.result]};`,
    'helper.ts': `export const helper = () => ${VALUES[knob.helper]};`,
    'global.ts': `export {}; declare global { type Everywhere = ${TYPES[knob.global]} }`,
    'unrelated.ts': `export const unrelated = ${VALUES[knob.unrelated]};`,
    'augments.ts': `export {}; ${knob.augmented ? `declare module './store' { interface Open { get(): ${TYPES[knob.augmented]} } }` : ''}`,
    'sibling.ts': knob.sibling ? `export ${storeOf(knob.sibling)}` : 'export {};',
    'barrel.ts': `export * from './sibling'; export * from './store'; export * from './unrelated';`,
    'base.ts': `export class Base { get() { return ${VALUES[knob.base]}; } }`,
    'store.ts': `import type { Result } from './result'; import { helper } from './helper'; import { unrelated } from './unrelated';
      export interface Store { get(): Result }
      export interface Open extends Pick<{ get(): any }, never> { own: Everywhere }
      export class Inferred { get() { return helper(); } log(): void { console.log(unrelated, ${knob.typedBody}); } }`,
    'a.test.ts': `${'// A comment.\n'.repeat(knob.comment)}
      import { mock } from 'mockwright';
      import type { Store } from '${['./store', './barrel', './store.js'][knob.source]}';
      import { Inferred, type Open } from './store';
      import { Base } from './base';
      declare function test(name: string, body: () => void): void;
      const constant = { get: () => ${VALUES[knob.constant]} };
      class Local extends Base {}
      test('outer', () => {
        ${shadow(1)}
        let repo: { get(): ${TYPES[knob.declared]} };
        test('inner', () => {
          ${shadow(2)}
          ${`const store = ${call('<Store>')}; console.log(store, ${knob.assertion});`.replace(/.+/, '{ $& }\n').repeat(1 + knob.copies)}
          repo = ${call('')};
          const inferred = mock(Inferred, { defaults: true });
          console.log(inferred, ${knob.assertion});
          ${['<Open>', '<Local>', '<typeof constant>', '<{ get(): Everywhere }>'].map(call).join(';\n')}
        });
        test('narrowed', () => {
          let value: number | string | boolean = ${VALUES[knob.narrowed]};
          ${call('<{ get(): typeof value }>')};
          value = 'b';
          ${call('<{ get(): typeof value }>')};
        });
      });`,
  };
}

const OPTIONS = { target: 'es2022', module: 'preserve', strict: true, lib: ['es2022'], types: [] };
const sources = new Map<string, ts.SourceFile | undefined>();

/** Where each mock is made, and the default of its `get()`. */
function truth(files: string[]) {
  const { options } = ts.convertCompilerOptionsFromJson(OPTIONS, project.root);
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => {
    if (!sources.has(name) || !name.includes('node_modules')) sources.set(name, getSourceFile(name, ...rest));
    return sources.get(name);
  };
  const program = ts.createProgram(
    files.map((name) => project.path(name)),
    options,
    host,
  );
  const [checker, source] = [program.getTypeChecker(), program.getSourceFile(project.path('a.test.ts'))!];
  const found: { line: number; column: number; answer: unknown }[] = [];
  (function visit(node: ts.Node) {
    if (ts.isCallExpression(node) && node.expression.getText() === 'mock') {
      const get = checker.getTypeAtLocation(node).getProperty('get');
      const result = get && checker.getTypeOfSymbol(get).getCallSignatures()[0].getReturnType();
      const { line, character } = source.getLineAndCharacterOfPosition(node.getStart());
      found.push({
        line: line + 1,
        column: character + 1,
        answer: result && DEFAULTS[checker.typeToString(result)],
      });
    }
    node.forEachChild(visit);
  })(source);
  return found;
}

test(
  'no edit leaves a stale answer, and one that no type depends on starts no compiler',
  () => {
    project.write('tsconfig.json', JSON.stringify({ compilerOptions: OPTIONS }));
    const { typesAt } = createRequire(project.path('index.js'))(
      './node_modules/mockwright/dist/type-reader/index.cjs',
    );
    const cache = project.path('node_modules/.cache/mockwright');
    const knob = Object.fromEntries(KNOBS.map((name) => [name, 0]));
    const rounds = fc.sample(fc.shuffledSubarray(KNOBS, { minLength: KNOBS.length }), {
      seed: 7,
      numRuns: 4,
    });
    const steps = fc.sample(fc.integer({ min: 1, max: 2 }), { seed: 7, numRuns: 100 });
    let written: unknown;

    for (const name of ['start', ...rounds.flat()]) {
      if (name in knob) knob[name] = (knob[name] + steps.pop()!) % 3;
      const files = filesFor(knob);
      for (const [file, text] of Object.entries(files)) project.write(file, text);
      const run = { key: {}, onWait() {} };
      const expected = truth(Object.keys(files));
      const answers = expected.map(({ line, column }) => {
        const [type] = typesAt(
          { file: project.path('a.test.ts'), line, column },
          { isDeep: false, isForAll: false },
          run,
        );
        return { line, column, answer: resultOfGet(type) };
      });
      expect({ name, answers }).toEqual({ name, answers: expected });

      const times = readdirSync(cache).map((entry) => statSync(`${cache}/${entry}`).mtimeMs);
      if (HARMLESS.includes(name)) expect({ name, times }).toEqual({ name, times: written });
      written = times;
    }
  },
  SLOW,
);

test(
  'an edited file is parsed once, and again after the next edit',
  () => {
    const write = (comment: string, type: string) => {
      project.write('store.ts', `export interface Store { get(): ${type} } // ${comment}`);
      project.write(
        'a.test.ts',
        `import { mock } from 'mockwright'; import type { Store } from './store';\nmock<Store>({ defaults: true }); // ${comment}`,
      );
    };
    project.write('tsconfig.json', JSON.stringify({ compilerOptions: OPTIONS }));
    project.write(
      'read-types.cjs',
      `const { typesAt } = require('./node_modules/mockwright/dist/type-reader/index.cjs');
      const [type] = typesAt({ file: 'a.test.ts', line: 2, column: 1 }, { isDeep: false, isForAll: false }, { key: {}, onWait() {} });
      const hasParsed = Object.keys(require.cache).some((path) => path.endsWith('source.cjs'));
      console.log((${resultOfGet.toString()})(type), hasParsed ? 'parsed' : 'not parsed');`,
    );
    const lookUp = () =>
      execFileSync(process.execPath, ['read-types.cjs'], { cwd: project.root, encoding: 'utf8' }).trim();

    write('first', 'number');
    lookUp();
    write('second', 'number');
    expect([lookUp(), lookUp()]).toEqual(['zero parsed', 'zero not parsed']);
    write('second', 'string');
    expect(lookUp()).toBe('string parsed');
  },
  SLOW,
);
