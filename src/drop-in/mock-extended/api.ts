import {
  checkArgument,
  clearCalls,
  dropStubs,
  isDropInMock,
  type Member,
  memberOf,
  OBJECT,
  print,
  stores,
} from '../shared/index.js';
import { type AnyFunction, isObject, type Key, type Untyped } from '../../core/api/helpers.js';
import type { Implementation } from './behaviour.js';
import { createFunction, createObject, type MockOpts, nestedData } from './proxies.js';
import { IS_VITEST } from './runner-differences.js';
import type {
  CalledWithMock,
  DeepMockProxy,
  DeepMockProxyWithFuncPropSupport,
  MockFunction,
  MockProxy,
  PartialOf,
} from './types.js';

/**
 * Makes a mock whose members are function mocks, but for those that the partial gives.
 * @example const repo = mock<Repo>(); repo.get.calledWith(1).mockReturnValue(ada);
 */
export function mock<T, MockedReturn extends MockProxy<T> & T = MockProxy<T> & T>(
  mockImplementation?: PartialOf<T>,
  opts?: MockOpts,
): MockedReturn {
  return createObject(mock, checkedPartial('mock()', mockImplementation), opts ?? {}) as MockedReturn;
}

function checkedPartial(caller: string, partial: unknown = {}): object {
  checkArgument(caller, partial, OBJECT);
  return partial as object;
}

interface DeepOpts {
  funcPropSupport?: true;
  fallbackMockImplementation?: MockOpts['fallbackMockImplementation'];
}

/** Makes a deep mock with options. Its functions have members too. */
export function mockDeep<T>(
  opts: DeepOpts,
  mockImplementation?: PartialOf<T>,
): DeepMockProxyWithFuncPropSupport<T>;
/**
 * Makes a mock whose members have members, at any depth.
 * @example const db = mockDeep<Database>(); db.users.get.mockReturnValue(ada);
 */
export function mockDeep<T>(mockImplementation?: PartialOf<T>): DeepMockProxy<T>;
export function mockDeep(first?: unknown, second?: unknown): unknown {
  const { fallbackMockImplementation, funcPropSupport } = (first ?? {}) as DeepOpts;
  const hasOptions = typeof fallbackMockImplementation === 'function' || funcPropSupport === true;
  const options = {
    deep: true,
    fallbackMockImplementation: hasOptions ? fallbackMockImplementation : undefined,
  };
  return createObject(mockDeep, checkedPartial('mockDeep()', hasOptions ? second : first), options);
}

function isFunctionMock(value: unknown): value is MockFunction {
  return typeof value === 'function' && (value as Partial<MockFunction>)._isMockFunction === true;
}

/**
 * Adds `calledWith` to a `jest.fn` or `vi.fn`. That function still logs its own calls, and forwards them to a mock
 * of ours for the answer.
 */
function decorate(entry: AnyFunction, existing: MockFunction, fallback: Implementation): AnyFunction {
  if ('calledWith' in existing) return existing;
  const ours = createFunction(
    entry,
    fallback ?? existing.getMockImplementation(),
  ) as CalledWithMock<AnyFunction>;
  const forward = (...args: unknown[]): unknown => ours(...args);
  let isForwarding = false;
  function calledWith(...args: unknown[]): unknown {
    if (!isForwarding || !existing.getMockImplementation()) {
      ours.mockReset();
      existing.mockImplementation(forward);
      isForwarding = true;
    }
    return ours.calledWith(...args);
  }
  return Object.assign(existing, { calledWith });
}

/**
 * Makes a function mock with `calledWith`, or adds that to a `vi.fn` or `jest.fn`.
 * @example const fetchUser = mockFn<(id: number) => User>();
 */
export function mockFn<
  T = AnyFunction,
  A extends Untyped[] = T extends (...args: infer Args) => Untyped ? Args : Untyped[],
  R = T extends (...args: Untyped) => infer Result ? Result : Untyped,
