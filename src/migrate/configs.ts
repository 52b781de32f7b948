// Which config files may give a project the entry, and what they look like with it.
import { dirname, posix } from 'node:path';
import { orNothing } from '../core/base/values.js';
import { Unsafe } from '../syntax/syntax.js';
import type { Launch } from './commands.js';
import { ConfigFile } from './config-file.js';
import { insertion, lineBreakOf } from '../syntax/edits.js';
import { flagIn } from './flags.js';
import type { Project } from './project.js';
import type { ResolvedProject } from './resolve.js';
import { JEST, type TestRunner } from './runners.js';
import { addToYamlList } from './yaml-config.js';

const VITEST_TYPES = '/// <reference types="vitest/config" />';

export function withEntry(path: string, text: string, runner: TestRunner, willBeConfirmed: boolean): string {
  if (
    runner.name === 'mocha' &&
    !willBeConfirmed &&
    /\bextends\b/.test(text) &&
    !/\brequire['"]?\s*:/.test(text)
  )
    throw new Unsafe('a list of its own would replace that of the config which it extends');
  if (/\.ya?ml$/.test(path)) return addToYamlList(text, 'require', 'mockwright/mocha');
  const file = new ConfigFile(path, text, willBeConfirmed);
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
    file.edits.push(insertion(0, VITEST_TYPES + lineBreakOf(text)));
  return file.result();
}

/** The files in which a project may get the entry. The last may be a new one. */
export function configsOf(project: Project, { root, configs }: ResolvedProject, launch: Launch): string[] {
  const { runner } = launch;
  const folder = project.relative(root);
  const newIn = (place: string): string => posix.join(place, runner.newConfig.name);
  const files = configs
    .map((file) => project.relative(file))
    .map((path) =>
      posix.basename(path) === 'package.json'
        ? (configInManifest(project, path, runner) ?? newIn(posix.dirname(path)))
        : path,
    );
  if (runner === JEST) return files;
  const own = configByName(project, { ...launch, folder, args: [] });
  // A new config would hide one further up, and one that a flag names would hide it.
  const isOwnFolder =
    configs.length === 0 ||
    (runner.name === 'vitest' && folder !== launch.folder && !configs.some((file) => dirname(file) === root));
  const workspace = configByName(project, launch);
  return [
    ...new Set([...files, ...(workspace ? [workspace] : []), ...(isOwnFolder ? [own ?? newIn(folder)] : [])]),
  ];
}

/** The config that a package.json holds or names. */
function configInManifest(project: Project, path: string, { name }: TestRunner): string | undefined {
  const setting = orNothing((): unknown => Reflect.get(JSON.parse(project.read(path)) as object, name));
  if (typeof setting === 'string') return posix.join(posix.dirname(path), setting);
  return setting && name !== 'vitest' ? path : undefined;
}

/** The config that a flag names, or else the one that lies in the launch's folder. */
export function configByName(project: Project, { runner, folder, args }: Launch): string | undefined {
  const named = flagIn(args, '--config', runner.name === 'mocha' ? '' : '-c');
  const found = (named ? [named] : runner.usualConfigs)
    .map((name) => posix.join(folder, name))
    .find((path) => path.length < 255 && project.exists(path));
  return found ?? (named ? undefined : configInManifest(project, posix.join(folder, 'package.json'), runner));
}
