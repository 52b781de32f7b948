import { isIdentifier, isLanguageBase } from '../shared/index.js';
import { type AnyFunction, getOrCreate, isObject, type Key, sourceOf } from '../../core/api/helpers.js';

// An instance must give `null` for a field and a function for a method, with no types to go by.
// ts-mockito tells them apart by the class's prototypes and source text, and suites depend on its guess.

export type Kind = 'method' | 'property';

/** A word of the source that is called, or is assigned something that starts like a function. */
const USED_AS_FUNCTION = /(?<=[.\s])[^.\s][^.\s(]*(?=\(|\s+=\s+(?:function\s*[^.\s(]*\s*)?\()/g;
/** As a method, `then` would leave an `await` of the instance waiting for ever. */
const NEVER_GUESSED = ['then', 'function', 'hasOwnProperty'];

const known = new WeakMap<object, Map<Key, Kind>>();

function inspect(type: AnyFunction): Map<Key, Kind> {
  const kinds = new Map<Key, Kind>();
  const sources = [sourceOf(type)];
  for (
    let holder: unknown = type.prototype;
    isObject(holder) && !isLanguageBase(holder);
    holder = Reflect.getPrototypeOf(holder)
  ) {
    for (const key of Object.getOwnPropertyNames(holder)) {
      const { get, set, value } = Object.getOwnPropertyDescriptor(holder, key) as Record<string, unknown>;
      if (!kinds.has(key) && (get || typeof value === 'function'))
        kinds.set(key, get ? 'property' : 'method');
      sources.push(...[get, set, value].map(sourceOf));
    }
  }
  for (const name of sources.join('\n').match(USED_AS_FUNCTION) ?? []) {
    if (!kinds.has(name) && isIdentifier(name) && !NEVER_GUESSED.includes(name)) kinds.set(name, 'method');
  }
  kinds.delete('constructor');
  return kinds;
}

/** What is known of the members of whatever was given to `mock`. */
export function kindsOf(type: unknown): Map<Key, Kind> {
  if (typeof type !== 'function') return new Map();
  return new Map(getOrCreate(known, type, () => inspect(type as AnyFunction)));
}
