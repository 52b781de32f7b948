import type { Node, ObjectExpression } from '@babel/types';
import { stringIn } from '../syntax/parse.js';
import type { ConfigFile } from './config-file.js';
import { Unsafe } from './project.js';

export interface TestRunner {
  /** Its package, its command, and its key in package.json. */
  name: 'jest' | 'vitest' | 'mocha';
  configFile: RegExp;
  /** The line for a user to add. */
  line: string;
  /** For a project that runs it with no config. */
  newConfig: { name: string; text: string };
  addEntry(file: ConfigFile, config: Node): void;
}

/** The projects that are written out in a list. One that is named by its path has a config file of its own. */
function inlineProjects(file: ConfigFile, list: Node): ObjectExpression[] {
  if (list.type !== 'ArrayExpression') throw new Unsafe('its list of projects is computed');
  return list.elements.flatMap((each) => (each && stringIn(each) === undefined ? [file.asObject(each)] : []));
}

function addToJest(file: ConfigFile, node: Node): void {
  const config = file.asObject(node);
  const projects = file.peek(config, 'projects');
  for (const each of projects ? inlineProjects(file, projects) : [config])
    file.addToList(each, ['setupFilesAfterEnv'], 'mockwright/jest');
}

function addToVitest(file: ConfigFile, node: Node): void {
  const test = node.type === 'ObjectExpression' ? file.peek(node, 'test') : undefined;
  const nested =
    test?.type === 'ObjectExpression'
      ? (file.peek(test, 'projects') ?? file.peek(test, 'workspace'))
      : undefined;
  const list = node.type === 'ArrayExpression' ? node : nested;
  // A project takes the root's setup files only if it extends the root.
  const configs = list && stringIn(list) === undefined ? inlineProjects(file, list) : [file.asObject(node)];
  const extendsRoot = (config: ObjectExpression): boolean => {
    const base = file.peek(config, 'extends');
    return base?.type === 'BooleanLiteral' && base.value;
  };
  for (const config of new Set(configs.map((each) => (extendsRoot(each) ? file.asObject(node) : each))))
    file.addToList(config, ['test', 'setupFiles'], 'mockwright/vitest');
}

export const RUNNERS: TestRunner[] = [
  {
    name: 'jest',
    configFile: /^jest(?:[.-][\w.-]+)?\.config(?:\.[\w-]+)?\.(?:[cm]?[jt]s|json)$/,
    line: "setupFilesAfterEnv: ['mockwright/jest']",
    newConfig: { name: 'jest.config.json', text: '{\n  "setupFilesAfterEnv": ["mockwright/jest"]\n}\n' },
    addEntry: addToJest,
  },
  {
    name: 'vitest',
    configFile:
      /^vitest(?:\.[\w-]+)?\.config(?:\.[\w-]+)?\.[cm]?[jt]s$|^vitest\.(?:workspace|projects)\.(?:[cm]?[jt]s|json)$/,
    line: "test: { setupFiles: ['mockwright/vitest'] }",
    newConfig: {
      name: 'vitest.config.mjs',
      text: "export default {\n  test: { setupFiles: ['mockwright/vitest'] },\n};\n",
    },
    addEntry: addToVitest,
  },
  {
    name: 'mocha',
    configFile: /^\.mocharc\.(?:[cm]?js|jsonc?|ya?ml)$/,
    line: "require: ['mockwright/mocha']",
    newConfig: { name: '.mocharc.json', text: '{\n  "require": ["mockwright/mocha"]\n}\n' },
    addEntry: (file, config) => file.addToList(file.asObject(config), ['require'], 'mockwright/mocha'),
  },
];
