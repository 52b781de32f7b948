import { isError, classInfoOf, prototypesOf, type ClassInfo } from '../../base/classes.js';
import {
  bytesOf,
  enumerableKeys,
  firstDifference,
  isObject,
  isPlainObject,
  isRevoked,
  type AnyFunction,
  type Key,
} from '../../base/values.js';
import { privateFieldsOf, privateFieldsOfCopies } from '../../model/private-fields.js';
import { registry } from '../../model/registry.js';
import type { Contents, CopyStrategy } from '../../model/snapshot.js';

/** Stands in a snapshot for the value of a getter, which must not run. */
const ACCESSOR = Symbol.for('mockwright.accessor');
/** Asking for an object's private fields takes as long as copying hundreds of values. */
const COST_OF_PRIVATE_FIELDS = 100;
const BYTES_PER_VALUE = 64;

function storedValue(this: object, key: Key): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(this, key)!;
  return 'value' in descriptor ? descriptor.value : ACCESSOR;
}

function readProperties(
  strategy: CopyStrategy,
  container: object,
  keys: Key[],
  budget: number,
): Contents | undefined {
  return keys.length > budget
    ? undefined
    : { container, strategy, keys, values: keys.map(storedValue, container) };
}

function fillProperties(copy: object, { container, keys, values }: Contents): void {
  (keys as Key[]).forEach((key, index) => {
    const value = values[index];
    const held =
      value === ACCESSOR ? { get: (): unknown => Reflect.get(container, key) } : { value, writable: true };
    Object.defineProperty(copy, key, { ...held, enumerable: true, configurable: true });
  });
}

const countValues = ({ values }: Contents): number => values.length;

const PLAIN: CopyStrategy = {
  read: (container, budget) => readProperties(PLAIN, container, enumerableKeys(container), budget),
  cost: countValues,
  create: () => ({}),
  fill: fillProperties,
};

const ARRAY: CopyStrategy = {
  read: (container, budget) =>
    (container as unknown[]).length > budget
      ? undefined
      : readProperties(ARRAY, container, ['length', ...enumerableKeys(container)], budget + 1),
  cost: ({ values }) => Math.max(values.length - 1, values[0] as number),
  create: (contents) => asSubclass(contents, new Array<unknown>(contents.values[0] as number)),
  fill: (copy, contents) =>
    fillProperties(copy, { ...contents, keys: contents.keys.slice(1), values: contents.values.slice(1) }),
};

/**
 * A copy lacks the private fields of its original, native or compiled, and a member that needs them
 * throws a TypeError or finds nothing. Such a member is run again on the original.
 */
function onCopyOrOriginal(member: AnyFunction, original: object, isGetter: boolean): AnyFunction {
  return function (this: unknown, ...args: unknown[]): unknown {
    try {
      const result: unknown = member.apply(this, args);
      if (result !== undefined || !isGetter) return result;
    } catch (error) {
      if (!isObject(error) || !classInfoOf(error).names.includes('TypeError')) throw error;
    }
    return member.apply(original, args);
  };
}

/** What is not enumerable stays as the original has it now. */
function createInstance({ container }: Contents, copy: object = {}): object {
  if (isRevoked(container)) return copy;
  for (const holder of [...prototypesOf(container).reverse(), container]) {
    for (const key of Reflect.ownKeys(holder)) {
      const { enumerable, value, get } = Object.getOwnPropertyDescriptor(holder, key) as Record<
        string,
        unknown
      >;
      let held: PropertyDescriptor | undefined;
      if (holder === container)
        held = enumerable ? undefined : { get: (): unknown => Reflect.get(container, key) };
      else if (get) held = { get: onCopyOrOriginal(get as AnyFunction, container, true) };
      else if (typeof value === 'function')
        held = { value: onCopyOrOriginal(value as AnyFunction, container, false) };
      if (held && key !== 'constructor' && !(key === 'length' && Array.isArray(copy)))
        Object.defineProperty(copy, key, { ...held, configurable: true });
    }
  }
  return copy;
}

