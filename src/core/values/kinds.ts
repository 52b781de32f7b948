// Every kind of value. To support another built-in, add an entry to `KINDS`.

import {
  type AnyFunction,
  bytesOf,
  classNameOf,
  enumerableKeys,
  findDescriptor,
  getOrCreate,
  isPlainObject,
  type Key,
  tagOf,
} from '../base/values.js';
import { type ClassInfo, classInfoOf, isBuiltInPrototype, prototypesOf } from './classes.js';
import type { Kind, KindOfClass, State } from './kind.js';
import {
  builtInClassOf,
  bytesOfBlob,
  stateFromGetters,
  stateOfBlob,
  stateOfKey,
  stateOfMessage,
} from './platform-state.js';

/** Listing a typed array's own properties lists its elements too, which takes too long for a large one. */
const MOST_BYTES_LISTED = 100_000;
export const BYTES_PER_VALUE = 64;

const noKeys = (): Key[] => [];
/** The platform keeps its own state under symbols, which are not part of the value. */
const stringKeys = (value: object): Key[] => Object.keys(value);
const named =
  (...names: string[]) =>
  (builtIn: string): boolean =>
    names.includes(builtIn);
const hasMethod = (value: object, key: Key): boolean =>
  typeof findDescriptor(value, key)?.value === 'function';
const call = (value: object, method: string): unknown =>
  (Reflect.get(value, method) as AnyFunction).call(value);
const createEmpty = (_: State, original: object): object => new (builtInClassOf(original))();

export const PLAIN: Kind = { keysOf: enumerableKeys, copiedFrom: 'data' };
export const INSTANCE: Kind = { keysOf: enumerableKeys, copiedFrom: 'instances' };

export const ARRAY: Kind = {
  keysOf: enumerableKeys,
  stateOf: (array) => ({ length: (array as unknown[]).length }),
  sizeOf: (array) => (array as unknown[]).length,
  copiedFrom: 'data',
  create: ({ length }) => new Array<unknown>(length as number),
};

export const DATE: KindOfClass = {
  recognises: named('Date'),
  // As in `toEqual`, its other properties do not count.
  keysOf: noKeys,
  stateOf: (date) => ({ time: Date.prototype.getTime.call(date) }),
  copiedFrom: 'data',
  create: ({ time }) => new Date(time as number),
  // Fake timers make dates of a class of their own.
  ignoresClass: true,
  summaryOf: (date) => `Date(${Date.prototype.toJSON.call(date) ?? 'invalid'})`,
};

export const ERROR: KindOfClass = {
  recognises: (builtIn, { names }) => builtIn !== '' && names.includes('Error'),
  keysOf: (error) => Reflect.ownKeys(error).filter((key) => key !== 'stack'),
  keysStatedBy(error) {
    const own = [...enumerableKeys(error), ...['cause', 'errors'].filter((key) => Object.hasOwn(error, key))];
    const keys = new Set<Key>(['message', ...((error as Error).name === 'Error' ? [] : ['name']), ...own]);
    return [...keys].filter((key) => key !== 'stack' && Reflect.get(error, key) !== undefined);
  },
  copiedFrom: 'instances',
  create: () => new Error(),
  summaryOf(error, print) {
    const isOfPlatform = classInfoOf(error).builtIn === 'DOMException';
    return `${classNameOf(error) ?? 'Error'}(${print(isOfPlatform ? (error as Error).message : findDescriptor(error, 'message')?.value)})`;
  },
};

/** Its state cannot be seen, or only by using it up. */
export const OPAQUE: KindOfClass = {
  recognises: (builtIn) =>
    /^(?:Promise|Weak(?:Map|Set)|FinalizationRegistry|MessagePort|CryptoKey|\w*Stream)$|Generator|Iterator/.test(
      builtIn,
    ),
  keysOf: noKeys,
  isEqual: () => false,
  summaryOf: (value) => `[${classInfoOf(value).builtIn}]`,
};

const BYTES: KindOfClass = {
  recognises: (builtIn, { names }) =>
    names.includes('TypedArray') || named('DataView', 'ArrayBuffer')(builtIn),
  keysOf: (value) =>
    bytesOf(value)!.length > MOST_BYTES_LISTED
      ? []
      : enumerableKeys(value).slice((value as Partial<Uint8Array>).length),
  hasBytes: true,
  sizeOf: (value) => Math.ceil(bytesOf(value)!.length / BYTES_PER_VALUE),
  copiedFrom: 'data',
  create(_, original, bytes) {
    const { buffer } = bytes!.slice();
    const type = Reflect.get(globalThis, classInfoOf(original).builtIn!) as new (buffer: unknown) => object;
    return ArrayBuffer.isView(original) ? new type(buffer) : buffer;
  },
};

function collection(type: MapConstructor | SetConstructor, form: 'map' | 'set', add: string): KindOfClass {
  const prototype = type.prototype as Map<unknown, unknown>;
  return {
    recognises: named(type.name),
    keysOf: enumerableKeys,
    entries: { of: (value) => [...prototype.entries.call(value)], form, add },
    sizeOf: (value) => Reflect.get(prototype, 'size', value),
    copiedFrom: 'data',
    create: () => new (type as MapConstructor)(),
  };
}

