import { lineageOf } from '../base/classes.js';
import { isObject, isRevoked } from '../base/values.js';
import { isStandIn } from '../matching/identity.js';
import { containerOf, isHarmlessRunnerMatcher } from '../matching/runner-matchers.js';
import { isMatcher, matcherRole, type Matcher } from '../model/matcher.js';
import type { Pattern } from '../model/pattern.js';
import { originalOf, originals } from '../model/snapshot.js';
import { placeOfArgument, placeWithin, TIME, valueUnder, type Place, type Step } from './place.js';

/** What an expected object held when a clue was taken from it. The test may change that later. */
export interface Reading {
  readonly holder: object;
  readonly step: Step;
  readonly value: unknown;
}

/** A value that every invocation which matches a pattern has at one place. The indexes go by these. */
export interface Clue {
  readonly place: Place;
  readonly value: unknown;
  readonly readings: readonly Reading[];
}

const VALUES_VISITED = 500;
const DEEPEST = 8;

type Spot = Omit<Clue, 'value'> & { isPart: boolean };

/**
 * Walks a pattern in the order in which it is matched. Each method says whether the walk may go on.
 * It ends at whatever may run the user's code: were a later clue to rule an invocation out, that code
 * would not get to throw.
 */
class Walk {
  readonly clues: Clue[] = [];
  private visited = 0;

  visit(value: unknown, spot: Spot): boolean {
    if (++this.visited > VALUES_VISITED || spot.readings.length > DEEPEST) return false;
    if (!isObject(value) || isStandIn(value)) return this.note(value, spot);
    if (matcherRole(value)) return this.visitMatcher(value as Matcher, spot);
    // A copied argument also equals its original, whatever that holds by now.
    if (isRevoked(value) || originals.has(value)) return false;
    if (isMatcher(value)) return this.visitRunnerMatcher(value, spot);
    if (Array.isArray(value)) return spot.isPart ? !value.some(isObject) : this.visitProperties(value, spot);
    const { builtIn, mayHavePrivateFields } = lineageOf(value);
    if (builtIn === 'Date') return this.visitStep(value, TIME, spot);
    if (builtIn) return builtIn === 'Function' || builtIn === 'RegExp' || ArrayBuffer.isView(value);
    // Iterables and DOM nodes may be equal though their properties are not.
    return (
      !(Symbol.iterator in value || 'nodeType' in value) &&
      this.visitProperties(value, spot) &&
      !mayHavePrivateFields
    );
  }

  private note(value: unknown, { place, readings }: Spot): true {
    if (value !== undefined) this.clues.push({ place, value: originalOf(value), readings });
    return true;
  }

  private visitMatcher({ operands = {} }: Matcher, spot: Spot): boolean {
    const { wholes, part } = operands;
    if ('identical' in operands) return this.note(operands.identical, spot);
    if (wholes) return wholes.every((whole) => this.visit(whole, { ...spot, isPart: false }));
    return isObject(part) ? this.visit(part, { ...spot, isPart: true }) : operands.isHarmless === true;
  }

  private visitRunnerMatcher(matcher: object, spot: Spot): boolean {
    const container = containerOf(matcher);
    return container?.kind === 'ObjectContaining' && !container.inverse
      ? this.visitProperties(container.sample as object, { ...spot, isPart: false })
      : isHarmlessRunnerMatcher(matcher);
  }

  private visitProperties(holder: object, spot: Spot): boolean {
    const isStored = (key: string): boolean => 'value' in Object.getOwnPropertyDescriptor(holder, key)!;
    return (
      Object.keys(holder).every((key) => isStored(key) && this.visitStep(holder, key, spot)) &&
      Object.getOwnPropertySymbols(holder).length === 0
    );
  }

  private visitStep(holder: object, step: Step, { place, readings, isPart }: Spot): boolean {
    const value = valueUnder(holder, step);
    return this.visit(value, {
      place: placeWithin(place, step),
      readings: [...readings, { holder, step, value }],
      isPart,
    });
  }
}

/** Another library's rules are known only for primitives, and for the matchers that take anything. */
function isKnownTo({ rules }: Pattern, argument: unknown): boolean {
  if (!rules || !isObject(argument)) return true;
  return matcherRole(argument) !== undefined && (argument as Matcher).operands?.isHarmless === true;
}

export function cluesOf(pattern: Pattern): Clue[] {
  const walk = new Walk();
  const visitCall = (call: Pattern): boolean =>
    (!call.via || visitCall(call.via)) &&
    call.args.every(
      (argument, index) =>
        isKnownTo(call, argument) &&
        walk.visit(argument, { place: placeOfArgument(pattern, call, index), readings: [], isPart: false }),
    );
  try {
    visitCall(pattern);
  } catch {
    // An object that cannot be looked into. The clues before it hold.
  }
  return walk.clues;
}
