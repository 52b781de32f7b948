// Puts the setup entry into each project of each launch. The runner says where it is missing, and whether an edit has helped.
import { availableParallelism } from 'node:os';
import { posix, resolve } from 'node:path';
import pMap from 'p-map';
import { Unsafe, whyUnsafe } from '../syntax/syntax.js';
import type { Launch } from './commands.js';
import { configByName, configsOf, withEntry } from './configs.js';
import { findPackage } from './processes.js';
import type { Project } from './project.js';
import { hasEntry, type Resolution, type ResolvedProject, resolveLaunch } from './resolve.js';
import { JEST, RUNNERS, type TestRunner } from './runners.js';
import { findLaunches, willResolveUs } from './scripts.js';

/** A folder whose tests get a runner's entry. */
export interface SetUp {
  folder: string;
  runner: TestRunner['name'];
  tsconfigs: string[];
}

/** A launch, and what its runner last said of it. */
interface Known {
  launch: Launch;
  projects: ResolvedProject[];
}

class Installer {
  readonly setUps: SetUp[] = [];
  /** Each config file that has been tried, with why it was not changed, if it was not. */
  private readonly tried = new Map<string, string | undefined>();
  /** The configs that have been dealt with, each after its runner's name. */
  private readonly seen = new Set<string>();

  constructor(private readonly project: Project) {}

  async install(launches: Launch[]): Promise<void> {
    const resolutions = await pMap(launches, (launch) => resolveLaunch(this.project.root, launch), {
      concurrency: availableParallelism(),
    });
    for (const [index, launch] of launches.entries()) {
      if (this.isDealtWith(launch)) continue;
      const isStale = this.project.changes().some(({ path }) => this.tried.has(path));
      const first = resolutions[index]!;
      const isDone = Array.isArray(first) && first.every((each) => hasEntry(each, launch.runner));
      const resolution =
        isStale && !isDone && !this.project.isDryRun ? await resolveLaunch(this.project.root, launch) : first;
      if (Array.isArray(resolution)) await this.installIn({ launch, projects: resolution });
      else await this.installUnconfirmed(launch, resolution.failure, resolution.isInstalled);
    }
  }

  /** Whether a supposed launch has nothing to add. A package that only depends on a runner may leave running it to another. */
  isDealtWith(launch: Launch): boolean {
    if (launch.script) return false;
    const config = configByName(this.project, launch);
    return config
      ? this.seen.has(`${launch.runner.name} ${config}`)
      : this.setUps.some(({ runner }) => runner === launch.runner.name);
  }

  private async installIn(known: Known): Promise<void> {
    const { runner } = known.launch;
    for (
      let edited = this.editFor(known);
      edited.length > 0 && !this.project.isDryRun;
      edited = this.editFor(known)
    )
      await this.confirm(known, edited);
    for (const each of known.projects) {
      const files = configsOf(this.project, each, known.launch);
      for (const path of files) this.seen.add(`${runner.name} ${path}`);
      const isPlanned = this.project.isDryRun && files.some((path) => this.project.isChanged(path));
      if ((!hasEntry(each, runner) && !isPlanned) || !findPackage('mockwright', each.root))
        this.list(each, known.launch, files);
      else if (!isPlanned)
        this.project.confirm(`${runner.name} loads mockwright/${runner.name} for ${this.nameOf(each)}`);
      const tsconfigs = each.tsconfigs.map((path) => this.project.relative(path));
      if (findPackage('mockwright', each.root))
        this.setUps.push({ folder: this.project.relative(each.root), runner: runner.name, tsconfigs });
    }
  }

  /** Tries the next config file of each project that lacks the entry, and gives the files that have changed. */
  private editFor({ launch, projects }: Known): string[] {
    const edited = new Set<string>();
    for (const each of projects) {
      if (hasEntry(each, launch.runner) || !findPackage('mockwright', each.root)) continue;
      for (const path of configsOf(this.project, each, launch)) {
        if (!this.tried.has(path) && this.edit(path, launch, true)) edited.add(path);
        if (edited.has(path) || (this.project.isDryRun && this.project.isChanged(path))) break;
      }
    }
    return [...edited];
  }

  /** Keeps the edits that have put the entry in effect, and takes back the others. */
  private async confirm(known: Known, edited: string[]): Promise<void> {
    const { project } = this;
    const { launch } = known;
    const takeBack = (path: string, why: string): void => {
      project.takeBack(path);
      this.tried.set(path, `an edit was taken back, since ${why}`);
    };
    await project.write(edited);
    const after = await resolveLaunch(project.root, launch);
    const harm = harmDone(known, after);
    if (harm && edited.length > 1) {
      for (const path of edited) project.takeBack(path);
      for (const path of edited) if (this.edit(path, launch, true)) await this.confirm(known, [path]);
    } else if (harm) takeBack(edited[0]!, harm);
    else {
      const gained = known.projects.filter(
        (each, index) =>
          !hasEntry(each, launch.runner) && hasEntry((after as ResolvedProject[])[index]!, launch.runner),
      );
      for (const path of edited) {
        if (gained.some((each) => configsOf(this.project, each, launch).includes(path)))
          await project.keep([path]);
        else takeBack(path, 'it had no effect');
      }
      known.projects = after as ResolvedProject[];
    }
  }

