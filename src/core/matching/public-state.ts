import { classInfoOf, prototypesOf } from '../base/classes.js';
import { type AnyFunction, enumerableKeys, isObject, type Key } from '../base/values.js';
import { platform } from '../model/state.js';

// A built-in such as a `URL` keeps its state where a walk over its properties does not find it. Each runner knows
// a different few, so we read that state ourselves.

/** Named values that two objects of one kind must have in common. */
export type State = Record<string, unknown>;

const BOXED = ['Number', 'String', 'Boolean', 'BigInt', 'Symbol'];
/** A stream can be read only once, and these times are set by the clock. */
const PASSED_OVER = ['body', 'lastModified', 'lastModifiedDate', 'timeStamp'];
const A_WHILE = 60_000;

function gettersOf(value: object): State {
  const found: State = {};
  for (const prototype of prototypesOf(value)) {
    for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (!descriptor.get || PASSED_OVER.includes(key) || key in found) continue;
      try {
        found[key] = Reflect.get(value, key);
      } catch {
        // It has no such state at the moment.
      }
    }
  }
  return found;
}

/** What the body of a request or response was made from. Where that is out of sight, the stream stands for it. */
function bodyOf(message: object): unknown {
  const { body } = message as { body?: unknown };
  if (!body) return body;
  const inner = [
    ...Object.getOwnPropertySymbols(message).map((key): unknown => Reflect.get(message, key)),
    ...(platform().privateFields(message)?.values() ?? []),
  ];
  const holder = inner.find((each) => isObject(each) && 'body' in each) as
    { body: { source?: unknown } | null } | undefined;
  return holder?.body?.source ?? body;
}

/**
 * A `File` that was given no `lastModified` has the time at which it was made, and two otherwise equal files would
 * differ in that.
 */
function givenTimeOf(file: object): unknown {
  const { lastModified } = file as { lastModified: number };
  return Math.abs(Date.now() - lastModified) < A_WHILE ? 'now' : lastModified;
}

/** Not every kind of key can be exported as JSON, but each can as DER. */
function bytesOfKey(key: Record<string, unknown>): unknown {
  const options =
    key.type === 'secret' ? {} : { format: 'der', type: key.type === 'public' ? 'spki' : 'pkcs8' };
  return (key.export as AnyFunction)(options);
}

function innerStateOf(value: object, builtIn: string): State {
  const any = value as Record<string, AnyFunction>;
  if (BOXED.includes(builtIn)) return { value: value.valueOf() };
  if (builtIn === 'URL') return { href: any.href };
  if (builtIn === 'WeakRef') return { target: any.deref!() };
  if (builtIn === 'KeyObject') return { type: any.type, key: bytesOfKey(any) };
  if (typeof any.resolvedOptions === 'function') return any.resolvedOptions() as State;
  if (/^(?:Intl|Temporal)\./.test(builtIn)) return { text: (value as Date).toString() };
  const found = gettersOf(value);
  if (builtIn === 'File') return { ...found, lastModified: givenTimeOf(value) };
  if (builtIn === 'Request' || builtIn === 'Response') return { ...found, body: bodyOf(value) };
  return Symbol.iterator in value ? { ...found, entries: [...(value as Iterable<unknown>)] } : found;
}

/** Whether the value is a real Map or Set, and does not merely inherit from one as `Object.create(Map.prototype)` does. */
export function isCollection(value: object): value is Map<unknown, unknown> {
  const { builtIn } = classInfoOf(value);
  try {
    return (builtIn === 'Map' || builtIn === 'Set') && (value as Set<unknown>).size >= 0;
  } catch {
    return false;
  }
}

/** The state by which a built-in is compared. Gives nothing if it cannot be read, so the value equals only itself. */
export function publicStateOf(value: object): State | undefined {
  const { builtIn } = classInfoOf(value);
  try {
    // As in `toEqual`, the other properties of these two do not count.
    if (builtIn === 'Date') return { time: Date.prototype.getTime.call(value) };
    if (builtIn === 'RegExp') return { source: (value as RegExp).source, flags: (value as RegExp).flags };
    return builtIn
      ? { inner: innerStateOf(value, builtIn), own: Object.fromEntries(Object.entries(value)) }
      : undefined;
  } catch {
    // It only inherits from a built-in, as `Object.create(Date.prototype)` does, or it refuses to be exported.
    return undefined;
  }
}

/** The properties that an expected error has. The received error must have them too, and may have more. */
export function keysStatedBy(error: object): Key[] {
  const { name } = error as Error;
  const own = [...enumerableKeys(error), ...['cause', 'errors'].filter((key) => Object.hasOwn(error, key))];
  const keys = new Set<Key>(['message', ...(name === 'Error' ? [] : ['name']), ...own]);
  keys.delete('stack');
  return [...keys].filter((key) => Reflect.get(error, key) !== undefined);
}
