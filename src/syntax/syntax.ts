import type { ParserOptions, ParserPlugin } from '@babel/parser';
import type { File, Node } from '@babel/types';

export type Parser = typeof import('@babel/parser');

/** A file cannot be read or edited safely. The message is the reason, as the user reads it. */
export class Unsafe extends Error {}

/** Runs work on a file, and gives the reason if that is not safe. */
export function whyUnsafe(work: () => void): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof Unsafe) return error.message;
    // The parser and the code that walks a tree are recursive.
    if (error instanceof RangeError && error.message.includes('call stack')) return 'it is nested too deeply';
    throw error;
  }
}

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
const HARMLESS =
  /Redeclaration|Duplicate|Strict|DeclareClassField|InitializerNotAllowedInAmbientContext|UnsupportedParameterDecorator/;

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
      'deferredImportEvaluation',
      'deprecatedImportAssert',
      'sourcePhaseImports',
    ]),
  );
}

export function parseWith({ parse }: Pick<Parser, 'parse'>, path: string, text: string): File {
  let fault: Error | undefined;
  for (const plugins of dialectsOf(path)) {
    try {
      const file = parse(text, { ...TOLERANT, plugins });
      const error = file.errors?.find(({ reasonCode }) => !HARMLESS.test(reasonCode));
      if (!error) return file;
      fault ??= error as unknown as Error;
    } catch (error) {
      if (error instanceof RangeError) throw error;
      fault ??= error as Error;
    }
  }
  throw new Unsafe(`it does not parse: ${fault!.message}`);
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

/** A name that is written as an identifier or as a string, as a key or an export may be. */
export function nameOf(node: Node): string {
  return stringIn(node) ?? dottedName(node);
}

/** Whether the node covers a line and a column, both counted from 1. */
export function isAt({ loc }: Node, { line, column }: { line: number; column: number }): boolean {
  const compare = (end: 'start' | 'end'): number => line - loc![end].line || column - 1 - loc![end].column;
  return compare('start') >= 0 && compare('end') < 0;
}
