// Finds the ways in which a project starts its test runners.
import { posix } from 'node:path';
import { parse } from 'shell-quote';
import { Project } from './project.js';
import { RUNNERS, type TestRunner } from './runners.js';

/** One way to start a runner. */
export interface Launch {
  runner: TestRunner;
  /** The folder that it runs in. */
  folder: string;
  args: string[];
  env: Record<string, string>;
  /** Such as `the script "test" of api/package.json`. Nothing if no script has it, and we only suppose it. */
  script: string | undefined;
}

interface Manifest {
  scripts?: Record<string, unknown>;
  dependencies?: object;
  devDependencies?: object;
}

/** Tools that start a runner with a config of their own making. */
const WRAPPER = /\b(?:react-scripts|craco|react-app-rewired|vue-cli-service|ng) test/;

function manifestAt(project: Project, path: string): Manifest {
  try {
    return Object(JSON.parse(project.read(path).replace(/^\uFEFF/, ''))) as Manifest;
  } catch (error) {
    project.leave(path, `it does not parse: ${(error as Error).message}`);
    return {};
  }
}

/** The words of each command in a script. A word that is a quoted command, as `concurrently` takes one, counts as a command too. */
function commandsIn(script: string): string[][] {
  const commands: string[][] = [[]];
  for (const word of parse(script, (name) => process.env[name] ?? '')) {
    if (typeof word === 'string') commands.at(-1)!.push(word);
    else if ('pattern' in word) commands.at(-1)!.push(word.pattern);
    else commands.push([]);
  }
  return commands.flatMap((words) => [
    words,
    ...words.filter((word) => /^[\w=-]+ /.test(word) && word !== script).flatMap(commandsIn),
  ]);
}

function runnerNamed(word: string): TestRunner | undefined {
  const name = /^(?:.*node_modules\/.*\/)?(?:_|ts-)?(\w+)(?:\.[cm]?js)?$/.exec(word)?.[1];
  return RUNNERS.find((runner) => runner.name === name);
}

function launchesIn(
  script: string,
  scripts: Record<string, unknown>,
  start: string,
  depth = 0,
): Omit<Launch, 'script'>[] {
  let folder = start;
  return commandsIn(script).flatMap((words) => {
    if (words[0] === 'cd' && words[1]) folder = posix.join(folder, words[1]);
    const at = words.findIndex(runnerNamed);
    const assignments = (at < 0 ? words : words.slice(0, at)).map(
      (word) => /^(\w+)=(.*)$/.exec(word)?.slice(1) ?? [],
    );
    const env = Object.fromEntries(assignments.filter(({ length }) => length > 0)) as Launch['env'];
    if (
      at >= 0 &&
      !/^(?:echo|rm|rimraf|mkdir|cd)$/.test(words[0]!) &&
      !/^(?:--?[a-z]|run$|add$)/.test(words[at - 1] ?? '')
    ) {
      const args = words.slice(at + 1);
      return {
        runner: runnerNamed(words[at]!)!,
        folder,
        env,
        args:
          words[at] === 'ts-mocha'
            ? args.filter((each, index) => ![each, args[index - 1]].includes('-p'))
            : args,
      };
    }
    // `npm run test -- --config e2e.json` starts what that script starts, with more arguments.
    const manager = words.findIndex((word) => /^(?:npm|pnpm|yarn)$/.test(word));
    const [name = '', ...args] =
      manager < 0 ? [] : words.slice(manager + 1).filter((word) => word !== 'run' && word !== '--');
    const inner =
      depth < 3 && Object.hasOwn(scripts, name)
        ? launchesIn(String(scripts[name]), scripts, folder, depth + 1)
        : [];
    return inner.map((each) => ({ ...each, args: [...each.args, ...args], env: { ...each.env, ...env } }));
  });
}

function noteWrapper(project: Project, path: string, tool: string): void {
  const setupFile = /(?:^|\/)(?:setupTests|(?:test|jest)[.-]setup|setup-jest)\.[jt]sx?$/;
  const own = project.files.filter(
    (file) => setupFile.test(file) && !posix.relative(posix.dirname(path), file).startsWith('..'),
  );
  if (own.some((file) => project.read(file).includes('mockwright/'))) return;
  const file =
    own[0] ??
    (tool.startsWith('ng ')
      ? 'the setup file of its tests'
      : posix.join(posix.dirname(path), 'src/setupTests.js'));
  project.leave(
    path,
    `${tool} starts its tests, with a config of its own`,
    `Add to ${file}: import 'mockwright/${tool.startsWith('ng ') && project.read(path).includes('"vitest"') ? 'vitest' : 'jest'}';`,
  );
}

/** The launches that scripts state, and those that config files and dependencies suggest. */
export function findLaunches(project: Project): { stated: Launch[]; supposed: Launch[] } {
  const stated = new Map<string, Launch>();
  const supposed: Launch[] = [];
  const suppose = (runner: TestRunner, folder: string, ...args: string[]): void =>
    void supposed.push({ runner, folder, args, env: {}, script: undefined });

  for (const path of project.files) {
    const [folder, name] = [posix.dirname(path), posix.basename(path)];
    for (const runner of RUNNERS.filter(({ configFile }) => configFile.test(name)))
      suppose(runner, folder, ...(runner.usualConfigs.includes(name) ? [] : ['--config', name]));
    if (name !== 'package.json') continue;

    const manifest = manifestAt(project, path);
    const scripts = Object(manifest.scripts) as Record<string, unknown>;
    for (const [key, script] of Object.entries(scripts)) {
      for (const launch of launchesIn(String(script), scripts, folder)) {
        const args = launch.runner.settingsIn(launch.args);
        const id = JSON.stringify([launch.runner.name, launch.folder, args, launch.env]);
        if (args && !stated.has(id))
          stated.set(id, { ...launch, args, script: `the script "${key}" of ${path}` });
      }
    }
    const wrapper = WRAPPER.exec(JSON.stringify(scripts))?.[0];
    if (wrapper) noteWrapper(project, path, wrapper);
    const dependencies = { ...manifest.dependencies, ...manifest.devDependencies };
    for (const runner of wrapper ? [] : RUNNERS)
      if (runner.name in manifest || runner.name in dependencies) suppose(runner, folder);
  }
  return { stated: [...stated.values()], supposed };
}
