// A stub is needed if its answer holds a mock that a test checks for no calls. The hooks see that for a value, but not
// for what a function would return. So the source is read too. It is a guess, and can only keep a line off the list.

import type { Node } from '@babel/types';
import { childrenOf, dottedName } from '../../source/syntax.js';
import { accessIn, type Call, chainOf, isCall, methodOf, withoutCasts } from './calls.js';
import type { Source } from './sources.js';

const NO_CALLS =
  /\.not\s*\.(?:to(?:HaveBeen|Be)Called|toHaveInvocation)|CalledTimes\(0\)|toHaveNo\w*Invocations|\bnever\(|verifyNo|\.calls\b/;

/** The variables that the code reads, each with the members that follow it: `client.send`. */
function pathsIn(node: Node): string[] {
  const bare = withoutCasts(node);
  const access = accessIn(bare);
  if (bare.type === 'Identifier') return [bare.name];
  if (access && !access.computed && !isCall(withoutCasts(access.object)))
    return pathsIn(access.object).map((path) => `${path}.${dottedName(access.property)}`);
  const named = access?.property ?? ('key' in bare ? bare.key : undefined);
  return childrenOf(bare).flatMap((child) => (child === named ? [] : pathsIn(child)));
}

function overlap(a: string, b: string): boolean {
  return !/^(?:jest|vi|undefined)\b/.test(a) && (`${a}.`.startsWith(`${b}.`) || `${b}.`.startsWith(`${a}.`));
}

/** What a statement checks for no calls. The arguments of a described call are no part of that. */
function checkedBy(source: Source, node: Node): string[] {
  if (node.type !== 'ExpressionStatement') return [];
  const first = chainOf(node.expression).at(-1);
  if (!first || !/^(?:expect|verify)/.test(methodOf(first)) || !NO_CALLS.test(source.textOf(node))) return [];
  return first.arguments.flatMap((argument) => {
    const subject = argument.type === 'ArrowFunctionExpression' ? argument.body : argument;
    return pathsIn(isCall(subject) && methodOf(subject) !== 'mocked' ? subject.callee : subject);
  });
}

/** A name, and the code that gives it a value. */
function definitionIn(node: Node): [Node, Node] | undefined {
  if (node.type === 'VariableDeclarator' && node.init) return [node.id, node.init];
  if (node.type === 'AssignmentExpression') return [node.left, node.right];
  const isDeclared = node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration';
  return isDeclared && node.id ? [node.id, node.body] : undefined;
}

/** `test` is the test whose body holds the stub. A stub of the set-up serves the whole file. */
export function mayHoldCheckedMock(source: Source, stub: Call, test: Node | undefined): boolean {
  const nodes = [...source.parents.keys()];
  const isInTest = (node: Node): boolean => !test || source.ancestorsOf(node).includes(test);
  const checked = nodes.flatMap((node) => checkedBy(source, node).filter(() => isInTest(node)));
  if (checked.length === 0) return false;
  // Our own stubs get their answers further on in the chain.
  const answering = source.ancestorsOf(stub).filter((node) => isCall(node) && chainOf(node).includes(stub));
  const calls = methodOf(stub) === 'when' ? answering.filter(isCall) : [stub];
  const reached = new Set(calls.flatMap((call) => call.arguments.flatMap(pathsIn)));
  const definitions = nodes.map(definitionIn).filter((definition) => definition !== undefined);
  for (const path of reached) {
    if (checked.some((each) => overlap(each, path))) return true;
    for (const [name, value] of definitions)
      if (pathsIn(name).some((each) => overlap(each, path)))
        for (const inner of pathsIn(value)) reached.add(inner);
  }
  return false;
}
