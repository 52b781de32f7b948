// For code that always needs the parser. The engine loads it on demand, in `files.ts`.
import { parse, parseExpression } from '@babel/parser';
import type { File, Node } from '@babel/types';
import { parseWith, Unsafe } from './syntax.js';

export function parseFile(path: string, text: string): File {
  return parseWith({ parse }, path, text);
}

/** JSON, with comments or not, is an expression, so that one editor serves both kinds of config. */
export function parseJson(text: string): Node {
  try {
    return parseExpression(text, { attachComment: false });
  } catch (error) {
    if (error instanceof RangeError) throw error;
    throw new Unsafe(`it does not parse: ${(error as Error).message}`);
  }
}
