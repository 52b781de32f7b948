// For code that always needs the parser. The engine loads it on demand, in `files.ts`.
import { parse, parseExpression } from '@babel/parser';
import type { Node, Program } from '@babel/types';
import { ParseError, parseWith } from './syntax.js';

export function parseProgram(path: string, text: string): Program {
  return parseWith({ parse }, path, text);
}

/** JSON, with comments or not, is an expression, so that one editor serves both kinds of config. */
export function parseJson(text: string): Node {
  try {
    return parseExpression(text, { attachComment: false });
  } catch (error) {
    throw new ParseError(`it does not parse: ${(error as Error).message}`);
  }
}
