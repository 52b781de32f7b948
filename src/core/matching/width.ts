import { inheritsFrom, isObject, isPlainObject, isRevoked } from '../base/values.js';
import { isMatcher, Matcher, matcherRole, type Operands, operandsOf, WILDCARD } from '../model/matcher.js';
import type { Pattern } from '../model/pattern.js';
import { memberOf } from '../model/registry.js';
import { tryMatch } from './captures.js';
import { contains } from './containing.js';
import { equals } from './equality.js';
import { runnerMatcherName } from './runner-matchers.js';

// Tells which of two patterns takes more calls. Both are known to match one call, so their exact values agree.

/** The runner's `expect.any(Class)` and `expect.anything()` are read as our `any`. */
function extentOf(expected: unknown): Operands {
  if (matcherRole(expected) || isRevoked(expected) || !isMatcher(expected)) return operandsOf(expected);
  const name = runnerMatcherName(expected);
  if (name === 'Any')
    return { acceptsAll: 'of a type', type: Reflect.get(expected, 'sample') as Operands['type'] };
  return name === 'Anything' ? WILDCARD : /^String/.test(name) ? { type: String } : {};
}

function isWildcard(expected: unknown): boolean {
  return extentOf(expected).acceptsAll === 'values';
}

function isSubtype(narrow: Operands['type'], wide: Operands['type']): boolean {
  if (!narrow || !wide || narrow === wide) return narrow !== undefined && narrow === wide;
  const isPrimitive = ([String, Number, Boolean, BigInt, Symbol, Function] as unknown[]).includes(narrow);
  return !isPrimitive && inheritsFrom(narrow.prototype, wide.prototype as object);
}

function isPlainData(value: unknown): value is Record<string, unknown> {
  if (!isObject(value) || isRevoked(value) || memberOf(value) || isMatcher(value)) return false;
  return Array.isArray(value) || isPlainObject(value);
}

/** Whether the expected value stands for one value only. `seen` ends a cycle. */
function isExact(expected: unknown, seen = new Set<unknown>()): boolean {
  if (!isObject(expected) || isRevoked(expected) || seen.has(expected)) return true;
  seen.add(expected);
  if (isPlainData(expected)) return Object.values(expected).every((part) => isExact(part, seen));
  const operands = operandsOf(expected);
  return (
    !isMatcher(expected) || 'identical' in operands || !!operands.wholes?.some((each) => isExact(each, seen))
  );
}

/** Whether `wide` surely accepts all that `narrow` does. False where that cannot be told. */
function covers(wide: unknown, narrow: unknown): boolean {
  if (wide === narrow || isWildcard(wide) || isExact(narrow)) return true;
  if (isWildcard(narrow) || isExact(wide)) return false;
  const [outer, inner] = [extentOf(wide), extentOf(narrow)];
  if (inner.wholes?.some((each) => covers(wide, each))) return true;
  if (inner.alternatives)
    return inner.alternatives.every((each) => (isExact(each) ? accepts(wide, each) : covers(wide, each)));
  if (outer.type && isSubtype(inner.type, outer.type) && outer.acceptsAll) return true;
  if (outer.type && outer.part !== undefined && !isSubtype(inner.type, outer.type)) return false;
  if (outer.part !== undefined && inner.part !== undefined)
    return tryMatch(() => contains(outer.part, inner.part));
  // The ends of a range say nothing of a predicate, nor does a prefix of what a string ends with.
  const isComparable =
    outer.acceptsAll || outer.part !== undefined || (outer.family && outer.family === inner.family);
  const samples = isPlainData(narrow) ? [narrow] : isComparable ? inner.samples : undefined;
  return samples?.every((sample) => accepts(wide, sample)) ?? false;
}

function accepts(expected: unknown, value: unknown): boolean {
  return tryMatch(() => equals(expected, value));
}

const DEEPEST = 5;
const ANYTHING = new Matcher(String, () => true, 'value', WILDCARD);

/** The values that two patterns expect in the same places: as their receivers, their arguments, and along their chains. */
function pairsOf(a: Pattern | undefined, b: Pattern | undefined, isOpenEnded: boolean): [unknown, unknown][] {
  if (!a && !b) return [];
  const argumentAt = (pattern: Pattern | undefined, index: number): unknown =>
    !pattern || ((pattern.rest || (isOpenEnded && pattern === b)) && index >= pattern.args.length)
      ? ANYTHING
      : pattern.args[index];
  const length = Math.max(a?.args.length ?? 0, b?.args.length ?? 0);
  return [
    [a?.receiver ?? ANYTHING, b?.receiver ?? ANYTHING],
    ...Array.from({ length }, (_, index): [unknown, unknown] => [argumentAt(a, index), argumentAt(b, index)]),
    ...pairsOf(a?.via ?? a?.construction, b?.via ?? b?.construction, isOpenEnded),
  ];
}

/** Takes two plain objects apart, since each may pin down a property that the other leaves open. */
function leavesOf([a, b]: [unknown, unknown], depth = 0): [unknown, unknown][] {
  if (a === b || depth > DEEPEST || !isPlainData(a) || !isPlainData(b)) return [[a, b]];
  return Object.keys({ ...a, ...b }).flatMap((key) => leavesOf([a[key], b[key]], depth + 1));
}

/** Whether `pattern` surely takes no more calls than `other` does. With `isOpenEnded`, that one takes any further arguments. */
export function isWithinPattern(pattern: Pattern, other: Pattern, isOpenEnded: boolean): boolean {
  return pairsOf(pattern, other, isOpenEnded)
    .flatMap((pair) => leavesOf(pair))
    .every(([own, others]) => covers(others, own));
}
