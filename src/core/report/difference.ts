import {
  bytesOf,
  classNameOf,
  enumerableKeys,
  findDescriptor,
  firstDifference,
  isObject,
  isPromise,
  isRevoked,
  type Key,
  tagOf,
} from '../base/values.js';
import { tryMatch } from '../matching/captures.js';
import { hasPart, isOpenToParts } from '../matching/containing.js';
import { equals, forgivingFunctions } from '../matching/equality.js';
import { containerOf } from '../matching/runner-matchers.js';
import { isMatcher, type Matcher, matcherRole } from '../model/matcher.js';
import { memberOf } from '../model/registry.js';
import { distance } from './distance.js';
import { accessor } from './names.js';
import { cut, formatNumber, print } from './print.js';

const DEPTH = 40;
const LONG_STRING = 60;
const CONTEXT = 20;
const LONGEST_PLACE = 300;
const LONGEST_VALUE = 90;
export const DIFFERENCES_SHOWN = 5;

/** One place where an invocation misses a pattern. A `remark` is said in place of the two values. */
export interface Difference {
  place: string;
  expected: string;
  received: string;
  remark?: string;
  /** What may be the cause. */
  hint?: string | undefined;
}

export function fits(expected: unknown, actual: unknown, isPart = false): boolean {
  return tryMatch(() => (isPart ? hasPart(expected, actual) : equals(expected, actual)));
}

function typeNameOf(value: unknown): string {
  if (memberOf(value)) return 'mock';
  return isObject(value) ? (classNameOf(value) ?? 'object') : typeof value;
}

export function leafDifference(place: string, expected: unknown, actual: unknown): Difference {
  if (typeof expected === 'string' && typeof actual === 'string' && expected.length > LONG_STRING) {
    const start = firstDifference(expected, actual) - CONTEXT;
    const from = (text: string): string => `…${print(text.slice(start), LONGEST_VALUE)}`;
    if (start > 0)
      return {
        place: `${place}, from character ${formatNumber(start)}`,
        expected: from(expected),
        received: from(actual),
      };
  }
  const [wanted, got] = [bytesOf(expected), bytesOf(actual)];
  const byte = wanted && got ? firstDifference(wanted, got) : -1;
  if (wanted && got && byte >= 0) {
    const at = (bytes: ArrayLike<unknown>): string => print(bytes[byte]).replace('undefined', 'the end');
    return { place: `${place}, byte ${formatNumber(byte)}`, expected: at(wanted), received: at(got) };
  }
  const [a, b] = [print(expected, LONGEST_VALUE), print(actual, LONGEST_VALUE)];
  const hint =
    isPromise(actual) && !isPromise(expected) ? 'That is a promise. Is an await missing?' : undefined;
  if (a !== b) return { place, expected: a, received: b, hint };
  const [typeOfA, typeOfB] = [typeNameOf(expected), typeNameOf(actual)];
  return {
    place,
    expected: `${a} (${typeOfA})`,
    received: `${b} (${typeOfA === typeOfB ? 'another ' : ''}${typeOfB})`,
  };
}

/** Finds the innermost places where two values differ. It runs no getter to get there. */
class Narrowing {
  /** The expected objects on the way to the current place. */
  private readonly open: unknown[] = [];
  /** How often a property has led back to one of them. */
  private cycles = 0;

  constructor(private readonly found: Difference[]) {}

  visit(place: string, expected: unknown, actual: unknown, isPart = false): void {
    if (
      this.found.length > DIFFERENCES_SHOWN ||
      this.open.includes(expected) ||
      fits(expected, actual, isPart)
    )
      return;
    const before = this.found.length;
    const isCyclic =
      this.open.length < DEPTH && this.enter(cut(place, LONGEST_PLACE), expected, actual, isPart);
    if (this.found.length === before && !(isCyclic && this.open.length > 0))
      this.found.push(leafDifference(place, expected, actual));
  }

