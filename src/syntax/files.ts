// Reads a project's source files from inside a test. The parser is loaded on first need, which a passing test seldom has.
import type { Node } from '@babel/types';
import { filesMeantBy } from '../core/base/source-text.js';
import { despiteSpies } from '../core/base/unspied.js';
import { runFile } from '../node/engine.js';
import { distFolder, pristine, textOf } from '../node/files.js';
import { builtin } from '../node/node.js';
import { descendantsOf, type Parser, parseWith, Unsafe } from './syntax.js';

const { 'node:fs': fs, 'node:path': path } = pristine;

let parser: Parser | undefined;

function loadParser(): Parser {
  const require = builtin('module')!.createRequire(path.join(distFolder('cjs'), 'index.js'));
  return runFile(require.resolve('@babel/parser')) as Parser;
}

const parsed = new Map<string, Node[]>();

/** All the nodes of a file, outer ones first. It throws if the file cannot be read or parsed. */
export function nodesOf(file: string): Node[] {
  const known = parsed.get(file);
  if (known) return known;
  const text = textOf(file);
  if (text === undefined) throw new Unsafe('it cannot be read');
  const nodes = descendantsOf(despiteSpies(() => parseWith((parser ??= loadParser()), file, text)).program);
  parsed.set(file, nodes);
  return nodes;
}

/** The file that an import of an absolute path leads to. */
export function fileAt(imported: string): string | undefined {
  const found = filesMeantBy(imported).find((each) => fs.statSync(each, { throwIfNoEntry: false })?.isFile());
  return found && path.resolve(found);
}
