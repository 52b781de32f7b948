import { findSubject } from '../../core/api/subject.js';
import { checkArgument, resolveOptions } from '../../core/api/validation.js';
import { misuse } from '../../core/base/errors.js';
import { captureStack } from '../../core/base/location.js';
import { quietly } from '../../core/base/mode.js';
import {
  describeProperty,
  inheritsFrom,
  isObject,
  type Key,
  type Uninferred,
} from '../../core/base/values.js';
import { createRoot, type Origin, ownerFor } from '../../core/doubles/root.js';
import { plainValue } from '../../core/engine/answer/plain-values.js';
import { requireAdapter } from '../../core/engine/scope/ownership.js';
import { type Backing, backingOf } from '../../core/model/backing.js';
import { instanceMocks } from '../../core/model/invocation.js';
import { hasReadStub, hasStubWithin } from '../../core/model/member-states.js';
import { childOf, isPatchedObject, Member, UNTYPED } from '../../core/model/member.js';
import { platform } from '../../core/model/platform.js';
import { memberOf, valueOf } from '../../core/model/registry.js';
import { assignIn } from '../../core/model/scope.js';
import { sourceOf, wrappedFunctions } from '../../core/values/classes.js';
import { isEnvironment } from './environment.js';
import { hiddenMessage, stubbedMessage, UNSPYABLE_MISUSE } from './messages.js';
import { moduleToPatch } from './other-names.js';
import { isUnspyable, readSafely } from './properties.js';
import { originalsIn, STAND_IN_BACKING } from './stand-in.js';
import { placements, standIns, swap } from './swap.js';

/** Code compares with a class's constants, such as `WebSocket.OPEN`, and a mock in their place would equal nothing. */
function constantsOf(real: unknown): object | undefined {
  const constants: Record<string, unknown> = {};
  for (const name in typeof real === 'function' ? real : {}) {
    const { value, writable } = describeProperty(real as object, name);
    if (value !== undefined && !isObject(value) && (!writable || name === name.toUpperCase()))
      constants[name] = value;
  }
  return Object.keys(constants).length > 0 ? constants : undefined;
}

/** Whether the class gives each instance a field of that name, other than the prototype's method bound to it. */
function hasOwnField(prototype: object, key: Key): boolean {
  const type: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  const name = /^\w+$/.exec(String(key))?.[0];
  if (typeof type !== 'function' || !name) return false;
  const field = `(?:this\\.${name}\\s*=|\\(this,\\s*["']${name}["'],${key in prototype ? '' : `|[\\s;{}]${name}\\s*=`})`;
  return new RegExp(`${field}(?!=|\\s*this\\.${name}\\b)`).test(sourceOf(type));
}

/** The mock for the member `key` of `target`, which knows whether the code can reach it there. */
function createStandIn(target: object, key: Key, real: unknown, origin: Origin): object {
  if ((!isObject(real) && real !== undefined && real !== null) || isEnvironment(target))
    throw misuse(
      `replace() cannot put a mock in the place of ${String(key)}, which holds no object. Give it a value: replace(object, '${String(key)}', value).`,
    );
  const options = resolveOptions('replace()', {
    name: typeof key === 'string' ? key : key.description,
    values: constantsOf(real),
  });
  const isHidden = hasOwnField(target, key);
  const backing: Backing = {
    ...STAND_IN_BACKING,
    withReceiver: (pattern, receiver) =>
      pattern.member === root && pattern.kind === 'call' && inheritsFrom(receiver, target)
        ? { ...pattern, receiver: receiver, isPrimitive: false }
        : undefined,
    whyUnreachable: (scope) => (isHidden ? hiddenMessage(key) : placements.get(root)?.(scope)),
  };
  const root: Member = createRoot(
    replace,
    { ...options, given: undefined },
    { origin, backing, findOriginal: originalsIn(real) },
  );
  if (isObject(real)) root.original = { value: real };
  const holder = memberOf(target);
  if (holder) root.mock.holders = [childOf(holder, key)];
  standIns.add(valueOf(root));
  return valueOf(root);
}

/** An indexed access also sees the private and protected members, which `keyof` leaves out. */
type MemberOf<T, K extends string> = (T & Record<string, never>)[K];
type HiddenKey<T, K extends string> = K extends keyof T
  ? never
  : [MemberOf<T, K>] extends [never]
    ? never
    : K;

/**
 * Puts a mock in the place of one member, until the test or block ends. The member may be absent.
 * @example const random = replace(Math, 'random'); when(random).thenReturn(0.5);
 */
export function replace<T extends object, K extends keyof T>(target: T, key: K): NonNullable<T[K]>;
/**
 * Puts a value in the place of one member, until the test or block ends.
 * @example replace(Math, 'random', () => 0.5);
 */
export function replace<T extends object, K extends keyof T>(target: T, key: K, value: T[K]): T[K];
/** Puts a mock in the place of a private or protected member, until the test or block ends. */
export function replace<T extends object, K extends string>(
  target: T,
  key: HiddenKey<T, K>,
): NonNullable<MemberOf<T, K>>;
/** Puts a value in the place of a private or protected member, until the test or block ends. */
export function replace<T extends object, K extends string>(
  target: T,
  key: HiddenKey<T, K>,
  value: Uninferred<MemberOf<T, K>>,
): MemberOf<T, K>;
/** Makes one member `undefined`, until the test or block ends. */
export function replace<T extends object>(target: T, key: keyof T, value: undefined): undefined;
export function replace(target: object, name: PropertyKey, ...given: unknown[]): unknown {
  checkArgument('replace()', target, { wanted: 'an object, a class or a function', accepts: isObject });
  checkArgument('The key of replace()', name, {
    wanted: 'a string or a symbol',
    accepts: (key) => ['string', 'symbol', 'number'].includes(typeof key),
  });
  if (isUnspyable(target))
    throw misuse(UNSPYABLE_MISUSE.replace('spy() cannot watch', 'replace() cannot change'));
  const key = typeof name === 'number' ? String(name) : name;
  const site = captureStack(replace);
  requireAdapter();
  return quietly(() => {
    const options = resolveOptions('replace()', undefined);
    const scope = ownerFor(options);
    const double = findSubject(target);
    const holder = double ? (wrappedFunctions.get(target) ?? target) : moduleToPatch('replace()', target);
    const makeValue = (real: unknown, earlier: unknown[]): unknown =>
      given.length > 0
        ? given[0]
        : (earlier.find((each) => standIns.has(each as object)) ??
          createStandIn(holder, key, real, {
            site,
            typing: options.defaults ? platform().typingAt(site, options) : UNTYPED,
          }));
    // Work left over from a finished test must not change anything, since nothing would put it back.
    if (scope.ended) return makeValue(undefined, []);
    const member = double && childOf(double, key);
    if (member && (hasStubWithin(scope, member) || hasReadStub(scope, member)))
      throw misuse(stubbedMessage(member));
    if (!member || isPatchedObject(double) || wrappedFunctions.has(target) || instanceMocks.has(target))
      return swap(scope, site, holder, key, makeValue);
    const value = makeValue(backingOf(double).isImported ? readSafely(target, key) : undefined, [
      plainValue(scope, member),
    ]);
    assignIn(scope, member, value);
    return value;
  });
}
