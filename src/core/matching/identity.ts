import { classInfoOf, sourceOf } from '../base/classes.js';
import { findDescriptor, isObject } from '../base/values.js';
import { isPatchedObject } from '../model/member.js';
import { memberOf } from '../model/registry.js';
import { originals } from '../model/snapshot.js';

export function isMockValue(value: unknown): boolean {
  const member = memberOf(value);
  return member !== undefined && !isPatchedObject(member);
}

/** A mock equals only itself, and a copied argument equals the object that it was copied from. */
export function identity(a: unknown, b: unknown): boolean | undefined {
  if (!isObject(a) && !isObject(b)) return undefined;
  if (isMockValue(a) || isMockValue(b)) return a === b;
  if (!isObject(a) || !isObject(b)) return undefined;
  return originals.get(a) === b || originals.get(b) === a ? true : undefined;
}

/** A drop-in mock may hold data, which suites compare with `toMatchObject` and its kin. */
function isComparedAsData(mock: unknown, other: unknown): boolean {
  return (
    memberOf(mock)?.mock.dialect.hidesProbedNames === false &&
    isObject(other) &&
    !memberOf(other) &&
    Object.keys(other).length > 0
  );
}

/** The equality tester that we add to the runner, so that its `toEqual` too tells one mock from another. */
export function mockIdentity(a: unknown, b: unknown): boolean | undefined {
  const verdict = identity(a, b);
  return verdict === false && (isComparedAsData(a, b) || isComparedAsData(b, a)) ? undefined : verdict;
}

const OPAQUE =
  /^(?:Promise|Weak(?:Map|Set)|FinalizationRegistry|MessagePort|CryptoKey|\w*Stream)$|Generator|Iterator/;

function isIterator(value: object): boolean {
  return (
    (Symbol.iterator in value || Symbol.asyncIterator in value) &&
    typeof findDescriptor(value, 'next')?.value === 'function'
  );
}

/**
 * Whether the value's state cannot be seen, as that of a promise, or only by using it up, as that of an iterator.
 * Another library's mock counts too, since it answers to any name.
 */
export function isOpaque(value: object): boolean {
  return (
    OPAQUE.test(classInfoOf(value).builtIn ?? '') ||
    isIterator(value) ||
    Reflect.get(value, 'asymmetricMatch') !== undefined
  );
}

/** Two closures that the same code has made. */
export function areLikeFunctions(a: unknown, b: unknown): boolean {
  if (typeof a !== 'function' || typeof b !== 'function' || a === b) return false;
  return (
    ![a, b].some((each) => memberOf(each) || '_isMockFunction' in each) &&
    a.name === b.name &&
    sourceOf(a) === sourceOf(b)
  );
}
