import type { Node, ObjectExpression } from '@babel/types';
import { stringIn, Unsafe } from '../syntax/syntax.js';
import type { ConfigFile } from './config-file.js';

export interface TestRunner {
  /** Its package, its command, and its key in package.json. */
  name: 'jest' | 'vitest' | 'mocha';
  /** The names of its config files, also of those that a flag has to name. */
  configFile: RegExp;
  /** The names that it looks for by itself, in its order. */
  usualConfigs: string[];
  /** A launch's arguments without those that do not bear on its config. Nothing if the launch runs no tests. */
  settingsIn(args: string[]): string[] | undefined;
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

const named = (stem: string, endings: string): string[] =>
  endings.split(' ').map((ending) => `${stem}.${ending}`);

/** Flags that only choose how a run is shown, or that would have the runner do something else than answer. */
const DISPLAY_FLAG =
  /^--(?:watch(?:All)?|coverage|runInBand|ci|verbose|silent|passWithNoTests|forceExit|detectOpenHandles|ui|run|updateSnapshot|inspect(?:-brk)?)(?:=.*)?$|^-[iuw]$/;

function settingsIn(args: string[]): string[] | undefined {
  const isOther =
    args.some((arg) => /^--(?:clearCache|init|help|version)$/.test(arg)) ||
    /^(?:init|bench)$/.test(args[0] ?? '');
  return isOther
    ? undefined
    : args.filter(
        (arg, index) => !DISPLAY_FLAG.test(arg) || /^(?:\d|true$|false$)/.test(args[index + 1] ?? ''),
      );
}

export const JEST: TestRunner = {
  name: 'jest',
  configFile: /^jest(?:\.[\w.-]+)?\.config(?:\.[\w-]+)?\.(?:[cm]?[jt]s|json)$/,
  usualConfigs: named('jest.config', 'js ts mjs cjs mts cts json'),
  settingsIn,
  line: "setupFilesAfterEnv: ['mockwright/jest']",
  newConfig: { name: 'jest.config.json', text: '{\n  "setupFilesAfterEnv": ["mockwright/jest"]\n}\n' },
  addEntry: addToJest,
};

export const RUNNERS: TestRunner[] = [
  JEST,
  {
    name: 'vitest',
    configFile:
      /^vitest(?:\.[\w-]+)?\.config(?:\.[\w-]+)?\.[cm]?[jt]s$|^vitest\.(?:workspace|projects)\.(?:[cm]?[jt]s|json)$/,
    usualConfigs: ['vitest.workspace', 'vitest.projects', 'vitest.config', 'vite.config'].flatMap((stem) =>
      named(stem, 'ts mts cts js mjs cjs json'),
    ),
    settingsIn: (args) => settingsIn(/^(?:run|watch|dev)$/.test(args[0] ?? '') ? args.slice(1) : args),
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
    usualConfigs: named('.mocharc', 'cjs js mjs yaml yml jsonc json'),
    settingsIn,
    line: "require: ['mockwright/mocha']",
    newConfig: { name: '.mocharc.json', text: '{\n  "require": ["mockwright/mocha"]\n}\n' },
    addEntry: (file, config) => file.addToList(file.asObject(config), ['require'], 'mockwright/mocha'),
  },
];
