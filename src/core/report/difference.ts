import {
  bytesOf,
  classNameOf,
  enumerableKeys,
  findDescriptor,
  firstDifference,
  isObject,
  isRevoked,
  tagOf,
} from '../base/values.js';
import { capturesOf } from '../matching/captures.js';
import { equals, forgivingFunctions } from '../matching/equality.js';
import { pathTo } from '../matching/path.js';
import { argumentsAtCall, type Invocation } from '../model/invocation.js';
import { isMatcher } from '../model/matcher.js';
import type { ArgumentRules, Pattern } from '../model/pattern.js';
import { memberOf } from '../model/registry.js';
import { state } from '../model/state.js';
import { accessor, nameOf } from './names.js';
import { cut, formatNumber, print } from './print.js';

const SHOWN = 5;
const DEPTH = 8;
const LONG_STRING = 60;
const CONTEXT = 20;

/** Runs a match for a message, where it must capture nothing and never throw. */
export function harmlessly(match: () => boolean): boolean {
  try {
    return capturesOf(match) !== undefined;
  } catch {
    return false;
  }
}

function fits(expected: unknown, actual: unknown): boolean {
  return harmlessly(() => equals(expected, actual));
}

function typeOf(value: unknown): string {
  if (memberOf(value)) return 'mock';
  return isObject(value) ? (classNameOf(value) ?? 'object') : typeof value;
}

function contrast(place: string, expected: string, received: string): string {
  const { runner } = state;
  return `${place}: expected ${runner?.paintExpected(expected) ?? expected}, received ${runner?.paintReceived(received) ?? received}`;
}

function leafDifference(place: string, expected: unknown, actual: unknown): string {
  if (typeof expected === 'string' && typeof actual === 'string' && expected.length > LONG_STRING) {
    const start = firstDifference(expected, actual) - CONTEXT;
    const from = (text: string): string => `…${print(text.slice(start))}`;
    if (start > 0)
      return contrast(`${place}, from character ${formatNumber(start)}`, from(expected), from(actual));
  }
  const [wanted, got] = [bytesOf(expected), bytesOf(actual)];
  const byte = wanted && got ? firstDifference(wanted, got) : -1;
  if (wanted && got && byte >= 0) {
    return contrast(
      `${place}, byte ${formatNumber(byte)}`,
      String(wanted[byte] ?? 'the end'),
      String(got[byte] ?? 'the end'),
    );
  }
  const [a, b] = [print(expected), print(actual)];
  if (a !== b) return contrast(place, a, b);
  const [typeOfA, typeOfB] = [typeOf(expected), typeOf(actual)];
  return contrast(place, `${a} (${typeOfA})`, `${b} (${typeOfA === typeOfB ? 'another ' : ''}${typeOfB})`);
}

function isOpenable(value: unknown): value is object {
  return (
    isObject(value) &&
    !isRevoked(value) &&
    !memberOf(value) &&
    !isMatcher(value) &&
    ['Object', 'Array'].includes(tagOf(value))
  );
}

/** Appends the innermost places where two values that do not fit differ. */
function collect(found: string[], place: string, expected: unknown, actual: unknown, open: unknown[]): void {
  const before = found.length;
  if (
    open.length < DEPTH &&
    isOpenable(expected) &&
    isOpenable(actual) &&
    tagOf(expected) === tagOf(actual)
  ) {
    if (Array.isArray(expected) && expected.length !== (actual as unknown[]).length) {
      found.push(contrast(`${place}.length`, String(expected.length), String((actual as unknown[]).length)));
    }
    for (const key of new Set([...enumerableKeys(expected), ...enumerableKeys(actual)])) {
      if (found.length > SHOWN) break;
      const a: PropertyDescriptor | undefined = findDescriptor(expected, key);
      const b = findDescriptor(actual, key);
      if (a?.get || b?.get || a?.value === expected || open.includes(a?.value) || fits(a?.value, b?.value))
        continue;
      collect(found, cut(place + accessor(key), 120), a?.value, b?.value, [...open, expected]);
    }
  }
  if (found.length === before) found.push(leafDifference(place, expected, actual));
}

function differencesIn(found: string[], place: string, expected: unknown, actual: unknown): void {
  if (fits(expected, actual)) return;
  if (harmlessly(() => forgivingFunctions(() => equals(expected, actual)))) {
    found.push(
      `${place}: differs only in the identity of like functions. Match its data with any(Class, part) or containing(part).`,
    );
    return;
  }
  try {
    collect(found, place, expected, actual, []);
  } catch {
    found.push(contrast(place, print(expected), print(actual)));
  }
}

/** The other library has judged by rules of its own, which may be stricter than ours or looser. */
function differencesByRules(
  found: string[],
  place: string,
  rules: ArgumentRules,
  expected: unknown,
  actual: unknown,
): void {
  if (harmlessly(() => rules.equals(expected, actual))) return;
  if (!fits(expected, actual)) differencesIn(found, place, expected, actual);
  else if (isObject(expected) && !isMatcher(expected))
    found.push(
      `${place}: equal to ${print(expected)}, but another object. This entry compares objects by identity.`,
    );
  else found.push(leafDifference(place, expected, actual));
}

/** One line for each of the first few places where an invocation's arguments miss a pattern's. */
export function differences(pattern: Pattern, invocation: Invocation, suffix = ''): string[] {
  const { link, via } = pathTo(pattern, invocation)?.find((step) => step.via) ?? {};
  const found = via ? differences(via, link!, ` of ${nameOf(link!.member)}`) : [];
  const { rules } = pattern;
  const args = rules ? invocation.args : argumentsAtCall(invocation);
  const length = pattern.rest || pattern.args.length > args.length ? pattern.args.length : args.length;
  for (let index = 0; index < length && found.length <= SHOWN; index++) {
    const place = pattern.kind === 'assignment' ? 'value' : `argument ${index + 1}${suffix}`;
    const [expected, actual] = [pattern.args[index], args[index]];
    if (index >= pattern.args.length) {
      if (actual !== undefined || rules?.hasExactArity) found.push(contrast(place, 'none', print(actual)));
    } else if (index >= args.length) {
      if (rules?.hasExactArity || !fits(expected, undefined))
        found.push(contrast(place, print(expected), 'none'));
    } else if (rules) differencesByRules(found, place, rules, expected, actual);
    else differencesIn(found, place, expected, actual);
  }
  return found.length > SHOWN ? [...found.slice(0, SHOWN), '… and more'] : found;
}
