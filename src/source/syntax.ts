import type { ParserOptions, ParserPlugin } from '@babel/parser';
import type { Node, Program } from '@babel/types';

export type Parser = typeof import('@babel/parser');

/** The message is the reason, as the user reads it. */
export class ParseError extends Error {}

const TOLERANT: ParserOptions = {
  sourceType: 'unambiguous',
  allowAwaitOutsideFunction: true,
  allowImportExportEverywhere: true,
  allowReturnOutsideFunction: true,
  allowUndeclaredExports: true,
  attachComment: false,
  createImportExpressions: true,
  errorRecovery: true,
};

/** Faults that leave the syntax clear, and that a compiler may well accept. */
const HARMLESS = /Redeclaration|Duplicate|Strict|DeclareClassField|InitializerNotAllowedInAmbientContext/;

/** Decorators come in two syntaxes that exclude each other, and so do JSX and `<T>value`. */
function dialectsOf(path: string): ParserPlugin[][] {
  const typescript: ParserPlugin = ['typescript', { dts: /\.d\.[cm]?ts$/.test(path) }];
  const languages: ParserPlugin[][] = /\.[cm]?tsx?$/.test(path)
    ? [path.endsWith('x') ? [typescript, 'jsx'] : [typescript]]
    : [['jsx'], ['jsx', 'flow']];
  return languages.flatMap((language) =>
    (['decorators-legacy', 'decorators'] as const).map((decorators): ParserPlugin[] => [
      ...language,
      decorators,
      'decoratorAutoAccessors',
      'deprecatedImportAssert',
    ]),
  );
}

/** A byte-order mark is white space, but must not stand before `#!`. Offsets stay as they are. */
function withoutMark(text: string): string {
  return text.replace(/^\uFEFF#!/, ' //');
}

export function parseWith({ parse }: Pick<Parser, 'parse'>, path: string, text: string): Program {
  let fault: Error | undefined;
  for (const plugins of dialectsOf(path)) {
    try {
      const { program, errors } = parse(withoutMark(text), { ...TOLERANT, plugins });
      const error = errors?.find(({ reasonCode }) => !HARMLESS.test(reasonCode));
      if (!error) return program;
      fault ??= error as unknown as Error;
    } catch (error) {
      fault ??= error as Error;
    }
  }
  throw new ParseError(`it does not parse: ${fault!.message}`);
}

export function childrenOf(node: Node): Node[] {
  return (Object.values(node).flat() as (Partial<Node> | null | undefined)[]).filter(
    (child): child is Node => typeof child?.type === 'string',
  );
}

/** The node and all within it, but for the insides of nodes that `isOpaque` picks. */
export function descendantsOf(root: Node, isOpaque?: (node: Node) => boolean): Node[] {
  const nodes = [root];
  for (const node of nodes) {
    if (isOpaque?.(node)) continue;
    for (const child of childrenOf(node)) nodes.push(child);
  }
  return nodes;
}

/** The text of a string, or of a template with nothing filled in. */
export function stringIn(node: Node | null | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  return node?.type === 'TemplateLiteral' && node.expressions.length === 0
    ? node.quasis[0]!.value.raw
    : undefined;
}

/** A callee such as `require` or `jest.mock`, as text. */
export function dottedName(node: Node): string {
  if (node.type === 'Identifier') return node.name;
  return node.type === 'MemberExpression' && !node.computed
    ? `${dottedName(node.object)}.${dottedName(node.property)}`
    : '';
}

/** Whether the node covers a line and a column, both counted from 1. */
export function isAt({ loc }: Node, { line, column }: { line: number; column: number }): boolean {
  const compare = (end: 'start' | 'end'): number => line - loc![end].line || column - 1 - loc![end].column;
  return compare('start') >= 0 && compare('end') < 0;
}