>(existingMock?: T): CalledWithMock<R, A> & T;
export function mockFn(existingMock?: unknown): unknown {
  if (existingMock === undefined) return createFunction(mockFn, undefined);
  if (isFunctionMock(existingMock)) return decorate(mockFn, existingMock, undefined);
  throw new TypeError(
    `mockFn() takes one of the runner's function mocks or nothing, but got ${print(existingMock)}.`,
  );
}

/** Makes a function mock with `calledWith` and a fallback, from the function's type. */
export function calledWithFn<T extends AnyFunction>(options?: {
  fallbackMockImplementation?: T;
}): CalledWithMock<T>;
/** The same, from the types of the result and the arguments. */
export function calledWithFn<T, Y extends Untyped[]>(options?: {
  fallbackMockImplementation?: (...args: Y) => T;
  mock?: (...args: Y) => T | undefined;
}): CalledWithMock<T, Y>;
export function calledWithFn(
  options: { fallbackMockImplementation?: AnyFunction; mock?: AnyFunction } = {},
): unknown {
  const { fallbackMockImplementation: fallback, mock: existing } = options;
  return isFunctionMock(existing)
    ? decorate(calledWithFn, existing, fallback)
    : createFunction(calledWithFn, fallback);
}

/** Makes an object that gives a new function mock at each read. */
export function stub<T extends object>(): T {
  const get = (target: object, key: Key): unknown =>
    key in target || key === 'then' || typeof key === 'symbol'
      ? Reflect.get(target, key)
      : createFunction(get, undefined);
  return new Proxy({}, { get }) as T;
}

/** Whether the value was made by `mock` or `mockDeep`, or is a member of a deep mock. */
export function isMockObject<T>(value: T): value is MockProxy<T> {
  return isObject(value) && '_isMockObject' in value;
}

/** Gives a value the type of a mock. */
export function mocked<T>(value: T, deep?: false): MockProxy<T>;
/** Gives a value the type of a deep mock. */
export function mocked<T>(value: T, deep: true): DeepMockProxy<T>;
export function mocked(value: unknown): unknown {
  return value;
}

/** Gives a function the type of a function mock. */
export function mockedFn<T>(value: T): ReturnType<typeof mockFn<T>> {
  return value as ReturnType<typeof mockFn<T>>;
}

/** Clears or resets all the function mocks that the value holds, the runner's own too. */
function applyToAll(value: unknown, method: 'mockClear' | 'mockReset', seen = new Set<unknown>()): void {
  if (!isObject(value) || seen.has(value)) return;
  seen.add(value);
  const member = memberOf(value) ?? nestedData.get(value);
  const store = (member && stores.get(member)) ?? value;
  for (const key of Object.keys(store)) {
    const held: unknown = Object.getOwnPropertyDescriptor(store, key)?.value;
    // Only jest-mock-extended looks into the objects of a partial.
    if (isObject(held) && ('_isMockObject' in held || (!IS_VITEST && nestedData.has(held))))
      applyToAll(held, method, seen);
    if (isFunctionMock(held) && (!memberOf(held) || isDropInMock(memberOf(held)!))) held[method]();
  }
}

function clearOrReset(caller: 'mockClear' | 'mockReset', value: unknown): unknown {
  if (!isObject(value) || !('_isMockObject' in value || nestedData.has(value))) {
    checkArgument(`${caller}()`, value, { wanted: 'a mock', accepts: isFunctionMock });
    return (value as MockFunction)[caller]();
  }
  applyToAll(value, caller);
  // What the native API has logged and stubbed on its properties.
  const root = memberOf(value);
  if (root) {
    const isOwnProperty = (member: Member): boolean => member.parent === root;
    clearCalls(root, isOwnProperty);
    if (caller === 'mockReset') dropStubs(root, isOwnProperty);
  }
  return undefined;
}

/** Forgets the calls of all the mock's functions. */
export function mockClear(mock: MockProxy<Untyped>): Untyped {
  return clearOrReset('mockClear', mock);
}

/** Forgets the calls and the implementations of all the mock's functions. */
export function mockReset(mock: MockProxy<Untyped>): Untyped {
  return clearOrReset('mockReset', mock);
}
