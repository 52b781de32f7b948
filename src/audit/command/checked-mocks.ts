// A stub is needed if its answer holds a mock that a test checks for no calls. The hooks see that for a value, but not
// for what a function would return. So the source is read too. It is a guess, and can only keep a line off the list.

import type { Node } from '@babel/types';
import { descendantsOf } from '../../syntax/syntax.js';
import type { Variable } from '../../syntax/variables.js';
import { type Call, chainOf, methodOf } from '../../syntax/calls.js';
import { answersOf, BEGINNING } from './plain.js';
import { Source } from './sources.js';

const NO_CALLS =
  /\.not\s*\.(?:to(?:HaveBeen|Be)Called|toHaveInvocation)|CalledTimes\(0\)|toHaveNo\w*Invocations|\bnever\(|verifyNo|\.calls\b/;

function variablesUsedBy(source: Source, code: Node): Variable[] {
  return descendantsOf(code).flatMap((node) => source.variables.get(node) ?? []);
}

/** The variables that the file's checks for no calls name. */
export function checkedVariables(source: Source): Set<Variable> {
  const checks = [...source.parents.keys()].flatMap((node) => {
    const first = node.type === 'ExpressionStatement' ? chainOf(node.expression).at(-1) : undefined;
    return first && /^(?:expect|verify)/.test(methodOf(first)) && NO_CALLS.test(source.textOf(node))
      ? first.arguments
      : [];
  });
  return new Set(
    checks
      .flatMap((subject) => variablesUsedBy(source, subject))
      .filter(({ name }) => !/^(?:jest|vi)$/.test(name)),
  );
}

export function mayGiveCheckedMock(source: Source, stub: Call, checked: Set<Variable>): boolean {
  // Our own stubs get their answers further on in the chain.
  const answers = BEGINNING.test(methodOf(stub)) ? answersOf(source, stub) : [stub];
  const reached = new Set(
    answers.flatMap((call) => call.arguments.flatMap((each) => variablesUsedBy(source, each))),
  );
  for (const variable of checked.size > 0 ? reached : []) {
    if (checked.has(variable)) return true;
    for (const inner of variable.values.flatMap((value) => variablesUsedBy(source, value)))
      reached.add(inner);
  }
  return false;
}
