// Chooses the overload that a call means, by its arguments. As for the compiler, that is the first one that fits.

import { findDescriptor, isObject, isPlainObject, isRevoked } from '../../core/base/values.js';
import { isMatcher } from '../../core/model/matcher.js';
import { memberOf } from '../../core/model/registry.js';
import { classInfoOf } from '../../core/values/classes.js';
import type { Arm, DeepParameter, DeepSignature, Shape } from '../../type-reader/store/graph.js';

/** How well a value fits a shape. `UNLIKELY` is for an object with a member too few or too many, as partial test data has. */
const [NO, UNLIKELY, MAYBE, YES] = [0, 1, 2, 3];

function fitOfMembers(
  value: object,
  { members, required, isOpen, className }: Extract<Shape, { members: object }>,
): number {
  const isUnknown = (key: string): boolean => !Object.hasOwn(members, key);
  const isOdd =
    required.some((key) => !(key in value)) ||
    (!isOpen && isPlainObject(value) && Object.keys(value).some(isUnknown));
  const isOfOtherClass = className !== undefined && !isPlainObject(value);
  let fit = isOdd || isOfOtherClass ? UNLIKELY : YES;
  for (const [key, shapes] of Object.entries(members)) {
    const descriptor = findDescriptor(value, key);
    if (descriptor) fit = Math.min(fit, descriptor.get ? MAYBE : fitOf(descriptor.value, shapes));
  }
  return fit;
}

function fitOfShape(value: unknown, shape: Shape): number {
  if (shape === 'any') return YES;
  // A member of a plain mock may stand for anything, and so may a matcher.
  if (isMatcher(value) || (typeof value === 'function' && memberOf(value)?.parent)) return MAYBE;
  if (shape === 'null') return value === null ? YES : NO;
  if (shape === 'object') return isObject(value) ? MAYBE : NO;
  if (shape === 'function') return typeof value === 'function' ? MAYBE : NO;
  if (typeof shape === 'string') return typeof value === shape ? YES : NO;
  if ('literal' in shape) return value === shape.literal ? YES : NO;
  if ('items' in shape) {
    if (!Array.isArray(value)) return NO;
    return value.length === 0
      ? MAYBE
      : Math.min(...value.slice(0, 10).map((item) => fitOf(item, shape.items)));
  }
  if (!isObject(value)) return NO;
  if ('instanceOf' in shape && classInfoOf(value).names.includes(shape.instanceOf)) return YES;
  if (memberOf(value)) return MAYBE;
  return 'members' in shape && typeof value === 'object' && !Array.isArray(value)
    ? fitOfMembers(value, shape)
    : UNLIKELY;
}

function fitOf(value: unknown, shapes: Shape[]): number {
  return isRevoked(value) ? MAYBE : Math.max(NO, ...shapes.map((shape) => fitOfShape(value, shape)));
}

function parameterAt({ parameters }: DeepSignature, index: number): DeepParameter {
  return parameters![index] ?? parameters!.at(-1) ?? { shapes: ['any'], id: '' };
}

/** The index of the overload. Nothing if the arguments fit several, and those have different results. */
export function chooseOverload(signatures: DeepSignature[], args: readonly unknown[]): number | undefined {
  const possible = signatures.filter(
    ({ arity: [min, max] }) => args.length >= min && args.length <= (max ?? Infinity),
  );
  if (possible.length < 2 || !possible[0]!.parameters) return Math.max(signatures.indexOf(possible[0]!), 0);

  const rated = possible.map((signature) => {
    const fits = args.map((arg, index) => fitOf(arg, parameterAt(signature, index).shapes));
    return { signature, fits, fit: Math.min(MAYBE, ...fits) };
  });
  const best = Math.max(...rated.map(({ fit }) => fit));
  const [first, ...rivals] = rated.filter(({ fit }) => fit === best);
  const { signature, fits } = first!;
  // The arguments decide for the first one if it surely fits a parameter in which the two differ.
  function isRival({ signature: other }: { signature: DeepSignature }): boolean {
    const differing = fits.filter(
      (_, index) => parameterAt(signature, index).id !== parameterAt(other, index).id,
    );
    return other.resultId !== signature.resultId && differing.length > 0 && !differing.includes(YES);
  }
  return rivals.some(isRival) ? undefined : signatures.indexOf(signature);
}

/** The index of the first arm of a union that the given values fit. Nothing if they fit all arms, or none. */
export function chooseArm(arms: Arm[], values: object): number | undefined {
  const given = Object.keys(values).filter((key) => findDescriptor(values, key)!.value !== undefined);
  const fits = ({ discriminants, keys }: Arm): boolean =>
    given.every((key) =>
      Object.hasOwn(discriminants, key)
        ? fitOf(Reflect.get(values, key), discriminants[key]!) > NO
        : keys.includes(key) || !arms.some((arm) => arm.keys.includes(key)),
    );
  return arms.every(fits) || !arms.some(fits) ? undefined : arms.findIndex(fits);
}
