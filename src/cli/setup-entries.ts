import { posix } from 'node:path';
import { ParseError } from '../syntax/parse.js';
import { ConfigFile } from './config-file.js';
import { insertion, lineBreakOf } from './edits.js';
import { findConfigs } from './find-configs.js';
import { type Project, Unsafe } from './project.js';
import { RUNNERS, type TestRunner } from './runners.js';
import { addToYamlList } from './yaml-config.js';

/** A folder whose tests get a runner's entry. */
export interface SetUp {
  folder: string;
  runner: TestRunner['name'];
}

const VITEST_TYPES = '/// <reference types="vitest/config" />';

function withEntry(path: string, text: string, runner: TestRunner): string {
  if (/\.ya?ml$/.test(path)) return addToYamlList(text, 'require', 'mockwright/mocha');
  const file = new ConfigFile(path, text);
  const root = file.root();
  runner.addEntry(
    file,
    posix.basename(path) === 'package.json' ? file.valueIn(file.asObject(root), runner.name)! : root,
  );
  // The type of Vite's own config has no `test`.
  if (
    file.edits.length > 0 &&
    /(?:^|\/)vite\.config\.[cm]?ts$/.test(path) &&
    !/['"]vitest(?:\/config)?['"]/.test(text)
  )
    file.edits.push(insertion(text.startsWith('\uFEFF') ? 1 : 0, VITEST_TYPES + lineBreakOf(text)));
  return file.result();
}

function addEntry(project: Project, path: string, runner: TestRunner): void {
  const entry = `mockwright/${runner.name}`;
  const text = project.read(path);
  try {
    project.change(path, withEntry(path, text, runner), `lists ${entry}`);
  } catch (error) {
    // The user has followed the advice of an earlier run.
    if (!((error instanceof Unsafe || error instanceof ParseError) && text.includes(entry))) throw error;
  }
}

export function addSetupEntries(project: Project): SetUp[] {
  const done = RUNNERS.flatMap((runner) => {
    const { existing, missing } = findConfigs(project, runner);
    const advice = (): string[] => [`Add: ${runner.line}`];
    for (const path of existing) project.attempt(path, advice, () => addEntry(project, path, runner));
    for (const path of missing) {
      if (hasIgnoredConfig(project, path, runner))
        project.leave(posix.dirname(path), `its ${runner.name} config is an ignored file`, ...advice());
      else project.change(path, runner.newConfig.text, `new, lists mockwright/${runner.name}`);
    }
    return [...existing, ...missing].map((path) => ({ folder: posix.dirname(path), runner: runner.name }));
  });
  if (done.length === 0 && project.leftOver.size === 0)
    project.leave(
      'package.json',
      'no test runner was found here',
      ...RUNNERS.map(({ name, line }) => `For ${name}, add to its config: ${line}`),
    );
  return done;
}

function hasIgnoredConfig(project: Project, path: string, runner: TestRunner): boolean {
  return project.namesIn(posix.dirname(path)).some((name) => runner.configFile.test(name));
}
