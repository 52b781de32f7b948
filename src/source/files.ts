// Reads a project's source files from inside a test. The parser is loaded on first need, which a passing test seldom has.
import type { Node } from '@babel/types';
import { filesMeantBy } from '../core/base/source-text.js';
import { runFile } from '../host/engine.js';
import { despiteSpies, distFolder, pristine } from '../host/files.js';
import { builtin } from '../host/node.js';
import { descendantsOf, type Parser, parseWith } from './syntax.js';

const { 'node:fs': fs, 'node:path': path } = pristine;

let parser: Parser | undefined;

function loadParser(): Parser {
  const require = builtin('module')!.createRequire(path.join(distFolder('cjs'), 'index.js'));
  return runFile(require.resolve('@babel/parser')) as Parser;
}

const parsed = new Map<string, Node[]>();

/** All the nodes of a file, outer ones first. It throws if the file cannot be read or parsed. */
export function nodesOf(file: string): Node[] {
  if (!parsed.has(file))
    parsed.set(
      file,
      descendantsOf(parseWith((parser ??= despiteSpies(loadParser)), file, fs.readFileSync(file, 'utf8'))),
    );
  return parsed.get(file)!;
}

/** The file that an import of an absolute path leads to. */
export function fileAt(imported: string): string | undefined {
  const found = filesMeantBy(imported).find((each) => fs.statSync(each, { throwIfNoEntry: false })?.isFile());
  return found && path.resolve(found);
}
