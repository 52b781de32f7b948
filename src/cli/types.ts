import { dirname, join, posix } from 'node:path';
import { withLine } from '../source/edits.js';
import { binOf, findPackage, runNode } from './processes.js';
import { type Project, Unsafe, whyUnsafe } from './project.js';
import type { SetUp } from './setup-entries.js';
import { configsFor, stringsIn, TsConfig } from './tsconfig.js';

const DECLARATIONS = 'mockwright-env.d.ts';
/** With `baseUrl`, a file of this name hides the package. */
const HIDING_NAME = 'mockwright.d.ts';

function addToTypes(project: Project, path: string, entry: string): void {
  const config = new TsConfig(project, path);
  // A new `types` would shut out all other global types. With `typeRoots`, its names are not looked for among packages.
  if (
    config.get('compilerOptions', 'types') &&
    !config.inherits('compilerOptions', 'typeRoots') &&
    !config.get('compilerOptions', 'typeRoots')
  )
    config.add(['compilerOptions', 'types'], entry, `has the types of ${entry}`);
}

function addDeclarations(project: Project, path: string, entry: string): void {
  const config = new TsConfig(project, path);
  const declarations = posix.join(posix.dirname(path), DECLARATIONS);
  const list =
    ['files', 'include'].findLast((key) => config.get(key)) ??
    (config.inherits('include') ? 'files' : undefined);
  if (!config.get(list ?? 'files') && config.inherits('files'))
    throw new Unsafe('it inherits its list of files');
  if (list && !(list === 'include' && stringsIn(config.get('files')).includes(DECLARATIONS)))
    config.add([list], DECLARATIONS, `includes ${DECLARATIONS}`);
  const text = project.exists(declarations) ? project.read(declarations) : '';
  if (!text.includes(entry))
    project.change(declarations, withLine(text, `import '${entry}';`), `has the types of ${entry}`);
}

/** Renames the file that an earlier version has made. */
export function renameHidingFiles(project: Project): void {
  for (const path of project.files.filter((each) => posix.basename(each) === HIDING_NAME)) {
    const renamed = posix.join(posix.dirname(path), DECLARATIONS);
    project.attempt(
      path,
      () => [`Rename it to ${DECLARATIONS}, also in tsconfig.json. With baseUrl, it hides the package.`],
      () => {
        const text = project.read(path);
        if (!/^import 'mockwright\/\w+';/m.test(text.replace(/^\uFEFF/, '').replaceAll('"', "'"))) return;
        if (project.exists(renamed)) throw new Unsafe(`${DECLARATIONS} exists too`);
        project.change(path, undefined, `renamed to ${DECLARATIONS}`);
        project.change(renamed, text, `was ${HIDING_NAME}`);
        for (const config of project.files.filter((each) => /(?:^|\/)tsconfig[^/]*\.json$/.test(each))) {
          const rename = (name: string): string =>
            posix.join(posix.dirname(config), name) === path ? name.replace(HIDING_NAME, DECLARATIONS) : name;
          project.change(
            config,
            project.read(config).replace(/(?<=")[^"]*mockwright\.d\.ts(?=")/g, rename),
            `includes ${DECLARATIONS}`,
          );
        }
      },
    );
    project.keep();
  }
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
  if (!/\.d\.ts\r?$/m.test(stdout))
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
    project.write();
    const after = await askCompiler(project, path, runner);
    why =
      typeof after === 'string'
        ? after
        : (after.errors.find((error) => !before.errors.includes(error)) ??
          (after.hasTypes ? undefined : 'it had no effect'));
    if (!why) {
      project.keep();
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