/** Completes the empty copy of a built-in, if its original is of a subclass. */
function asSubclass(contents: Contents, copy: object): object {
  const { container } = contents;
  if (isRevoked(container) || classInfoOf(container).names.length < 2) return copy;
  return createInstance(contents, copy);
}

const INSTANCE: CopyStrategy = {
  ...PLAIN,
  read: (container, budget) => readProperties(INSTANCE, container, enumerableKeys(container), budget),
  create: createInstance,
};

const ERROR: CopyStrategy = {
  read(container, budget) {
    const keys = Reflect.ownKeys(container).filter((key) => key !== 'stack');
    return readProperties(ERROR, container, keys, budget);
  },
  cost: countValues,
  create: (contents) => createInstance(contents, new Error()),
  fill(copy, contents) {
    fillProperties(copy, contents);
    for (const key of contents.keys as Key[]) {
      const enumerable = Object.getOwnPropertyDescriptor(contents.container, key)?.enumerable ?? true;
      Object.defineProperty(copy, key, { enumerable });
    }
  },
};

/** Classes whose text has a `#` that has turned out to be no private field. Asking again would be slow. */
const withoutPrivateFields = new WeakSet<ClassInfo>();

const WITH_PRIVATE_FIELDS: CopyStrategy = {
  read(container, budget) {
    const open = readProperties(
      WITH_PRIVATE_FIELDS,
      container,
      enumerableKeys(container),
      budget - COST_OF_PRIVATE_FIELDS,
    );
    if (!open) return undefined;
    const hidden = privateFieldsOf(container);
    if (hidden.size === 0) withoutPrivateFields.add(classInfoOf(container));
    return {
      ...open,
      keys: [...open.keys, SEPARATOR, ...hidden.keys()],
      values: [...open.values, undefined, ...hidden.values()],
    };
  },
  cost: ({ values }) => values.length + COST_OF_PRIVATE_FIELDS,
  create: createInstance,
  fill(copy, contents) {
    const [open, hidden] = split(contents);
    fillProperties(copy, open);
    privateFieldsOfCopies.set(
      copy,
      new Map(hidden.keys.map((key, index) => [key as string, hidden.values[index]])),
    );
  },
};

function collection(type: MapConstructor | SetConstructor): CopyStrategy {
  const prototype = type.prototype as Map<unknown, unknown>;
  const strategy: CopyStrategy = {
    read: (container, budget) =>
      Reflect.get(prototype, 'size', container) > budget
        ? undefined
        : {
            container,
            strategy,
            keys: [...prototype.keys.call(container)],
            values: [...prototype.values.call(container)],
          },
    cost: countValues,
    create: () => new (type as MapConstructor)(),
    fill(copy, { keys, values }) {
      const add = (
        type === Map ? Reflect.get(prototype, 'set') : Reflect.get(prototype, 'add')
      ) as AnyFunction;
      keys.forEach((key, index) => void add.call(copy, key, values[index]));
    },
  };
  return strategy;
}

/** For a built-in whose whole state is one primitive. */
function single(
  stateOf: (container: object) => unknown,
  create: (state: never, container: object) => object,
): CopyStrategy {
  const strategy: CopyStrategy = {
    read: (container) => ({ container, strategy, keys: [], values: [stateOf(container)] }),
    cost: () => 0,
    create: ({ container, values }) => create(values[0] as never, container),
  };
  return strategy;
}

/** In a snapshot's keys, parts an object's properties from its private fields, or from the state of a built-in. */
const SEPARATOR = Symbol.for('mockwright.separator');

