import type { Node } from '@babel/types';
import { posix } from 'node:path';
import { stringIn } from '../syntax/parse.js';
import { ConfigFile } from './config-file.js';
import { withLine } from './edits.js';
import { type Project, Unsafe } from './project.js';
import type { SetUp } from './setup-entries.js';

const DECLARATIONS = 'mockwright.d.ts';
const FOR_TESTS = /^tsconfig\.(?:spec|tests?|jest|vitest)\.json$/;

function stringsIn(node: Node | undefined): string[] {
  return (node?.type === 'ArrayExpression' ? node.elements : [node]).flatMap((each) => stringIn(each) ?? []);
}

class TsConfig {
  readonly file: ConfigFile;

  constructor(
    private readonly project: Project,
    readonly path: string,
  ) {
    const text = project.read(path);
    this.file = new ConfigFile(path, text.trim() === '' ? '{}' : text);
  }

  get(...keys: string[]): Node | undefined {
    return keys.reduce<Node | undefined>(
      (node, key) => node && this.file.peek(this.file.asObject(node), key),
      this.file.root(),
    );
  }

  /** Whether a config that it extends sets the key. Those from packages hold options only. */
  inherits(key: string, depth = 0): boolean {
    return stringsIn(this.get('extends')).some((name) => {
      const base = posix.join(posix.dirname(this.path), name.replace(/(?:\.json)?$/, '.json'));
      if (!name.startsWith('.') || depth > 20 || !this.project.exists(base)) return false;
      const config = new TsConfig(this.project, base);
      return config.get(key) !== undefined || config.inherits(key, depth + 1);
    });
  }

  /** The configs that this one references, if it has no files of its own. */
  parts(): string[] | undefined {
    const references = this.get('references');
    const hasFiles =
      !this.get('files') || [this.get('files'), this.get('include')].flatMap(stringsIn).length > 0;
    if (hasFiles || references?.type !== 'ArrayExpression') return undefined;
    return references.elements
      .flatMap((each) =>
        stringsIn(each?.type === 'ObjectExpression' ? this.file.peek(each, 'path') : undefined),
      )
      .map((name) =>
        posix.join(posix.dirname(this.path), name.endsWith('.json') ? name : `${name}/tsconfig.json`),
      );
  }

  add(keys: string[], item: string, reason: string): void {
    this.file.addToList(this.file.asObject(this.file.root()), keys, item);
    this.project.change(this.path, this.file.result(), reason);
  }
}

/** The configs that cover the tests of a folder: the nearest, and those beside it that are made for tests. */
function configsFor(project: Project, folder: string): string[] {
  const forTests = project.files.filter(
    (path) => posix.dirname(path) === folder && FOR_TESTS.test(posix.basename(path)),
  );
  const main = posix.join(folder, 'tsconfig.json');
  if (!project.files.includes(main))
    return forTests.length > 0 || folder === '.' ? forTests : configsFor(project, posix.dirname(folder));
  const config = new TsConfig(project, main);
  const parts = config
    .parts()
    ?.filter((path) => project.files.includes(path) && !path.endsWith('.node.json'));
  const leavesTestsOut =
    parts !== undefined || stringsIn(config.get('exclude')).some((pattern) => /test|spec/.test(pattern));
  return forTests.length > 0 && leavesTestsOut ? forTests : [...(parts ?? [main]), ...forTests];
}

function addTo(project: Project, path: string, entry: string): void {
  const config = new TsConfig(project, path);
  // A new `types` would shut out all other global types, so then a file imports the entry.
  if (config.get('compilerOptions', 'types'))
    return config.add(['compilerOptions', 'types'], entry, `has the types of ${entry}`);

  const declarations = posix.join(posix.dirname(path), DECLARATIONS);
  const list =
    ['files', 'include'].findLast((key) => config.get(key)) ??
    (config.inherits('include') ? 'files' : undefined);
  if (!config.get(list ?? 'files') && config.inherits('files'))
    throw new Unsafe('it inherits its list of files');
  if (list) config.add([list], DECLARATIONS, `includes ${DECLARATIONS}`);
  const text = project.exists(declarations) ? project.read(declarations) : '';
  if (!text.includes(entry))
    project.change(declarations, withLine(text, `import '${entry}';`), `has the types of ${entry}`);
}

/** Lets the compiler see the types of the `expect` matchers. */
export function addTypes(project: Project, { folder, runner }: SetUp): void {
  if (runner === 'mocha') return;
  const entry = `mockwright/${runner}`;
  const advice = (): string[] => [`Add to a .d.ts file that it includes: import '${entry}';`];
  project.attempt(posix.join(folder, 'tsconfig.json'), advice, () => {
    for (const path of configsFor(project, folder))
      project.attempt(path, advice, () => addTo(project, path, entry));
  });
}
