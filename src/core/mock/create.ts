import { misuse } from '../errors.js';
import { noteUsedAsMember } from '../invocation/lookups.js';
import { captureStack } from '../location.js';
import { platform } from '../runner.js';
import { currentScope, fileScopeOf, type Scope } from '../scope/scope.js';
import { quietly, state } from '../state.js';
import {
  isObject,
  isPlainObject,
  type AnyConstructor,
  type AnyFunction,
  type Class,
  type Uninferred,
} from '../values.js';
import { bind, Member, memberOf, type Mock } from './member.js';
import { resolveOptions, type MockOptions, type Options } from './options.js';
import { createProxy, presentMember } from './proxy.js';

type Traits = Partial<Pick<Mock, 'name' | 'mockedClass' | 'isSpy' | 'options' | 'owner' | 'present'>>;

export function ownerFor(options: Options): Scope {
  const scope = currentScope();
  return options.shared ? fileScopeOf(scope) : scope;
}

/** The root member of a new mock or spy. `entry` is the public function that the user called. */
export function createRoot(entry: AnyFunction, options: Options, traits: Traits): Member {
  // The declared type is found by the call's position, so that is captured even with locations off.
  const site = state.settings.locations || options.defaults ? captureStack(entry) : undefined;
  const mock: Mock = {
    options: 'options' in traits ? traits.options : options,
    hasScopedOptions: false,
    owner: traits.owner ?? ownerFor(options),
    site: state.settings.locations ? site : undefined,
    name: options.name ?? traits.name,
    mention: undefined,
    mockedClass: traits.mockedClass,
    isSpy: traits.isSpy ?? false,
    declaredType: options.defaults ? quietly(() => platform().declaredType(site!)) : undefined,
    patch: undefined,
    present: traits.present ?? presentMember,
  };
  return new Member(mock, undefined, '');
}

/**
 * Makes a mock of a class. `instanceof` holds, and no code of the class runs.
 * @example const mailer = mock(Mailer);
 */
export function mock<T extends object>(type: Class<T>, options?: MockOptions<T>): T;
/**
 * Makes a mock of type `T`.
 * @example const gateway = mock<Gateway>({ strict: true });
 */
export function mock<T extends object>(options?: MockOptions<Uninferred<T>>): T;
export function mock(first?: unknown, second?: unknown): object {
  if (typeof first !== 'function') {
    if (second !== undefined) throw misuse('mock() takes a class and then options, or options alone.');
    if (isObject(first) && !isPlainObject(first)) {
      throw misuse(
        'mock() takes a class or options, but got an instance. To watch a real object, use spy().',
      );
    }
    const root = createRoot(mock, resolveOptions('mock()', first), {});
    return bind(root, createProxy(root, {}));
  }
  const prototype: unknown = first.prototype;
  if (!isObject(prototype)) {
    throw misuse('mock() got a function that is not a class. For a function, use mockFn() or spy().');
  }
  const name: unknown = Object.getOwnPropertyDescriptor(first, 'name')?.value;
  const root = createRoot(mock, resolveOptions('mock()', second), {
    mockedClass: first as AnyFunction,
    name: typeof name === 'string' && name !== '' ? name : undefined,
  });
  return bind(root, createProxy(root, Object.create(prototype) as object));
}

/**
 * Makes a mock that can be called and constructed, and can have members too.
 * @example const fetchUser = mockFn<(id: number) => Promise<User>>();
 */
export function mockFn<F extends AnyFunction | AnyConstructor = AnyFunction>(
  options?: MockOptions<Uninferred<F>>,
): F {
  const root = createRoot(mockFn, resolveOptions('mockFn()', options), {});
  return bind(root, presentMember(root)) as F;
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
