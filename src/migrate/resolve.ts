// Asks a project's own runner which projects a launch has, and which setup files each of them loads.
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { filesMeantBy } from '../core/base/source-text.js';
import { parseFile } from '../syntax/parse.js';
import { readText } from '../syntax/project-files.js';
import { descendantsOf, stringIn } from '../syntax/syntax.js';
import type { Launch } from './commands.js';
import { flagIn } from './flags.js';
import { moduleNameIn } from './imports.js';
import { binOf, findPackage, runNode } from './processes.js';
import { JEST, type TestRunner } from './runners.js';

/** All paths are absolute. */
export interface ResolvedProject {
  name: string;
  root: string;
  setupFiles: string[];
  /** The config files that may set its setup files, the likeliest first. */
  configs: string[];
  /** Those that its transforms name. */
  tsconfigs: string[];
}

/** The projects, or why the runner could not tell. */
export type Resolution = ResolvedProject[] | { failure: string; isInstalled: boolean };

interface JestConfig {
  rootDir: string;
  displayName?: { name: string };
  setupFilesAfterEnv: string[];
  transform: [pattern: string, path: string, options?: { tsconfig?: unknown }][];
  globals: Record<string, { tsconfig?: unknown } | undefined>;
}

/** The file that Jest reads for a path. A package.json ends the search, also if it has no config. */
export function jestConfigAt(path: string): string | undefined {
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return path;
  const found = [...JEST.usualConfigs, 'package.json'].map((name) => join(path, name)).find(existsSync);
  return found ?? (path === dirname(path) ? undefined : jestConfigAt(dirname(path)));
}

function fromJest(stdout: string, cwd: string, args: string[]): ResolvedProject[] {
  const json = stdout.slice(stdout.search(/^\{\s*"configs"/m), stdout.lastIndexOf('\n}') + 2);
  const { configs, globalConfig } = JSON.parse(json) as {
    configs: JestConfig[];
    globalConfig: { projects?: unknown[] };
  };
  const named = flagIn(args, '--config', '-c');
  const top = named?.startsWith('{') ? undefined : jestConfigAt(resolve(cwd, named ?? ''));
  const isProject = (each: unknown): boolean =>
    typeof each !== 'string' ||
    /\.(?:[cm]?[jt]s|json)$/.test(each) ||
    !existsSync(each) ||
    statSync(each).isDirectory();
  const listed = globalConfig.projects?.filter(isProject) ?? [];

  return configs.map(({ rootDir, displayName, setupFilesAfterEnv, transform, globals }, index) => {
    const entry = listed.length === configs.length || listed.length === 0 ? listed[index] : rootDir;
    const config = typeof entry === 'string' ? jestConfigAt(resolve(cwd, entry)) : top;
    const tsconfigs = [...transform.map(([, , options]) => options), globals['ts-jest']].flatMap(
      (options) => {
        const path =
          typeof options?.tsconfig === 'string' ? options.tsconfig.replace('<rootDir>', rootDir) : undefined;
        return (path && [cwd, rootDir].map((base) => resolve(base, path)).find(existsSync)) || [];
      },
    );
    return {
      name: displayName?.name ?? '',
      root: rootDir,
      setupFiles: setupFilesAfterEnv,
      configs: config ? [config] : [],
      tsconfigs,
    };
  });
}

export async function resolveLaunch(
  root: string,
  { runner, folder, args, env }: Launch,
): Promise<Resolution> {
  const cwd = resolve(root, folder);
  const manifest = findPackage(runner.name, cwd);
  if (!manifest) return { failure: `${runner.name} is not installed`, isInstalled: false };
  const command =
    runner === JEST
      ? [binOf(manifest, 'jest'), '--showConfig', ...args]
      : [join(import.meta.dirname, 'probe.js'), runner.name, manifest, ...args];
  const { stdout, failure } = await runNode(command, cwd, env);
  try {
    if (runner === JEST) return fromJest(stdout, cwd, args);
    return (JSON.parse(stdout.match(/^\{"projects".*/gm)!.at(-1)!) as { projects: ResolvedProject[] })
      .projects;
  } catch {
    return {
      failure: `${runner.name} cannot load the config: ${failure ?? 'it printed no config'}`,
      isInstalled: true,
    };
  }
}

/** Whether the file is the entry, or a setup file that imports it, if only through other files of the project. */
function leadsToEntry(file: string, runner: string, seen: Set<string>): boolean {
  if (file === `mockwright/${runner}`) return true;
  const path = filesMeantBy(file).find((each) => statSync(each, { throwIfNoEntry: false })?.isFile());
  if (!path || seen.size === seen.add(path).size) return false;
  try {
    const isBundle = new RegExp(`[\\\\/]dist[\\\\/](?:cjs|esm)[\\\\/]${runner}\\.js$`).test(path);
    if (
      isBundle &&
      /"name": "mockwright"/.test(readFileSync(join(realpathSync(path), '../../../package.json'), 'utf8'))
    )
      return true;
    const imported = descendantsOf(parseFile(path, readText(path)).program).flatMap(
      (node) => (!('importKind' in node && node.importKind === 'type') && stringIn(moduleNameIn(node))) || [],
    );
    return imported.some((name) =>
      leadsToEntry(name[0] === '.' ? resolve(dirname(path), name) : name, runner, seen),
    );
  } catch {
    return false;
  }
}

export function hasEntry({ setupFiles }: ResolvedProject, { name }: TestRunner): boolean {
  return setupFiles.some((file) => leadsToEntry(file, name, new Set()));
}
