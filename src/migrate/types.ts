import { dirname, join, posix } from 'node:path';
import { withLine } from '../syntax/edits.js';
import { Unsafe, whyUnsafe } from '../syntax/syntax.js';
import { binOf, findPackage, runNode } from './processes.js';
import type { Project } from './project.js';
import type { SetUp } from './setup-entries.js';
import { configsFor, TsConfig } from './tsconfig.js';

/** Under `baseUrl`, a file named `mockwright.d.ts` would hide the package. */
const DECLARATIONS = 'mockwright-env.d.ts';

function addToTypes(project: Project, path: string, entry: string): void {
  const config = new TsConfig(project, path);
  // A new `types` would shut out all other global types. With `typeRoots`, its names are not looked for among packages.
  if (config.get('compilerOptions', 'types') && !config.resolved().compilerOptions?.typeRoots)
    config.add(['compilerOptions', 'types'], entry, `has the types of ${entry}`);
}

function addDeclarations(project: Project, path: string, entry: string): void {
  const config = new TsConfig(project, path);
  const declarations = posix.join(posix.dirname(path), DECLARATIONS);
  if (!config.covers(declarations)) {
    if (!config.get('files') && !config.get('include') && config.resolved().files)
      throw new Unsafe('it inherits its list of files');
    // With neither list, a new `files` would shut out every other file.
    if (!config.resolved().files && !config.resolved().include)
      throw new Unsafe(`it excludes ${DECLARATIONS}`);
    config.add([config.get('include') ? 'include' : 'files'], DECLARATIONS, `includes ${DECLARATIONS}`);
  }
  const text = project.exists(declarations) ? project.read(declarations) : '';
  if (!text.includes(entry))
    project.change(declarations, withLine(text, `import '${entry}';`), `has the types of ${entry}`);
}

interface Listing {
  hasTypes: boolean;
  errors: string[];
}

/** What the project's compiler finds for a config, short of checking its types. A string says why it cannot be asked. */
async function askCompiler(project: Project, path: string, runner: string): Promise<Listing | string> {
  const folder = dirname(join(project.root, path));
  const manifest = findPackage('typescript', folder);
  if (!manifest) return 'typescript is not installed';
  const { stdout, failure } = await runNode(
    [binOf(manifest, 'tsc'), '-p', posix.basename(path), '--listFilesOnly', '--pretty', 'false'],
    folder,
  );
  // TS18003 says that the config has no input yet, as in a new project.
  if (!/\.d\.ts\r?$|error TS18003/m.test(stdout))
    return `tsc finds no files: ${/error TS.*?\.(?= |$)/m.exec(stdout)?.[0].slice(0, -1) ?? failure}`;
  return {
    hasTypes: new RegExp(`/dist/(?:cjs|esm)/types/setup/${runner}/index\\.d\\.ts$`, 'm').test(
      stdout.replaceAll('\r', ''),
    ),
    errors: stdout.match(/error TS\d+.*/g) ?? [],
  };
}

/** Tries each way in turn, and keeps the first with which the compiler sees the types and has no new error. */
async function addTo(project: Project, path: string, runner: string): Promise<void> {
  const entry = `mockwright/${runner}`;
  const before = await askCompiler(project, path, runner);
  const isChecked =
    typeof before === 'object' &&
    !project.isDryRun &&
    findPackage('mockwright', dirname(join(project.root, path)));
  const confirm = (): void => project.confirm(`${path} has the types of ${entry}`);
  if (typeof before === 'string') project.cannotConfirm(path, before);
  else if (before.hasTypes) return confirm();

  let why: string | undefined;
  for (const edit of [addToTypes, addDeclarations]) {
    why = whyUnsafe(() => edit(project, path, entry));
    if (why) project.takeBack();
    if (why || (edit === addToTypes && !project.read(path).includes(`"${entry}"`))) continue;
    if (!isChecked) return project.keep();
    await project.write();
    const after = await askCompiler(project, path, runner);
    why =
      typeof after === 'string'
        ? after
        : (after.errors.find((error) => !before.errors.includes(error)) ??
          (after.hasTypes ? undefined : 'it had no effect'));
    // With no input, the compiler does not look at `types` either.
    if (
      typeof after === 'object' &&
      edit === addToTypes &&
      after.errors.some((error) => error.includes('TS18003'))
    ) {
      project.cannotConfirm(path, 'it has no file to compile yet');
      return project.keep();
    }
    if (!why) {
      await project.keep();
      return confirm();
    }
    project.takeBack();
    why = `an edit was taken back: ${why}`;
  }
  project.leave(path, why!, `Add to a .d.ts file that it includes: import '${entry}';`);
}

/** Lets the compiler see the types of the `expect` matchers. */
export async function addTypes(project: Project, setUps: SetUp[]): Promise<void> {
  const done = new Set<string>();
  for (const { folder, runner, tsconfigs } of setUps.filter(
    (each) => each.runner !== 'mocha' && !each.folder.startsWith('..'),
  )) {
    const paths = tsconfigs.filter((path) => project.files.includes(path));
    const advice = (): string[] => [`Add to a .d.ts file that it includes: import 'mockwright/${runner}';`];
    project.attempt(posix.join(folder, 'tsconfig.json'), advice, () =>
      paths.push(...configsFor(project, folder)),
    );
    for (const path of paths)
      if (done.size < done.add(`${runner} ${path}`).size) await addTo(project, path, runner);
  }
}