/** Also copies the properties of a built-in, such as the fields of a subclass of Map. */
function withProperties(inner: CopyStrategy, keysOf: (container: object) => Key[]): CopyStrategy {
  const strategy: CopyStrategy = {
    read(container, budget) {
      const state = inner.read(container, budget);
      const own = state && readProperties(strategy, container, keysOf(container), budget);
      if (!own) return undefined;
      return {
        ...own,
        keys: [...own.keys, SEPARATOR, ...state.keys],
        values: [...own.values, undefined, ...state.values],
      };
    },
    cost: (contents) => contents.keys.length - 1,
    create: (contents) => asSubclass(contents, inner.create(split(contents)[1])),
    fill(copy, contents) {
      const [own, state] = split(contents);
      inner.fill?.(copy, state);
      fillProperties(copy, own);
    },
  };
  return strategy;
}

function split({ keys, values, ...rest }: Contents): [Contents, Contents] {
  const end = keys.indexOf(SEPARATOR);
  return [
    { ...rest, keys: keys.slice(0, end), values: values.slice(0, end) },
    { ...rest, keys: keys.slice(end + 1), values: values.slice(end + 1) },
  ];
}

function likeOf(state: unknown, container: object): object {
  const type = Reflect.get(globalThis, classInfoOf(container).builtIn!) as new (state: unknown) => object;
  return new type(state);
}

const bytesIn = ({ values }: Contents): Uint8Array => values[0] as Uint8Array;

const BYTES: CopyStrategy = {
  read(container, budget) {
    const bytes = bytesOf(container)!;
    return bytes.length > budget * BYTES_PER_VALUE
      ? undefined
      : { container, strategy: BYTES, keys: [], values: [bytes.slice()] };
  },
  cost: (contents) => Math.ceil(bytesIn(contents).length / BYTES_PER_VALUE),
  create(contents) {
    const { buffer } = bytesIn(contents).slice();
    const { container } = contents;
    const copy = ArrayBuffer.isView(container) ? likeOf(buffer, container) : buffer;
    // Listing these at each call would take too long, so they are as the original has them now.
    for (const key of enumerableKeys(container))
      if (!Object.hasOwn(copy, key)) Reflect.set(copy, key, Reflect.get(container, key));
    return copy;
  },
  isSame: (a, b) => firstDifference(bytesIn(a), bytesIn(b)) < 0,
};

const DATA = new Map<string | undefined, CopyStrategy>([
  ['Map', withProperties(collection(Map), enumerableKeys)],
  ['Set', withProperties(collection(Set), enumerableKeys)],
  [
    'Date',
    single(
      (date) => Date.prototype.getTime.call(date),
      (time: number) => new Date(time),
    ),
  ],
]);

// The platform keeps its own state under symbols, which a copy must not take over.
const AS_TEXT = withProperties(single(String, likeOf), Object.keys);

const OF_THE_PLATFORM = new Map<string | undefined, CopyStrategy>([
  ['URL', AS_TEXT],
  ['URLSearchParams', AS_TEXT],
  [
    'Headers',
    single(
      (headers) => JSON.stringify([...(headers as Iterable<unknown>)]),
      (json: string, like) => likeOf(JSON.parse(json), like),
    ),
  ],
  ['ArrayBuffer', BYTES],
]);

/** How much of an argument is copied. Each includes those before it. */
export type Depth = 'data' | 'instances' | 'private fields';

/** How the value is copied. Gives nothing for a value that the log keeps by reference. */
export function copyStrategyFor(value: object, depth: Depth): CopyStrategy | undefined {
  if (registry.get(value)) return undefined;
  if (Array.isArray(value)) return ARRAY;
  if (isPlainObject(value)) return PLAIN;
  const classInfo = classInfoOf(value);
  const { builtIn } = classInfo;
  if (DATA.has(builtIn)) return DATA.get(builtIn);
  if (depth === 'data') return undefined;
  if (ArrayBuffer.isView(value)) return BYTES;
  if (builtIn) return isError(value) && builtIn !== 'DOMException' ? ERROR : OF_THE_PLATFORM.get(builtIn);
  const mayHaveFields = classInfo.mayHavePrivateFields && !withoutPrivateFields.has(classInfo);
  return mayHaveFields && depth === 'private fields' ? WITH_PRIVATE_FIELDS : INSTANCE;
}
