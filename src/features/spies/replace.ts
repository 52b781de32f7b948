import { findSubject } from '../../core/api/subject.js';
import { checkArgument, resolveOptions } from '../../core/api/validation.js';
import { misuse } from '../../core/base/errors.js';
import { captureStack, type Site } from '../../core/base/location.js';
import { quietly } from '../../core/base/mode.js';
import { shared } from '../../core/base/shared.js';
import { findDescriptor, isObject, type Key } from '../../core/base/values.js';
import { createRoot, type Origin, ownerFor } from '../../core/doubles/root.js';
import { noteSetUp, requireAdapter } from '../../core/engine/scope/ownership.js';
import { tryMatch } from '../../core/matching/captures.js';
import { instanceMocks } from '../../core/model/invocation.js';
import { childOf, isPatchedObject, UNTYPED } from '../../core/model/member.js';
import { platform } from '../../core/model/platform.js';
import { memberOf, valueOf } from '../../core/model/registry.js';
import { assignIn, type Scope } from '../../core/model/scope.js';
import { currentScope } from '../../core/model/state.js';
import { wrappedFunctions } from '../../core/values/classes.js';
import { isEnvironment } from './environment.js';
import { irreplaceableMessage, replacedTwiceMessage, UNSPYABLE_MISUSE } from './messages.js';
import { rememberProperty } from './patch.js';
import { isStorage, isUnspyable } from './properties.js';
import { originalsIn, STAND_IN_BACKING } from './stand-in.js';

/** One replacement of a member. They may end in any order. */
interface Layer {
  readonly scope: Scope;
  /** What the member held before any replacement. */
  readonly real: unknown;
  putBack: () => boolean;
}

const layers = shared('replacements', () => new WeakMap<object, Map<Key, Layer[]>>());

function layersOf(target: object, key: Key): Layer[] {
  const byKey = layers.get(target) ?? new Map<Key, Layer[]>();
  layers.set(target, byKey.set(key, byKey.get(key) ?? []));
  return byKey.get(key)!;
}

function readSafely(target: object, key: Key): unknown {
  try {
    return Reflect.get(target, key);
  } catch {
    // A getter on a prototype may need an instance.
    return undefined;
  }
}

/** Tries each way in turn until a read gives the value. `process.env` and `import.meta.env` convert what they are given. */
function put(target: object, key: Key, value: unknown): boolean {
  const own = Object.getOwnPropertyDescriptor(target, key);
  const isConfigurable = own?.configurable ?? true;
  const enumerable = (own ?? findDescriptor(target, key))?.enumerable ?? true;
  const ways = [
    () =>
      Reflect.defineProperty(
        target,
        key,
        isConfigurable ? { value, writable: true, enumerable, configurable: true } : { value },
      ),
    // The setter of a member that holds an object may do anything, as that of `window.location` does.
    () => !isObject(value) && !isObject(readSafely(target, key)) && Reflect.set(target, key, value),
    () => value === undefined && Reflect.deleteProperty(target, key),
  ];
  const isThere = (): boolean => {
    const now = readSafely(target, key);
    return Object.is(now, value) || (typeof value === 'number' && now === String(value));
  };
  return ways.some((way) => tryMatch(() => way() && isThere()));
}

/** Code compares with a class's constants, such as `WebSocket.OPEN`, and a mock in their place would equal nothing. */
function constantsOf(real: unknown): object | undefined {
  const constants = Object.entries(typeof real === 'function' ? Object.getOwnPropertyDescriptors(real) : {})
    .filter(([, { value, writable, enumerable }]) => enumerable && writable === false && !isObject(value))
    .map(([name, { value }]): [string, unknown] => [name, value]);
  return constants.length > 0 ? Object.fromEntries(constants) : undefined;
}

function createStandIn(target: object, key: Key, real: unknown, origin: Origin): object {
  if ((!isObject(real) && real !== undefined && real !== null) || isEnvironment(target))
    throw misuse(
      `replace() cannot put a mock in the place of ${String(key)}, which holds no object. Give it a value: replace(object, '${String(key)}', value).`,
    );
  const options = resolveOptions('replace()', {
    name: typeof key === 'string' ? key : key.description,
    values: constantsOf(real),
  });
  const root = createRoot(
    replace,
    { ...options, given: undefined },
    { origin, backing: STAND_IN_BACKING, findOriginal: originalsIn(real) },
  );
  if (isObject(real)) root.original = { value: real };
  return valueOf(root);
}

function swap(
  scope: Scope,
  site: Site,
  target: object,
  key: Key,
  makeValue: (real: unknown) => unknown,
): unknown {
  const stack = layersOf(target, key);
  const rival = stack.find((layer) => layer.scope.kind === 'test' && layer.scope !== scope);
  if (rival) throw misuse(replacedTwiceMessage(key, rival.scope.name));
  const layer = {
    scope,
    real: stack[0] ? stack[0].real : readSafely(target, key),
    putBack: rememberProperty(target, key),
  };
  const value = makeValue(layer.real);
  // A Storage would keep the value as an item, and go on giving its own member.
  const isHidden = isStorage(target) && key in Reflect.getPrototypeOf(target)!;
  if (isHidden || !put(target, key, value)) {
    tryMatch(layer.putBack);
    throw misuse(irreplaceableMessage(target, key));
  }
  stack.push(layer);
  const mock = memberOf(value)?.mock;
  if (mock) noteSetUp(scope, mock, site);
  scope.atEnd(() => {
    const index = stack.indexOf(layer);
    const above = stack[index + 1];
    stack.splice(index, 1);
    if (above) above.putBack = layer.putBack;
    else quietly(layer.putBack);
  });
  return value;
}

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
  if (currentScope().kind === 'manual') requireAdapter();
  return quietly(() => {
    const options = resolveOptions('replace()', undefined);
    const scope = ownerFor(options);
    const makeValue = (real: unknown): unknown =>
      given.length > 0
        ? given[0]
        : createStandIn(target, key, real, {
            site,
            typing: options.defaults ? platform().typingAt(site, options) : UNTYPED,
          });
    // Work left over from a finished test must not change anything, since nothing would put it back.
    if (scope.ended) return makeValue(undefined);
    const double = findSubject(target);
    if (!double || isPatchedObject(double) || wrappedFunctions.has(target) || instanceMocks.has(target))
      return swap(scope, site, wrappedFunctions.get(target) ?? target, key, makeValue);
    const value = makeValue(double.mock.isModule ? readSafely(target, key) : undefined);
    assignIn(scope, childOf(double, key), value);
    return value;
  });
}
