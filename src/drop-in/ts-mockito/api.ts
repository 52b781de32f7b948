import {
  captureSite,
  checkArgument,
  clearCalls,
  dropStubs,
  type Member,
  memberOf,
  OBJECT,
  print,
} from '../shared/index.js';
import { misuse, type Untyped } from '../../core/api/helpers.js';
import { describerOf } from './description.js';
import { type Double, doubles } from './double.js';
import { createMockDouble } from './instance.js';
import { createSpyDouble } from './spy.js';
import { type MethodStubSetter, StubSetter } from './stubbing.js';
import { type MethodStubVerificator, Verificator } from './verification.js';

function doubleOf(value: unknown): Double | undefined {
  const member = memberOf(value);
  return member && !member.parent ? doubles.get(member.mock) : undefined;
}

/**
 * Makes a mock of a class. The result describes calls for `when` and `verify`; `instance` gives the object to use.
 * @example const repo = mock(Repo); when(repo.get(1)).thenReturn(ada); run(instance(repo));
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- it admits abstract classes, as in ts-mockito
export function mock<T>(clazz: (new (...args: Untyped[]) => T) | (Function & { prototype: T })): T;
/** Makes a mock of an interface. */
export function mock<T>(clazz?: Untyped): T;
export function mock(clazz?: unknown): unknown {
  return describerOf(createMockDouble(mock, clazz));
}

/** Patches a real object in place. The result describes calls for `when` and `verify`. */
export function spy<T>(instanceToSpy: T): T {
  checkArgument('spy()', instanceToSpy, OBJECT);
  const known = doubleOf(instanceToSpy);
  if (known?.root.mock.noun === 'mock') return describerOf(known) as T;
  const target = known?.root.value ?? (instanceToSpy as object);
  if (memberOf(target)?.mock.noun === 'mock')
    throw misuse('spy() got a mock, which is watched already. Use it as it is.');
  return describerOf(createSpyDouble(spy, target)) as T;
}

/** The object to hand to the code under test. For what is not a mock, it is `undefined`. */
export function instance<T>(mockedValue: T): T {
  if (mockedValue == null) throw misuse(`instance() takes a mock, but got ${print(mockedValue)}.`);
  return doubleOf(mockedValue)?.root.value as T;
}

/** Stubs a call or a property that gives a promise. */
export function when<T>(method: Promise<T>): MethodStubSetter<Promise<T>, T, Error>;
/**
 * Stubs a call or a property.
 * @example when(repo.get(anyNumber())).thenReturn(ada);
 */
export function when<T>(method: T): MethodStubSetter<T>;
export function when(method: unknown): unknown {
  return new StubSetter(method, captureSite(when));
}

/**
 * Starts the check of a call or a property. It needs a count.
 * @example verify(repo.get(1)).once();
 */
export function verify<T>(method: T): MethodStubVerificator<T> {
  return new Verificator(method, captureSite(verify));
}

function membersOf(root: Member): (member: Member) => boolean {
  return ({ mock }) => mock === root.mock;
}

function doublesOf(caller: string, values: unknown[]): Double[] {
  return values.map((value) => {
    const double = doubleOf(value);
    if (!double) throw misuse(`${caller} takes what mock() or spy() returned, but got ${print(value)}.`);
    return double;
  });
}

/** Forgets the calls of these mocks. */
export function resetCalls<T>(...mockedValues: T[]): void {
  for (const { root } of doublesOf('resetCalls()', mockedValues)) clearCalls(root, membersOf(root));
}

/** Forgets the calls and the stubs of these mocks, and takes spies off their objects. */
export function reset<T>(...mockedValues: T[]): void {
  for (const double of doublesOf('reset()', mockedValues)) {
    const { root } = double;
    clearCalls(root, membersOf(root));
    dropStubs(root, membersOf(root));
    double.reset();
  }
}
