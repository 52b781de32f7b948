import { findDescriptor, isObject, isRevoked, orNothing, tagOf } from '../base/values.js';
import { isMockValue } from '../matching/identity.js';
import { containerOf, isHarmlessRunnerMatcher } from '../matching/runner-matchers.js';
import { isMatcher, type Matcher, matcherRole } from '../model/matcher.js';
import type { Pattern } from '../model/pattern.js';
import { classInfoOf } from '../values/classes.js';
import { ARRAY, DATE, INSTANCE, kindOf, PLAIN } from '../values/kinds.js';
import { originalOf, originals } from '../values/parts.js';
import {
  type ArgumentPath,
  AS_MOCK,
  pathOfArgument,
  pathWithin,
  type Step,
  TIME,
  valueUnder,
} from './argument-path.js';

/**
 * A field of an expected object, and the value that it had when a stub was indexed by it. The test may change the
 * object later.
 */
export interface IndexedField {
  readonly holder: object;
  readonly step: Step;
  readonly value: unknown;
}

/**
 * A value that every matching invocation must have at one path. `save({ id: 1 })` requires `1` at `id` of the
 * first argument. The indexes sort by these.
 */
export interface RequiredValue {
  readonly path: ArgumentPath;
  readonly value: unknown;
  readonly fields: readonly IndexedField[];
}

const VALUES_VISITED = 500;
const DEEPEST = 8;

type Spot = Omit<RequiredValue, 'value'> & { isPart: boolean };

/**
 * Collects a pattern's required values, in the order in which the pattern is matched. Each method says whether the
 * walk may go on. The walk ends at a matcher that may run the user's code: if a later value ruled an invocation
 * out, that code would not get to throw.
 */
class Walk {
  readonly requiredValues: RequiredValue[] = [];
  private visited = 0;

  visit(value: unknown, spot: Spot): boolean {
    if (++this.visited > VALUES_VISITED || spot.fields.length > DEEPEST) return false;
    if (!isObject(value)) return this.note(value, spot);
    if (isMockValue(value)) return this.note(value, { ...spot, path: pathWithin(spot.path, AS_MOCK) });
    if (matcherRole(value)) return this.visitMatcher(value as Matcher, spot);
    // A copied argument also equals its original, whatever that holds by now.
    if (isRevoked(value) || originals.has(value)) return false;
    if (isMatcher(value)) return this.visitRunnerMatcher(value, spot);
    if (typeof value === 'function') return true;
    const kind = kindOf(value);
    if (kind === ARRAY)
      return spot.isPart ? !(value as unknown[]).some(isObject) : this.visitProperties(value, spot);
    if (kind === DATE) return this.visitStep(value, TIME, spot);
    // These hold no object, and so no matcher.
    if (kind !== PLAIN && kind !== INSTANCE) return kind.hasBytes === true || tagOf(value) === 'RegExp';
    // Iterables may be equal though their properties are not.
    return (
      !(Symbol.iterator in value) &&
      this.visitProperties(value, spot) &&
      !classInfoOf(value).mayHavePrivateFields
    );
  }

  private note(value: unknown, { path, fields }: Spot): true {
    if (value !== undefined) this.requiredValues.push({ path, value: originalOf(value), fields });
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
    const isStored = (key: string): boolean => !findDescriptor(holder, key)?.get;
    return (
      Object.keys(holder).every((key) => isStored(key) && this.visitStep(holder, key, spot)) &&
      Object.getOwnPropertySymbols(holder).length === 0
    );
  }

  private visitStep(holder: object, step: Step, { path, fields, isPart }: Spot): boolean {
    const value = valueUnder(holder, step);
    return this.visit(value, {
      path: pathWithin(path, step),
      fields: [...fields, { holder, step, value }],
      isPart,
    });
  }
}

export function requiredValuesOf(pattern: Pattern): RequiredValue[] {
  const walk = new Walk();
  const visitCall = (call: Pattern): boolean =>
    (!call.via || visitCall(call.via)) &&
    call.args.every(
      (argument, index) =>
        call.rules.isIndexable(argument) &&
        walk.visit(argument, { path: pathOfArgument(pattern, call, index), fields: [], isPart: false }),
    );
  // If the pattern holds an object that cannot be looked into, the values that were found before it are still required.
  orNothing(() => visitCall(pattern));
  return walk.requiredValues;
}
