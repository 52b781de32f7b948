import { IDENTITY_KEY, isObject, isRevoked } from '../base/values.js';
import { isMatcher } from '../model/matcher.js';
import { memberOf, mockBehind } from '../model/registry.js';
import type { Tester } from '../model/runner.js';
import { sourceOf } from '../values/classes.js';
import { originalOf, originals } from '../values/parts.js';

export function isMockValue(value: unknown): boolean {
  return mockBehind(value) !== undefined;
}

/** A mock equals only itself, and a copied argument equals the object that it was copied from. */
export function identity(a: unknown, b: unknown): boolean | undefined {
  if (!isObject(a) && !isObject(b)) return undefined;
  if (isMockValue(a) || isMockValue(b)) return originalOf(a) === originalOf(b);
  if (!isObject(a) || !isObject(b)) return undefined;
  return originals.get(a) === b || originals.get(b) === a ? true : undefined;
}

/** For a mock that holds data and an object that is not a mock: the same pair, with the data in the mock's place. */
export function withDataOfMock(a: unknown, b: unknown): [object, object] | undefined {
  const [left, right] = [mockBehind(a), mockBehind(b)];
  const member = left ?? right;
  if (!member || (left && right) || !isObject(a) || !isObject(b)) return undefined;
  const [mock, other] = left ? [a, b] : [b, a];
  if (originalOf(other) === mock || typeof other === 'function' || isRevoked(other) || isMatcher(other))
    return undefined;
  const data = member.mock.dataOf(member);
  return data && (left ? [data, b] : [a, data]);
}

/** The other libraries let the runner compare their mocks with an object by its properties. */
function isLeftToRunner(mock: unknown, other: unknown): boolean {
  const isForeign = memberOf(mock)?.mock.dialect.isNative === false;
  return isForeign && isObject(other) && !memberOf(other) && Object.keys(other).length > 0;
}

/** A tool that copies a mock key by key, as lodash's `cloneDeep` does, takes its identity key along. */
function withoutIdentityKey(value: unknown): unknown {
  if (!isObject(value) || isRevoked(value) || memberOf(value)) return value;
  // A proxy may describe any key that it is asked about, so only its list of keys can be believed.
  if (!Object.getOwnPropertySymbols(value).includes(IDENTITY_KEY)) return value;
  const properties = Object.getOwnPropertyDescriptors(value);
  Reflect.deleteProperty(properties, IDENTITY_KEY);
  return Object.create(Reflect.getPrototypeOf(value), properties);
}

/** The equality tester that we add to the runner, so that its `toEqual` sees a mock's data and tells one mock from another. */
export const mockTester: Tester = function (a, b, testers) {
  const data = withDataOfMock(a, b);
  if (data && this.equals(...data, testers)) return true;
  const verdict = identity(a, b);
  if (verdict !== undefined)
    return !verdict && (isLeftToRunner(a, b) || isLeftToRunner(b, a)) ? undefined : verdict;
  const [left, right] = [withoutIdentityKey(a), withoutIdentityKey(b)];
  return Object.is(left, a) && Object.is(right, b) ? undefined : this.equals(left, right, testers);
};

/** Whether these are two different function objects with the same name and code. */
export function areLikeFunctions(a: unknown, b: unknown): boolean {
  if (typeof a !== 'function' || typeof b !== 'function' || a === b) return false;
  return (
    ![a, b].some((each) => memberOf(each) || '_isMockFunction' in each) &&
    a.name === b.name &&
    sourceOf(a) === sourceOf(b)
  );
}
