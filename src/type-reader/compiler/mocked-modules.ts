// `vi.mock('./api', () => mockModule())` names its module in a plain string, which the compiler does not resolve. So it
// reads such a file with an import type for each of those strings added at the end, where they move no position.
import type { CallExpression, Node, StringLiteral } from 'typescript';
import type { Program } from './compiler.js';

const MOCKED_PATH = /\.\w*[mM]ock\w*\s*(?:<.*>)?\(\s*(?:import\s*\(\s*)?(['"`][^'"`\n]+['"`])/g;

export function withModuleTypes(text: string): string {
  const paths = text.includes('mockModule') ? [...text.matchAll(MOCKED_PATH)] : [];
  return (
    text +
    paths.map(([, path = '']) => `\n;{ type _ = typeof import(${path.replaceAll('`', '"')}); }`).join('')
  );
}

/** The added type of the module whose factory holds the call. */
export function moduleTypeFor({ SyntaxKind }: Program, call: CallExpression): Node | undefined {
  const isCall = (node: Node | undefined): node is CallExpression => node?.kind === SyntaxKind.CallExpression;
  let mocking: Node | undefined = call.parent;
  while (mocking && !(isCall(mocking) && /\.\w*[mM]ock\w*$/.test(mocking.expression.getText())))
    mocking = mocking.parent;
  const [first] = isCall(mocking) ? mocking.arguments : [];
  const path = ((isCall(first) ? first.arguments[0] : first) as StringLiteral | undefined)?.text;
  const find = (node: Node): Node | undefined =>
    node.kind === SyntaxKind.ImportType && node.getText().slice('typeof import("'.length, -2) === path
      ? node
      : node.forEachChild(find);
  const blocks = call.getSourceFile().statements.filter(({ kind }) => kind === SyntaxKind.Block);
  return blocks.map(find).findLast(Boolean);
}