  /** Gives whether the file has changed. */
  private edit(path: string, { runner, whyNoNewConfig }: Launch, willBeConfirmed: boolean): boolean {
    const { project } = this;
    const entry = `mockwright/${runner.name}`;
    this.tried.set(
      path,
      whyUnsafe(() => {
        if (path.startsWith('..')) throw new Unsafe('it lies outside this folder');
        if (!project.exists(path) && whyNoNewConfig) throw new Unsafe(whyNoNewConfig);
        if (!project.exists(path)) return project.change(path, runner.newConfig.text, `new, lists ${entry}`);
        if (!project.files.includes(path) && !project.isChanged(path))
          throw new Unsafe('it is an ignored or installed file');
        project.change(path, withEntry(path, project.read(path), runner, willBeConfirmed), `lists ${entry}`);
      }),
    );
    return project.isPending(path);
  }

  private nameOf({ name, root }: ResolvedProject): string {
    const folder = this.project.relative(root);
    return [name && `"${name}" in`, folder === '.' ? 'this folder' : folder].filter(Boolean).join(' ');
  }

  private list(each: ResolvedProject, { runner, args, script }: Launch, files: string[]): void {
    const { project } = this;
    const path = files.find((file) => this.tried.get(file)) ?? files[0] ?? project.relative(each.root);
    const flag =
      runner === JEST
        ? args.find((arg) => /^--setup-?[fF]iles-?[aA]fter/.test(arg))
        : args.find((arg) => arg === '--no-config');
    if (!findPackage('mockwright', each.root))
      project.leave(
        project.relative(each.root),
        'mockwright cannot be resolved from there',
        'Install it in that package, and run this command again.',
        `Or install it and add: ${runner.line}`,
      );
    else if (flag)
      project.leave(
        script!,
        `its ${flag.split('=')[0]} overrides the config`,
        `Add to the script: ${runner === JEST ? '--setupFilesAfterEnv=' : '--require '}mockwright/${runner.name}`,
      );
    else
      project.leave(
        path,
        `${this.tried.get(path) ?? 'the entry is not in effect'}, for ${this.nameOf(each)}`,
        `Add: ${runner.line}`,
      );
  }

  /** With no word from the runner, the config goes by its name. One that a script fails on is left alone. */
  private async installUnconfirmed(launch: Launch, failure: string, isInstalled: boolean): Promise<void> {
    const { project } = this;
    const { runner, folder, script } = launch;
    const path = configByName(this.project, launch) ?? posix.join(folder, runner.newConfig.name);
    this.seen.add(`${runner.name} ${path}`);
    const advice = `Add: ${runner.line}`;
    if (isInstalled && script) return project.leave(project.exists(path) ? path : script, failure, advice);
    if (
      isInstalled
        ? !findPackage('mockwright', resolve(project.root, folder))
        : !willResolveUs(project, folder)
    )
      return project.leave(path, 'mockwright cannot be resolved from there', advice);
    if (!this.tried.has(path)) this.edit(path, launch, false);
    await project.keep([path]);
    const why = this.tried.get(path);
    if (why && !(project.exists(path) && project.read(path).includes(`mockwright/${runner.name}`)))
      project.leave(path, why, advice);
    project.cannotConfirm(path, failure);
    this.setUps.push({ folder, runner: runner.name, tsconfigs: [] });
  }
}

/** What an edit has broken, if anything. */
function harmDone({ launch, projects }: Known, after: Resolution): string | undefined {
  if (!Array.isArray(after)) return after.failure;
  if (after.length !== projects.length) return 'it changed the list of projects';
  const loses = (each: ResolvedProject, index: number): boolean =>
    !projects[index]!.setupFiles.every((file) => each.setupFiles.includes(file));
  if (after.some(loses)) return 'it displaced another setup file';
  const stranded = after.find(
    (each, index) =>
      each.setupFiles.length > projects[index]!.setupFiles.length && !findPackage('mockwright', each.root),
  );
  return stranded && `${launch.runner.name} cannot resolve mockwright from ${stranded.root}`;
}

export async function addSetupEntries(project: Project): Promise<SetUp[]> {
  const { stated, supposed } = findLaunches(project);
  const installer = new Installer(project);
  await installer.install(stated);
  // Outer folders first, since their configs may have the inner ones as projects.
  const depthOf = ({ folder }: Launch): number => (folder === '.' ? 0 : folder.split('/').length);
  for (const depth of [...new Set(supposed.map(depthOf))].sort((a, b) => a - b))
    await installer.install(
      supposed.filter((launch) => depthOf(launch) === depth && !installer.isDealtWith(launch)),
    );
  if (installer.setUps.length === 0 && project.leftOver.size === 0)
    project.leave(
      'package.json',
      'no test runner was found here',
      ...RUNNERS.map(({ name, line }) => `For ${name}, add to its config: ${line}`),
    );
  return installer.setUps;
}
