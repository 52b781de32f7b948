import { isObject, isPlainObject, isRevoked } from '../base/values.js';
import { isMatcher, Matcher, matcherRole, type Operands, operandsOf, WILDCARD } from '../model/matcher.js';
import type { Pattern } from '../model/pattern.js';
import { memberOf } from '../model/registry.js';
import { tryMatch } from './captures.js';
import { equals } from './equality.js';
import { runnerMatcherName } from './runner-matchers.js';

// Tells which of two patterns takes more calls. Both are known to match one call, so their exact values agree.

/** What the expected value accepts without a look at the contents, if it is such a matcher of ours or of the runner. */
function acceptedBy(expected: unknown): Operands['acceptsAll'] {
  if (matcherRole(expected) || isRevoked(expected) || !isMatcher(expected))
    return operandsOf(expected).acceptsAll;
  const name = runnerMatcherName(expected);
  return name === 'Anything' ? 'values' : name === 'Any' ? 'of a type' : undefined;
}

export function isWildcard(expected: unknown): boolean {
  return acceptedBy(expected) === 'values';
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
  if (acceptedBy(wide) || acceptedBy(narrow)) return acceptedBy(wide) !== undefined;
  const samples = isPlainData(narrow) ? [narrow] : operandsOf(narrow).samples;
  return samples?.every((sample) => tryMatch(() => equals(wide, sample))) ?? false;
}

const DEEPEST = 5;
const ANYTHING = new Matcher(String, () => true, 'value', WILDCARD);

/** The values that two patterns expect in the same places: as their receivers, their arguments, and along their chains. */
function pairsOf(a: Pattern | undefined, b: Pattern | undefined): [unknown, unknown][] {
  if (!a && !b) return [];
  const argumentAt = (pattern: Pattern | undefined, index: number): unknown =>
    !pattern || (pattern.rest && index >= pattern.args.length) ? ANYTHING : pattern.args[index];
  const length = Math.max(a?.args.length ?? 0, b?.args.length ?? 0);
  return [
    [a?.receiver ?? ANYTHING, b?.receiver ?? ANYTHING],
    ...Array.from({ length }, (_, index): [unknown, unknown] => [argumentAt(a, index), argumentAt(b, index)]),
    ...pairsOf(a?.via ?? a?.construction, b?.via ?? b?.construction),
  ];
}

/** Takes two plain objects apart, since each may pin down a property that the other leaves open. */
function leavesOf([a, b]: [unknown, unknown], depth = 0): [unknown, unknown][] {
  if (a === b || depth > DEEPEST || !isPlainData(a) || !isPlainData(b)) return [[a, b]];
  return Object.keys({ ...a, ...b }).flatMap((key) => leavesOf([a[key], b[key]], depth + 1));
}

/** `wider` if `pattern` leaves open what `other` pins down. `within` if it takes no more than `other` does. */
export function compareWidth(pattern: Pattern, other: Pattern): 'wider' | 'within' | 'unclear' {
  const open = pairsOf(pattern, other)
    .flatMap((pair) => leavesOf(pair))
    .filter(([own, others]) => !covers(others, own));
  if (open.some(([own, others]) => covers(own, others))) return 'wider';
  return open.length === 0 ? 'within' : 'unclear';
}
