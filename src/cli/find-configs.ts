import { posix } from 'node:path';
import type { Project } from './project.js';
import type { TestRunner } from './runners.js';

interface Manifest {
  scripts?: Record<string, unknown>;
  dependencies?: object;
  devDependencies?: object;
}

const VITE_CONFIG = /^vite\.config\.[cm]?[jt]s$/;

function manifestAt(project: Project, path: string): Manifest {
  try {
    return Object(JSON.parse(project.read(path).replace(/^\uFEFF/, ''))) as Manifest;
  } catch (error) {
    project.leave(path, `it does not parse: ${(error as Error).message}`);
    return {};
  }
}

/** The arguments of each script's command that starts the runner. */
function commandsOf({ scripts }: Manifest, { name }: TestRunner): string[] {
  const start = new RegExp(`(?:^|[\\s/])_?${name}(?:\\.m?js)?(?=\\s|$)([^&|;]*)`, 'g');
  return Object.values(scripts ?? {}).flatMap((script) =>
    [...String(script).matchAll(start)].map((match) => match[1]!),
  );
}

/** The runner's config files, some of which are a package.json, and those that it lacks and should get. */
export function findConfigs(project: Project, runner: TestRunner): { existing: string[]; missing: string[] } {
  const existing = new Set(project.files.filter((path) => runner.configFile.test(posix.basename(path))));
  const isIn = (folder: string) => (path: string) => posix.dirname(path) === folder;
  const unconfigured: { folder: string; isRun: boolean }[] = [];

  for (const path of project.files.filter((each) => posix.basename(each) === 'package.json')) {
    const folder = posix.dirname(path);
    const manifest = manifestAt(project, path);
    if (runner.name !== 'vitest' && runner.name in manifest) {
      const setting: unknown = Reflect.get(manifest, runner.name);
      existing.add(typeof setting === 'string' ? posix.join(folder, setting) : path);
    }
    const commands = commandsOf(manifest, runner);
    const flag =
      runner.name === 'mocha' ? /\s--config[\s=]+['"]?([^\s'"]+)/ : /\s(?:--config|-c)[\s=]+['"]?([^\s'"]+)/;
    const named = commands.map((command) => flag.exec(command)?.[1]);
    const hasOwn = [...existing].some(isIn(folder));
    for (const file of named)
      if (file && project.files.includes(posix.join(folder, file))) existing.add(posix.join(folder, file));

    const isRun = named.includes(undefined);
    if (hasOwn || !(isRun || runner.name in { ...manifest.dependencies, ...manifest.devDependencies }))
      continue;
    const viteConfig = project.files.find(
      (each) => isIn(folder)(each) && VITE_CONFIG.test(posix.basename(each)),
    );
    if (runner.name === 'vitest' && viteConfig) existing.add(viteConfig);
    else if (
      isRun ||
      !/\b(?:react-scripts|craco|vue-cli-service|ng) test/.test(JSON.stringify(manifest.scripts ?? {}))
    )
      unconfigured.push({ folder, isRun });
    else
      project.leave(
        path,
        'another tool starts its tests',
        `Add to the setup file of its tests: import 'mockwright/${runner.name}';`,
      );
  }

  // Vitest and Mocha look for a config in the folders above, which a new one would hide.
  const isCovered = (folder: string): boolean =>
    runner.name !== 'jest' &&
    [...existing].some((path) => !posix.relative(posix.dirname(path), folder).startsWith('..'));
  // A package that only depends on the runner may leave running it to another.
  const missing = unconfigured.filter(({ folder, isRun }) =>
    isRun ? !isCovered(folder) : existing.size === 0,
  );
  return {
    existing: [...existing],
    missing: missing.map(({ folder }) => posix.join(folder, runner.newConfig.name)),
  };
}
