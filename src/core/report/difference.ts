import { bytesOf, classNameOf, firstDifference, isObject, isPromise, tagOf } from '../base/values.js';
import { tryMatch } from '../matching/captures.js';
import { equals, forgivingFunctions } from '../matching/equality.js';
import { areLikeFunctions } from '../matching/identity.js';
import { type Mismatch, mismatchesOf, type PathStep } from '../matching/mismatches.js';
import { memberOf } from '../model/registry.js';
import { accessor } from './names.js';
import { cut, formatNumber, print } from './print.js';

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

export function fits(expected: unknown, actual: unknown): boolean {
  return tryMatch(() => equals(expected, actual));
}

function typeNameOf(value: unknown): string {
  if (memberOf(value)) return 'mock';
  return isObject(value) ? (classNameOf(value) ?? 'object') : typeof value;
}

/** Strings may print alike and still differ, as by the narrow space that `Intl` puts into a time. */
function invisibleDifference(expected: unknown, actual: unknown): string | undefined {
  if (typeof expected !== 'string' || typeof actual !== 'string') return undefined;
  const look = (text: string): string => text.normalize('NFKC').replace(/\p{Cf}/gu, '');
  if (expected === actual || look(expected) !== look(actual)) return undefined;
  const index = firstDifference(expected, actual);
  const codeIn = (text: string): string =>
    index < text.length
      ? `U+${text.codePointAt(index)!.toString(16).toUpperCase().padStart(4, '0')}`
      : 'the end';
  return `They only look alike: at index ${formatNumber(index)}, expected ${codeIn(expected)}, received ${codeIn(actual)}.`;
}

export function leafDifference(place: string, expected: unknown, actual: unknown): Difference {
  const hint =
    isPromise(actual) && !isPromise(expected)
      ? 'That is a promise. Is an await missing?'
      : invisibleDifference(expected, actual);
  if (typeof expected === 'string' && typeof actual === 'string' && expected.length > LONG_STRING) {
    const start = firstDifference(expected, actual) - CONTEXT;
    const from = (text: string): string => `…${print(text.slice(start), LONGEST_VALUE)}`;
    if (start > 0)
      return {
        place: `${place}, from character ${formatNumber(start)}`,
        expected: from(expected),
        received: from(actual),
        hint,
      };
  }
  const [wanted, got] = [bytesOf(expected), bytesOf(actual)];
  const byte = wanted && got ? firstDifference(wanted, got) : -1;
  const size = (wanted && (expected as Partial<Uint8Array>).BYTES_PER_ELEMENT) ?? 1;
  if (byte >= 0 && size > 1 && tagOf(expected) === tagOf(actual)) {
    const index = Math.floor(byte / size);
    return leafDifference(`${place}[${index}]`, (expected as unknown[])[index], (actual as unknown[])[index]);
  }
  if (wanted && got && byte >= 0) {
    const at = (bytes: ArrayLike<unknown>): string => print(bytes[byte]).replace('undefined', 'the end');
    return { place: `${place}, byte ${formatNumber(byte)}`, expected: at(wanted), received: at(got) };
  }
  const [a, b] = [print(expected, LONGEST_VALUE), print(actual, LONGEST_VALUE)];
  if (a !== b) return { place, expected: a, received: b, hint };
  const [typeOfA, typeOfB] = [typeNameOf(expected), typeNameOf(actual)];
  return {
    place,
    expected: `${a} (${typeOfA})`,
    received: `${b} (${typeOfA === typeOfB ? 'another ' : ''}${typeOfB})`,
  };
}

function codeOfStep(step: PathStep): string {
  if (typeof step !== 'object') return accessor(typeof step === 'number' ? String(step) : step);
  return `.${step.name}${step.argument ? `(${print(step.argument[0])})` : ''}`;
}

/** Adds the places inside one argument at which the comparison has failed. Gives whether there are any. */
export function addDifferences(
  found: Difference[],
  place: string,
  expected: unknown,
  actual: unknown,
): boolean {
  let isMatch = false;
  const mismatches = mismatchesOf(() => (isMatch = fits(expected, actual)), DIFFERENCES_SHOWN + 1);
  if (isMatch) return false;
  const isClosure = (each: Mismatch): boolean =>
    each.path.length > 0 && areLikeFunctions(each.expected, each.actual);
  if (mismatches.some(isClosure) && forgivingFunctions(() => fits(expected, actual))) {
    const remark = 'differs only in a function with the same code. Match it with any(Class, part).';
    found.push({ ...leafDifference(place, expected, actual), remark });
  } else {
    // A matcher that throws leaves no place.
    for (const each of mismatches.length > 0 ? mismatches : [{ path: [], expected, actual }])
      found.push(
        leafDifference(
          cut(place + each.path.map(codeOfStep).join(''), LONGEST_PLACE),
          each.expected,
          each.actual,
        ),
      );
  }
  return true;
}
