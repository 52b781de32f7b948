import { realJson } from '../base/unspied.js';
import { getOrCreate, isObject } from '../base/values.js';
import { isMockValue } from '../matching/identity.js';
import { pathTo } from '../matching/path.js';
import type { Invocation } from '../model/invocation.js';
import type { Member } from '../model/member.js';
import type { Pattern } from '../model/pattern.js';
import { originalOf } from '../values/parts.js';

/** The step from a date to its time. */
export const TIME = Symbol.for('mockwright.time');
/** The step from a value to itself, if it is a mock. An expected mock may also equal plain data. */
export const AS_MOCK = Symbol.for('mockwright.as mock');

export type Step = string | typeof TIME;

/** Stands for a value that the index cannot read. Any pattern may match it. */
export const UNKNOWN = Symbol.for('mockwright.unknown');

/**
 * The way to a value in the arguments of an invocation, or of a call that led to it, such as `id` of the first
 * argument.
 */
export interface ArgumentPath {
  /** The same for all patterns that mean this path. */
  readonly id: string;
  /** One such pattern, and the call of its chain that has the argument. */
  readonly end: Pattern;
  readonly call: Pattern;
  readonly argument: number;
  readonly steps: readonly (Step | typeof AS_MOCK)[];
}

const numbers = new WeakMap<Member, number>();
let numbered = 0;

function numberOf(member: Member): number {
  return getOrCreate(numbers, member, () => ++numbered);
}

/** An id that is the same for chains that differ only in their arguments. It also tells which link `call` is. */
function idOfChain(link: Pattern, call: Pattern): string {
  const { member, kind, anyUse, route, via } = link;
  const members = [numberOf(via ? member.canonical : member), route && numberOf(route)];
  return `${via ? idOfChain(via, call) : ''}(${[...members, kind, anyUse, link === call].join()})`;
}

export function pathOfArgument(end: Pattern, call: Pattern, argument: number): ArgumentPath {
  return { id: `${call === end ? '' : idOfChain(end, call)}${argument}`, end, call, argument, steps: [] };
}

export function pathWithin(path: ArgumentPath, step: Step | typeof AS_MOCK): ArgumentPath {
  const id = `${path.id} ${typeof step === 'symbol' ? step.description : realJson.stringify(step)}`;
  return { ...path, id, steps: [...path.steps, step] };
}

export function valueUnder(holder: object, step: Step): unknown {
  return step === TIME ? Date.prototype.getTime.call(holder) : (holder as Record<string, unknown>)[step];
}

/** How an index looks at an invocation. */
export interface View {
  argumentsOf(call: Invocation, isEnd: boolean): readonly unknown[];
  /** Whether the index may go by what this object holds. */
  trusts(holder: object, step: Step, call: Invocation): boolean;
}

function valueInCall(
  { argument, steps }: ArgumentPath,
  call: Invocation,
  isEnd: boolean,
  view: View,
): unknown {
  let value = view.argumentsOf(call, isEnd)[argument];
  for (const step of steps) {
    if (!isObject(value)) return undefined;
    if (step === AS_MOCK) return isMockValue(value) ? value : UNKNOWN;
    if (isMockValue(value) || 'asymmetricMatch' in value || !view.trusts(value, step, call)) return UNKNOWN;
    value = valueUnder(value, step);
  }
  return isObject(value) ? originalOf(value) : value;
}

/**
 * The invocation's value at the path. No pattern requires `undefined`, so that value rules out all patterns that
 * require something there.
 */
export function valueAt(path: ArgumentPath, invocation: Invocation, view: View): unknown {
  try {
    if (path.call === path.end) return valueInCall(path, invocation, true, view);
    const links = pathTo(path.end, invocation);
    const link = links?.find(({ via }) => via === path.call)?.link;
    return link ? valueInCall(path, link, false, view) : links && UNKNOWN;
  } catch {
    // The match will meet the same error, and report it.
    return UNKNOWN;
  }
}
