// The few kinds of stub that `--fix` knows to be plain. Any other may be there for the day when the code is wrong.

import type { Node } from '@babel/types';
import { descendantsOf, dottedName } from '../../syntax/syntax.js';
import { type Call, chainOf, isCall, methodOf } from '../../syntax/calls.js';
import { Source } from './sources.js';

/** These begin a stub, and the calls after them in the chain give it its answers. */
export const BEGINNING = /^(?:when|calledWith)$/;
const GIVES_VALUE =
  /^(?:mock(?:Return|Resolved)Value|then(?:Return|Resolve))(?:Once)?$|^(?:mockReturnThis|thenDoNothing|thenPass)$/;
const LITERAL_OR_NAME =
  /^(?:TS\w+|\w+Literal|Identifier|TemplateElement|ObjectProperty|(?:Object|Array|Unary|Member|OptionalMember)Expression)$/;

/** The calls that complete the stub which `call` begins. */
export function answersOf(source: Source, call: Call): Call[] {
  const later = source
    .ancestorsOf(call)
    .filter(isCall)
    .filter((each) => chainOf(each).includes(call));
  const next = later.findIndex((each) => BEGINNING.test(methodOf(each)));
  return BEGINNING.test(methodOf(call)) ? later.slice(0, next < 0 ? undefined : next) : [];
}

/** `jest.fn()`, `vi.mocked(load)`, and our matchers such as `any()`. */
function isInertCall(source: Source, call: Call): boolean {
  const name = dottedName(call.callee);
  if (/^(?:jest|vi)\./.test(name))
    return name.endsWith('.mocked') || (name.endsWith('.fn') && call.arguments.length === 0);
  const declaration = source.variables.get(call.callee)?.declaration;
  const holder = declaration && source.parents.get(declaration);
  return (
    holder?.type === 'ImportDeclaration' &&
    /^mockwright\b/.test(holder.source.value) &&
    /^any/.test(source.nameOf(call))
  );
}

/** Whether the code is made of literals and names, apart from the `stubs` in it and the calls that those describe. */
export function isPlain(source: Source, code: Node, stubs: Call[]): boolean {
  const described = stubs.flatMap((call): Node[] => {
    const [first] = call.arguments;
    if (methodOf(call) !== 'when' || dottedName(call.callee) === 'vi.when' || !first) return [];
    return first.type === 'ArrowFunctionExpression' ? [first, ...chainOf(first.body)] : chainOf(first);
  });
  const allowed = new Set<Node>([...stubs, ...described]);
  return descendantsOf(code).every(
    (node) =>
      allowed.has(node) ||
      (isCall(node) && isInertCall(source, node)) ||
      (LITERAL_OR_NAME.test(node.type) && Reflect.get(node, 'operator') !== 'delete'),
  );
}

export function whyNotPlain(source: Source, call: Call): string | undefined {
  const answers = BEGINNING.test(methodOf(call)) ? answersOf(source, call) : [call];
  if (answers.length === 0 || !answers.every((each) => GIVES_VALUE.test(methodOf(each))))
    return 'it may do more than give a value';
  const isValue = (argument: Node): boolean => isPlain(source, argument, [call]);
  return [call, ...answers].every((each) => each.arguments.every(isValue))
    ? undefined
    : 'its argument is not made of literals and names alone';
}
