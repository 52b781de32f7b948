import type { Node } from '@babel/types';
import { childrenOf, dottedName } from '../../source/syntax.js';
import { SETTERS } from '../events.js';
import { type Call, chainOf, isCall, methodOf, withoutCasts } from './calls.js';

/** What only computes a value: the runners' helpers, our matchers, and parts of the language and of Node. */
const HARMLESS_FUNCTION = new RegExp(
  `^(?:${[
    '(?:jest|vi)\\.(?:fn|mocked)',
    'expect\\.(?:any|anything|\\w+Containing|stringMatching)',
    'any|anything|any(?:Args|Of|String|Number|Function|Object|Array|Boolean|OfClass)|containing|eq|same|deepEqual|partial',
    'Promise\\.(?:resolve|reject)|JSON\\.(?:stringify|parse)|Buffer\\.(?:from|alloc)|Array\\.(?:from|of)',
    'path\\.(?:join|resolve|normalize)|String|Number|BigInt|Boolean|Symbol|Error',
  ].join('|')})$`,
);
const HARMLESS_CLASS =
  /^(?:\w*Error|Date|Map|Set|RegExp|URL|URLSearchParams|Headers|Response|Blob|Uint8Array)$/;

const ALWAYS_ACTS = /^(?:Assignment|Update|Await|Yield|TaggedTemplate|Import|Class)Expression$/;

function isHarmlessCall(call: Call): boolean {
  const name = dottedName(withoutCasts(call.callee));
  // With a function to run, even `Array.from` may do anything.
  if (HARMLESS_FUNCTION.test(name)) return name !== 'Array.from' || call.arguments.length === 1;
  // Nobody else has a mock that is made in the same expression.
  const first = chainOf(call).at(-1);
  return (
    SETTERS.includes(methodOf(call)) &&
    first !== undefined &&
    /^(?:jest|vi)\.fn$/.test(dottedName(first.callee))
  );
}

/** Whether evaluating the expression may do more than give a value. The calls in `harmless` are known not to. */
export function mayHaveSideEffect(node: Node, harmless: ReadonlySet<Node> = new Set()): boolean {
  const check = (child: Node): boolean => mayHaveSideEffect(child, harmless);
  if (node.type === 'ArrowFunctionExpression' || node.type === 'FunctionExpression') return false;
  if (node.type === 'ObjectMethod') return check(node.key);
  if (ALWAYS_ACTS.test(node.type) || (node.type === 'UnaryExpression' && node.operator === 'delete'))
    return true;
  if (node.type === 'NewExpression' && !HARMLESS_CLASS.test(dottedName(node.callee))) return true;
  if (isCall(node) && !harmless.has(node) && !isHarmlessCall(node)) return true;
  return childrenOf(node).some(check);
}