const BUILT_IN = { keysOf: stringKeys, copiedFrom: 'instances' } as const;
const FIXED = { keysOf: stringKeys };

/** The first that recognises a class holds. */
const KINDS: KindOfClass[] = [
  DATE,
  ERROR,
  OPAQUE,
  BYTES,
  { ...BYTES, recognises: named('SharedArrayBuffer'), copiedFrom: undefined },
  collection(Map, 'map', 'set'),
  collection(Set, 'set', 'add'),
  {
    recognises: named('RegExp'),
    keysOf: noKeys,
    stateOf: (pattern) => ({ source: (pattern as RegExp).source, flags: (pattern as RegExp).flags }),
    summaryOf: (pattern) => RegExp.prototype.toString.call(pattern),
  },
  {
    ...BUILT_IN,
    recognises: named('URL'),
    stateOf: (url) => ({ href: (url as URL).href }),
    create: ({ href }, original) => new (builtInClassOf(original))(href),
    summaryOf: (url, print) => `URL(${print((url as URL).href)})`,
  },
  {
    ...BUILT_IN,
    recognises: named('Headers', 'URLSearchParams', 'FormData'),
    entries: { of: (value) => [...(value as Map<unknown, unknown>)], form: 'list', add: 'append' },
    create: createEmpty,
  },
  {
    ...BUILT_IN,
    recognises: named('Number', 'String', 'Boolean', 'BigInt', 'Symbol'),
    stateOf: (boxed) => ({ value: boxed.valueOf() }),
    summaryOf: (boxed, print) => `${tagOf(boxed)}(${print(boxed.valueOf())})`,
  },
  {
    ...FIXED,
    // happy-dom's classes are ordinary ones, with no tag.
    recognises: (builtIn, { names }, sample) =>
      named('Blob', 'File')(builtIn) || (names.includes('Blob') && hasMethod(sample, 'arrayBuffer')),
    keysOf: (blob) => stringKeys(blob).filter((key) => key !== 'lastModified'),
    stateOf: stateOfBlob,
    contentOf: bytesOfBlob,
  },
  { ...BUILT_IN, recognises: named('Request', 'Response'), stateOf: stateOfMessage },
  { ...FIXED, recognises: named('WeakRef'), stateOf: (reference) => ({ target: call(reference, 'deref') }) },
  { ...FIXED, recognises: named('KeyObject'), stateOf: stateOfKey },
  {
    ...FIXED,
    recognises: (builtIn, _, sample) => builtIn !== '' && hasMethod(sample, 'resolvedOptions'),
    stateOf: (format) => call(format, 'resolvedOptions') as State,
  },
  {
    ...FIXED,
    recognises: (builtIn) => /^(?:Intl|Temporal)\./.test(builtIn),
    stateOf: (value) => ({ text: call(value, 'toString') }),
  },
  {
    // A DOM node leads to its whole document, so it is not copied.
    recognises: (_builtIn, _, sample) => hasMethod(sample, 'isEqualNode') && 'nodeType' in sample,
    keysOf: noKeys,
    isEqual: (expected, actual) =>
      hasMethod(actual, 'isEqualNode') &&
      (expected as { isEqualNode: AnyFunction }).isEqualNode(actual) === true,
    summaryOf: (node, print) =>
      `${classNameOf(node)}(${print(Reflect.get(node, 'outerHTML') ?? Reflect.get(node, 'textContent'))})`,
  },
  // These lead to all that the runner has.
  { ...FIXED, recognises: named('Window', 'process'), stateOf: stateFromGetters },
  {
    ...BUILT_IN,
    recognises: (builtIn, _, sample) =>
      builtIn !== '' &&
      prototypesOf(sample)
        .filter(isBuiltInPrototype)
        .some((each) => Object.hasOwn(each, Symbol.iterator)),
    stateOf: stateFromGetters,
    entries: { of: (list) => [...[...(list as Iterable<unknown>)].entries()], form: 'list' },
  },
  { ...BUILT_IN, recognises: (builtIn) => builtIn !== '', stateOf: stateFromGetters },
];

const kindsOfClasses = new WeakMap<ClassInfo, Kind>();

/** For an object that is neither a function nor a mock. It throws for a revoked proxy. */
export function kindOf(value: object): Kind {
  if (Array.isArray(value)) return ARRAY;
  if (isPlainObject(value)) return PLAIN;
  const info = classInfoOf(value);
  const recognises = (kind: KindOfClass): boolean => kind.recognises(info.builtIn ?? '', info, value);
  return getOrCreate(kindsOfClasses, info, () => KINDS.find(recognises) ?? INSTANCE);
}

/** A stream of Node, or of a package that imitates those. */
function isStream(value: object): boolean {
  return !isPlainObject(value) && hasMethod(value, 'pipe') && hasMethod(value, 'on');
}

/** Whether the value equals only itself. Another library's mock does, since it answers to any name. */
export function isOpaque(value: object): boolean {
  const isIterator = (Symbol.iterator in value || Symbol.asyncIterator in value) && hasMethod(value, 'next');
  return (
    kindOf(value) === OPAQUE ||
    isIterator ||
    isStream(value) ||
    Reflect.get(value, 'asymmetricMatch') !== undefined
  );
}
