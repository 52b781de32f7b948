// Reads a project's source files from inside a test. The parser is loaded on first need, which a passing test seldom has.
import type { Node } from '@babel/types';
import { filesMeantBy } from '../core/base/source-text.js';
import { despiteSpies } from '../core/base/unspied.js';
import { getOrCreate } from '../core/base/values.js';
import { distPath, pristine, textOf } from '../node/files.js';
import { runBundle } from '../node/loader.js';
import { nodeModule } from '../node/node.js';
import { descendantsOf, type Parser, parseWith, Unsafe } from './syntax.js';

const { 'node:fs': fs, 'node:path': path } = pristine;

let parser: Parser | undefined;

function loadParser(): Parser {
  const file = nodeModule('module').createRequire(distPath('cjs/index.js')).resolve('@babel/parser');
  return runBundle(file) as Parser;
}

const parsed = new Map<string, Node[]>();

/** All the nodes of a file, outer ones first. It throws if the file cannot be read or parsed. */
export function nodesOf(file: string): Node[] {
  return getOrCreate(parsed, file, () => {
    const text = textOf(file);
    if (text === undefined) throw new Unsafe('it cannot be read');
    return descendantsOf(despiteSpies(() => parseWith((parser ??= loadParser()), file, text)).program);
  });
}

/** The file that an import of an absolute path leads to. */
export function fileAt(imported: string): string | undefined {
  const found = filesMeantBy(imported).find((each) => fs.statSync(each, { throwIfNoEntry: false })?.isFile());
  return found && path.resolve(found);
}
