import { misuse } from '../base/errors.js';
import type { ByKeys, DeepPartial } from '../base/partial-type.js';
import {
  type AnyConstructor,
  type AnyFunction,
  type Class,
  findDescriptor,
  isObject,
  isPlainObject,
  ownNameOf,
  type Uninferred,
} from '../base/values.js';
import { IMPLEMENTED_BACKING } from '../doubles/mock-backing.js';
import { presentMember, presentObject } from '../doubles/present.js';
import { createRoot } from '../doubles/root.js';
import { noteUsedAsMember } from '../engine/scope/lookups.js';
import { ownerOf } from '../model/backing.js';
import type { MockOptions } from '../model/options.js';
import { bind, memberOf, valueOf } from '../model/registry.js';
import { currentScope } from '../model/state.js';
import { checkArgument, OBJECT, resolveOptions } from './validation.js';

/**
 * Makes a mock of a class. `instanceof` holds, and no code of the class runs.
 * @example const mailer = mock(Mailer);
 */
export function mock<T extends object>(type: Class<T>, options?: MockOptions<T>): T;
/**
 * Makes a mock of type `T`.
 * @example const gateway = mock<Gateway>({ strict: true });
 */
export function mock<T extends object | null | undefined = object>(
  options?: MockOptions<Uninferred<NonNullable<T>>>,
): NonNullable<T>;
export function mock(first?: unknown, second?: unknown): object {
  if (typeof first !== 'function') {
    if (second !== undefined) throw misuse('mock() takes a class and then options, or options alone.');
    if (isObject(first) && !isPlainObject(first)) {
      throw misuse(
        'mock() takes a class or options, but got an instance. To watch a real object, use spy().',
      );
    }
    const root = createRoot(mock, resolveOptions('mock()', first), {});
    if (root.mock.typing.isObject(root) === false) return valueOf(root);
    ownerOf(root.mock).problems.hasObjectMock = true;
    return bind(root, presentObject(root));
  }
  const prototype: unknown = first.prototype;
  if (!isObject(prototype)) {
    throw misuse('mock() got a function that is not a class. For a function, use mockFn() or spy().');
  }
  const root = createRoot(mock, resolveOptions('mock()', second), {
    mockedClass: first as AnyFunction,
    findOriginal: ({ depth, key }) => (depth === 1 ? findDescriptor(prototype, key) : undefined),
    name: ownNameOf(first),
  });
  return bind(root, presentObject(root, Object.create(prototype) as object));
}

/**
 * Makes a function mock whose implementation answers each call that no stub does.
 * @example const double = mockFn((n: number) => 2 * n);
 */
export function mockFn<F extends AnyFunction | AnyConstructor>(
  implementation: F,
  options?: MockOptions<Uninferred<F>>,
): F;
/**
 * Makes a mock that can be called and constructed, and can have members too.
 * @example const fetchUser = mockFn<(id: number) => Promise<User>>();
 */
export function mockFn<F extends AnyFunction | AnyConstructor | null | undefined = AnyFunction>(
  options?: MockOptions<Uninferred<NonNullable<F>>>,
): NonNullable<F>;
export function mockFn(first?: unknown, second?: unknown): object {
  const hasImplementation = typeof first === 'function';
  if (!hasImplementation && second !== undefined)
    throw misuse('mockFn() takes a function and then options, or options alone.');
  const options = resolveOptions('mockFn()', hasImplementation ? second : first);
  const root = createRoot(mockFn, options, { backing: hasImplementation ? IMPLEMENTED_BACKING : undefined });
  if (hasImplementation) root.original = { value: first };
  return bind(root, presentMember(root));
}

/**
 * Whether a value is a mock, a member of one, or a spy.
 * @example isMock(mock<Gateway>()); // true
 */
export function isMock(value: unknown): boolean {
  const member = memberOf(value);
  if (member) noteUsedAsMember(currentScope(), member);
  return member !== undefined;
}

/**
 * Lets part of an object pass for a whole `T`, with no cast. You may leave anything out, at any depth. `T` is inferred
 * from the parameter or variable that gets the result.
 * @example when(repo.get).thenReturn(partial({ id: 1 }));
 */
export function partial<T, Keys extends PropertyKey = never, Given = unknown>(
  data: unknown extends T ? Given : Uninferred<DeepPartial<T>>,
): T & ByKeys<T, Keys, Given> {
  checkArgument('partial()', data, OBJECT);
  return data as T & ByKeys<T, Keys, Given>;
}
