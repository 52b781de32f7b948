import { isObject } from '../base/values.js';
import { isStandIn } from '../matching/identity.js';
import { pathTo } from '../matching/path.js';
import type { Invocation } from '../model/invocation.js';
import type { Member } from '../model/member.js';
import type { Pattern } from '../model/pattern.js';
import { originalOf } from '../model/snapshot.js';

/** The step from a date to its time. */
export const TIME = Symbol.for('mockwright.time');
export type Step = string | typeof TIME;

/** In a value's place: it cannot be told, so any pattern may match. */
export const UNKNOWN = Symbol.for('mockwright.unknown');

/** A place among the arguments of an invocation, or of a call that led to it. */
export interface Place {
  /** The same for all patterns that mean this place. */
  readonly id: string;
  /** One of those patterns, and the call of its chain that has the argument. */
  readonly end: Pattern;
  readonly call: Pattern;
  readonly argument: number;
  readonly steps: readonly Step[];
}

const numbers = new WeakMap<Member, number>();
let numbered = 0;

function numberOf(member: Member): number {
  if (!numbers.has(member)) numbers.set(member, ++numbered);
  return numbers.get(member)!;
}

/** The same for chains that differ only in their arguments. `call` is marked in it. */
function idOfChain(link: Pattern, call: Pattern): string {
  const { member, kind, anyUse, route, via } = link;
  const own = [
    numberOf(via ? member.canonical : member),
    kind,
    anyUse,
    route && numberOf(route),
    link === call,
  ];
  return `${via ? idOfChain(via, call) : ''}(${own.join()})`;
}

export function placeOfArgument(end: Pattern, call: Pattern, argument: number): Place {
  return { id: `${call === end ? '' : idOfChain(end, call)}${argument}`, end, call, argument, steps: [] };
}

export function placeWithin(place: Place, step: Step): Place {
  const id = `${place.id} ${step === TIME ? 'time' : JSON.stringify(step)}`;
  return { ...place, id, steps: [...place.steps, step] };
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

function valueInCall({ argument, steps }: Place, call: Invocation, isEnd: boolean, view: View): unknown {
  let value = view.argumentsOf(call, isEnd)[argument];
  for (const step of steps) {
    if (!isObject(value)) return undefined;
    if (isStandIn(value) || 'asymmetricMatch' in value || !view.trusts(value, step, call)) return UNKNOWN;
    value = valueUnder(value, step);
  }
  return isObject(value) ? originalOf(value) : value;
}

/** What the invocation has at the place. No clue is `undefined`, so that rules out all patterns with one there. */
export function valueAt(place: Place, invocation: Invocation, view: View): unknown {
  try {
    if (place.call === place.end) return valueInCall(place, invocation, true, view);
    const path = pathTo(place.end, invocation);
    const link = path?.find(({ via }) => via === place.call)?.link;
    return link ? valueInCall(place, link, false, view) : path && UNKNOWN;
  } catch {
    // The match will meet the same error, and report it.
    return UNKNOWN;
  }
}
