// Finds the ways in which a project starts its test runners.
import { posix, resolve } from 'node:path';
import { textOf } from '../node/files.js';
import { Unsafe, whyUnsafe } from '../syntax/syntax.js';
import { type Launch, readScript } from './commands.js';
import { findPackage } from './processes.js';
import type { Project } from './project.js';
import { JEST, RUNNERS, type TestRunner } from './runners.js';

interface Manifest {
  scripts?: Record<string, unknown>;
  dependencies?: object;
  devDependencies?: object;
}

/** Tools that start a runner with a config of their own making. */
const WRAPPER = /\b(?:[\w-]+-scripts|craco|react-app-rewired|vue-cli-service|ng) test[\w-]*/;
/** Files that may hold a runner's config, under a name that only a flag would lead to. */
const LOOSE_CONFIG =
  /^(?:jest[.-][\w.-]+\.json|[\w-]+\.(?:jest|vitest)\.config\.\w+|\.mocharc[.-][\w-]+\.\w+)$/;

function manifestAt(project: Project, path: string): Manifest {
  try {
    return Object(JSON.parse(project.read(path))) as Manifest;
  } catch (error) {
    const { message } = error as Error;
    project.leave(path, error instanceof Unsafe ? message : `it does not parse: ${message}`);
    return {};
  }
}

function noteWrapper(project: Project, path: string, tool: string): void {
  const setupFile = /(?:^|\/)(?:setupTests|(?:test|jest)[.-]setup|setup-jest)\.[jt]sx?$/;
  const own = project.files.filter(
    (file) => setupFile.test(file) && !posix.relative(posix.dirname(path), file).startsWith('..'),
  );
  if (own.some((file) => textOf(resolve(project.root, file))?.includes('mockwright/'))) return;
  const why = `${tool} starts its tests, with a config of its own`;
  if (!own[0] && /^(?!react-)[\w-]+-scripts/.test(tool))
    return project.leave(path, why, `Extend that config, and add to it: ${JEST.line}`);
  const file =
    own[0] ??
    (tool.startsWith('ng ')
      ? 'the setup file of its tests'
      : posix.join(posix.dirname(path), 'src/setupTests.js'));
  project.leave(
    path,
    why,
    `Add to ${file}: import 'mockwright/${tool.startsWith('ng ') && project.read(path).includes('"vitest"') ? 'vitest' : 'jest'}';`,
  );
}

/** The configs that the targets of an Nx or Angular project name. */
function configsOfTargets(project: Project, path: string): [TestRunner, string][] {
  const settings = project.read(path).matchAll(/"(jestConfig|configFile|config)"\s*:\s*"([^"]+)"/g);
  return [...settings].flatMap(([, key, file]): [TestRunner, string][] => {
    const config = posix.normalize(
      file!.replace('{projectRoot}', posix.dirname(path)).replace('{workspaceRoot}', '.'),
    );
    const runner = RUNNERS.find(({ name }) => `${key} ${posix.basename(config)}`.includes(name));
    return runner && project.files.includes(config) ? [[runner, config]] : [];
  });
}

function runnersOfConfig(project: Project, path: string): TestRunner[] {
  const name = posix.basename(path);
  let hasTests = false;
  if (/^vite\.config\.[cm]?[jt]s$/.test(name))
    whyUnsafe(() => (hasTests = /vitest|\btest\s*:/.test(project.read(path))));
  return RUNNERS.filter(
    (runner) =>
      runner.configFile.test(name) ||
      (hasTests ? runner.name === 'vitest' : LOOSE_CONFIG.test(name) && name.includes(runner.name)),
  );
}

class LaunchFinder {
  readonly stated = new Map<string, Launch>();
  readonly supposed: Launch[] = [];
  /** Those that nothing suggests but a dependency. */
  readonly installed: Launch[] = [];

  constructor(private readonly project: Project) {}

