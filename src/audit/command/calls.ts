// Reads calls and member accesses, through what TypeScript and optional chaining put around them.

import type { CallExpression, Node, OptionalCallExpression } from '@babel/types';
import { isAt } from '../../source/syntax.js';
import type { Located } from './sources.js';

export type Call = CallExpression | OptionalCallExpression;

export function isCall(node: Node | undefined): node is Call {
  return node?.type === 'CallExpression' || node?.type === 'OptionalCallExpression';
}

export function withoutCasts(node: Node): Node {
  return /^TS|^TypeCast/.test(node.type) && 'expression' in node
    ? withoutCasts(node.expression as Node)
    : node;
}

/** The `a` and the `b` of `a.b`. */
export function accessIn(node: Node): { object: Node; property: Node; computed: boolean } | undefined {
  const bare = withoutCasts(node);
  return bare.type === 'MemberExpression' || bare.type === 'OptionalMemberExpression' ? bare : undefined;
}

/** The node that names what is called: the `b` of `a.b()` or of `b()`. */
function nameNodeOf({ callee }: Call): Node {
  return accessIn(callee)?.property ?? withoutCasts(callee);
}

export function methodOf(call: Call): string {
  const name = nameNodeOf(call);
  return name.type === 'Identifier' ? name.name : '';
}

/** The calls of a chain such as `a().b.c()`, last first. */
export function chainOf(node: Node): Call[] {
  const bare = withoutCasts(node);
  if (isCall(bare)) return [bare, ...chainOf(bare.callee)];
  const access = accessIn(bare);
  return access ? chainOf(access.object) : [];
}

/**
 * The call among those wanted that a stack's position stands for. A source map may be exact only to the line, so a
 * call that is alone there counts too.
 */
export function callAt(
  { source, line, column }: Located,
  isWanted: (call: Call) => boolean,
): Call | undefined {
  const calls = [...source.parents.keys()].filter(isCall).filter(isWanted);
  const onLine = calls.filter((call) => nameNodeOf(call).loc?.start.line === line);
  // Where a compiler has rewritten an imported name, the position is that of the parenthesis after it.
  const isThere = (call: Call): boolean =>
    [column, column - 1].some((each) => isAt(nameNodeOf(call), { line, column: each }));
  return onLine.length === 1 ? onLine[0] : onLine.find(isThere);
}
