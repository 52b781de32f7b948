// Reads calls and member accesses, through what TypeScript and optional chaining put around them.

import type { CallExpression, Node, OptionalCallExpression } from '@babel/types';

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
export function nameNodeOf({ callee }: Call): Node {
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