  lookAt(path: string): void {
    const [folder, name] = [posix.dirname(path), posix.basename(path)];
    for (const runner of runnersOfConfig(this.project, path)) this.supposeConfig(runner, path);
    if (name === 'package.json') this.lookAtManifest(path, folder);
    if (/^(?:project|workspace|angular)\.json$/.test(name))
      whyUnsafe(() =>
        configsOfTargets(this.project, path).forEach((target) => this.supposeConfig(...target)),
      );
  }

  private supposeConfig(runner: TestRunner, path: string): void {
    const [folder, name] = [posix.dirname(path), posix.basename(path)];
    const isFirst =
      runner.usualConfigs.find((usual) => this.project.exists(posix.join(folder, usual))) === name;
    // Vitest ignores Vite's config where it has one of its own.
    if (!isFirst && name.startsWith('vite.')) return;
    const args = runner.usualConfigs.includes(name) ? [] : ['--config', name];
    this.supposed.push({ runner, folder, args, env: {}, script: undefined, whyNoNewConfig: undefined });
  }

  private lookAtManifest(path: string, folder: string): void {
    const { project, stated } = this;
    const manifest = manifestAt(project, path);
    const scripts = Object(manifest.scripts) as Record<string, unknown>;
    const wrapper = WRAPPER.exec(JSON.stringify(scripts))?.[0];
    if (wrapper) noteWrapper(project, path, wrapper);
    let whyNoNewConfig = wrapper && `a new config might hide that of ${wrapper}`;
    let hasStart = false;
    for (const [key, text] of Object.entries(scripts)) {
      const script = `the script "${key}" of ${path}`;
      const { starts, doubts } = readScript(String(text), scripts, folder);
      if (doubts[0])
        project.leave(script, doubts[0], "See that the config which it uses lists mockwright's setup entry.");
      for (const start of starts) {
        hasStart = true;
        const args = start.runner.settingsIn(start.args);
        const id = JSON.stringify([start.runner.name, start.folder, args, start.env]);
        if (args && !stated.has(id)) stated.set(id, { ...start, args, script, whyNoNewConfig });
      }
    }
    if (!hasStart && typeof scripts.test === 'string' && !scripts.test.startsWith('echo'))
      whyNoNewConfig =
        'the script "test" starts another tool, and a new config might hide the one that it supplies';
    const dependencies = { ...manifest.dependencies, ...manifest.devDependencies };
    for (const runner of wrapper ? [] : RUNNERS)
      if (runner.name in manifest || runner.name in dependencies)
        (runner.name in manifest ? this.supposed : this.installed).push({
          runner,
          folder,
          args: [],
          env: {},
          script: undefined,
          whyNoNewConfig,
        });
  }
}

/** The launches that scripts state, and those that config files and dependencies suggest. */
export function findLaunches(project: Project): { stated: Launch[]; supposed: Launch[] } {
  const finder = new LaunchFinder(project);
  for (const path of project.files) finder.lookAt(path);
  const stated = [...finder.stated.values()];
  // A runner that is only installed is left over, if its package or one around that runs its tests with another.
  const isLeftOver = (launch: Launch): boolean =>
    !launch.runner.usualConfigs.some((name) => project.exists(posix.join(launch.folder, name))) &&
    [...stated, ...finder.supposed].some(
      ({ runner, folder }) =>
        runner !== launch.runner && !posix.relative(folder, launch.folder).startsWith('..'),
    );
  return { stated, supposed: [...finder.supposed, ...finder.installed.filter((each) => !isLeftOver(each))] };
}

/**
 * Whether code in the folder will find mockwright. Before an install, that follows from the manifests: it will not if
 * only other packages depend on it.
 */
export function willResolveUs(project: Project, folder: string): boolean {
  if (findPackage('mockwright', resolve(project.root, folder))) return true;
  const dependents = project.files
    .filter((path) => posix.basename(path) === 'package.json')
    .filter((path) => {
      const { dependencies, devDependencies } = manifestAt(project, path);
      return 'mockwright' in { ...dependencies, ...devDependencies };
    });
  return (
    dependents.length === 0 ||
    dependents.some((path) => !posix.relative(posix.dirname(path), folder).startsWith('..'))
  );
}
