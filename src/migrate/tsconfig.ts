import type { Node } from '@babel/types';
import { join, posix } from 'node:path';
import { createFilesMatcher, parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig';
import { stringIn, Unsafe } from '../syntax/syntax.js';
import { ConfigFile } from './config-file.js';
import type { Project } from './project.js';

const FOR_TESTS = /^tsconfig\.(?:spec|tests?|jest|vitest)\.json$/;

export function stringsIn(node: Node | undefined): string[] {
  return (node?.type === 'ArrayExpression' ? node.elements : [node]).flatMap((each) => stringIn(each) ?? []);
}

export class TsConfig {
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

  /** The settings on the disk, with those of the configs that it extends. */
  resolved(): TsConfigJsonResolved {
    try {
      return parseTsconfig(join(this.project.root, this.path));
    } catch (error) {
      throw new Unsafe(`a config that it extends cannot be read (${(error as Error).message})`);
    }
  }

  /** Whether its `files` or `include` take in the file. */
  covers(path: string): boolean {
    const { root } = this.project;
    const matches = createFilesMatcher({ path: join(root, this.path), config: this.resolved() }, true);
    return matches(join(root, path)) !== undefined;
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
export function configsFor(project: Project, folder: string): string[] {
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