  /**
   * Gives whether a property inside leads back to an object that is being visited. That object's difference then
   * explains this one's too.
   */
  private enter(place: string, expected: unknown, actual: unknown, isPart: boolean): boolean {
    if (!isObject(expected) || isRevoked(expected) || memberOf(expected)) return false;
    const { cycles } = this;
    this.open.push(expected);
    if (isMatcher(expected)) this.enterMatcher(place, expected, actual);
    else if (isObject(actual) && !isRevoked(actual) && !memberOf(actual))
      this.enterObject(place, expected, actual, isPart);
    this.open.pop();
    return this.cycles > cycles;
  }

  private enterMatcher(place: string, matcher: object, actual: unknown): void {
    const { wholes = [], part, guard } = (matcherRole(matcher) && (matcher as Matcher).operands) || {};
    for (const whole of wholes) this.visit(place, whole, actual);
    if (guard && !fits(guard, actual)) return this.visit(place, guard, actual);
    if (isObject(part) && isObject(actual)) this.visit(place, part, actual, true);
    const container = containerOf(matcher);
    if (!container || container.inverse || !isObject(actual)) return;
    const sample = container.sample as object;
    if (container.kind === 'ObjectContaining')
      this.enterKeys(place, sample, actual, enumerableKeys(sample), false);
    else if (container.kind === 'ArrayContaining')
      this.enterElements(place, sample as unknown[], actual, false);
    else if (Array.isArray(actual))
      actual.forEach((each, index) => this.visit(`${place}[${index}]`, sample, each));
  }

  private enterObject(place: string, expected: object, actual: object, isPart: boolean): void {
    if (isPart && isOpenToParts(expected)) {
      if (Array.isArray(expected)) return this.enterElements(place, expected, actual, true);
      return this.enterKeys(place, expected, actual, enumerableKeys(expected), true);
    }
    const tag = tagOf(expected);
    if (tag !== tagOf(actual)) return;
    if (tag === 'Map') {
      const [a, b] = [expected, actual] as [Map<unknown, unknown>, Map<unknown, unknown>];
      for (const key of new Set([...a.keys(), ...b.keys()]))
        if (!isObject(key)) this.visit(`${place}.get(${print(key)})`, a.get(key), b.get(key));
    } else if (tag === 'Set') {
      const [a, b] = [expected, actual] as [Set<unknown>, Set<unknown>];
      for (const item of new Set([...a, ...b]))
        if (!isObject(item)) this.visit(`${place}.has(${print(item)})`, a.has(item), b.has(item));
    } else if (tag === 'Object' || tag === 'Array') {
      if (Array.isArray(expected))
        this.visit(`${place}.length`, expected.length, (actual as unknown[]).length);
      this.enterKeys(
        place,
        expected,
        actual,
        [...enumerableKeys(expected), ...enumerableKeys(actual)],
        false,
      );
    }
  }

  private enterKeys(place: string, expected: object, actual: object, keys: Key[], isPart: boolean): void {
    for (const key of new Set(keys)) {
      const a: PropertyDescriptor | undefined = findDescriptor(expected, key);
      const b = findDescriptor(actual, key);
      if (this.open.includes(a?.value)) this.cycles++;
      else if (!a?.get && !b?.get) this.visit(place + accessor(key), a?.value, b?.value, isPart);
    }
  }

  /** An object that the array lacks is compared with the element most like it. */
  private enterElements(place: string, wanted: unknown[], actual: object, isPart: boolean): void {
    if (!Array.isArray(actual) || actual.length === 0) return;
    const lacking = wanted.find((element) => !actual.some((each) => fits(element, each, isPart)));
    if (!isObject(lacking)) return;
    const distances = actual.slice(0, 1000).map((each) => distance(lacking, each));
    const index = distances.indexOf(Math.min(...distances));
    this.visit(`${place}[${index}]`, lacking, actual[index], isPart);
  }
}

export function differencesIn(found: Difference[], place: string, expected: unknown, actual: unknown): void {
  if (fits(expected, actual)) return;
  if (tryMatch(() => forgivingFunctions(() => equals(expected, actual)))) {
    const remark = 'differs only in the identity of like functions. Match it with any(Class, part).';
    return void found.push({ ...leafDifference(place, expected, actual), remark });
  }
  try {
    new Narrowing(found).visit(place, expected, actual);
  } catch {
    found.push({ place, expected: print(expected), received: print(actual) });
  }
}
