import { findDescriptor, firstDifference, isObject, orNothing } from '../base/values.js';
import { isMatcher, operandsOf } from '../model/matcher.js';
import { memberOf } from '../model/registry.js';
import { ARRAY, kindOf } from '../values/kinds.js';
import { hiddenOf } from '../values/parts.js';
import { atStep, isTracing, type PathStep } from './mismatches.js';

/** Enough to tell calls apart, and little enough to rank thousands of them. */
const VALUES_COMPARED = 300;
const CANDIDATES = 1000;

function ofStrings(a: string, b: string): number {
  const prefix = firstDifference(a, b);
  let suffix = 0;
  while (prefix + suffix < Math.min(a.length, b.length) && a.at(-1 - suffix) === b.at(-1 - suffix)) suffix++;
  return 1 - (prefix + suffix) / Math.max(a.length, b.length);
}

/** From 0 to 1. */
function ofPrimitives(a: unknown, b: unknown): number {
  if (typeof a !== typeof b) return 1;
  if (typeof a === 'string')
    return a.toLowerCase() === (b as string).toLowerCase() ? 0 : ofStrings(a, b as string);
  if (typeof a !== 'number' && typeof a !== 'bigint') return 1;
  const gap = Math.abs(Number(a) - Number(b));
  return gap / (gap + Math.abs(Number(a)) + 1) || 1;
}

/** The parts of `a`, each beside the same part of `b`. */
function pairedParts(a: object, b: object): [unknown, unknown][] {
  const kind = kindOf(a);
  if (kind.hasBytes) return [];
  const pairs = kind
    .keysOf(a)
    .slice(0, VALUES_COMPARED)
    .map((key): [unknown, unknown] => [findDescriptor(a, key)?.value, findDescriptor(b, key)?.value]);
  const isCheap = kind !== ARRAY && kind.create !== undefined && (kind.sizeOf?.(a) ?? 0) < VALUES_COMPARED;
  const [own, other] = isCheap ? [hiddenOf(a, kind), hiddenOf(b, kind)] : [];
  if (!own || !other) return pairs;
  return [...pairs, [own.state, other.state], [own.entries, other.entries]];
}

/** Roughly how unlike two values are: each differing leaf counts from 1 to 2, the more the further off it is. It runs no matcher. */
export function distance(expected: unknown, actual: unknown): number {
  let left = VALUES_COMPARED;

  function between(a: unknown, b: unknown): number {
    if (Object.is(a, b) || left-- <= 0) return 0;
    if (!isObject(a)) return 1 + ofPrimitives(a, b);
    if (memberOf(a) || memberOf(b)) return 2;
    if (isMatcher(a)) {
      const { part, wholes } = operandsOf(a);
      const operand = part ?? wholes?.[0] ?? (findDescriptor(a, 'sample')?.value as unknown);
      return operand === undefined || typeof operand === 'function' ? 0 : between(operand, b);
    }
    return isObject(b) ? pairedParts(a, b).reduce((sum, pair) => sum + between(...pair), 0) : 2;
  }

  return orNothing(() => between(expected, actual)) ?? Infinity;
}

/** For a report on an object that a collection lacks: notes where it differs from the candidate that is most like it. */
export function traceNearest(
  lacking: unknown,
  candidates: readonly unknown[],
  fits: (expected: unknown, actual: unknown) => boolean,
  stepTo: (index: number) => PathStep,
): void {
  if (!isTracing() || !isObject(lacking) || candidates.length === 0) return;
  const distances = candidates.slice(0, CANDIDATES).map((each) => distance(lacking, each));
  const index = distances.indexOf(Math.min(...distances));
  atStep(stepTo(index), fits, lacking, candidates[index]);
}
