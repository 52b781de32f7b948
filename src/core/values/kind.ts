import type { Key } from '../base/values.js';
import type { ClassInfo } from './classes.js';

/** What an object holds where no property shows it, by name. */
export type State = Readonly<Record<string, unknown>>;

export type Entries = readonly (readonly [key: unknown, value: unknown])[];

/**
 * The one description of a kind of value: how to recognise it, and its parts. Copying, comparing, printing and weighing
 * all read it. The functions that read parts may throw for an object that only inherits from a built-in.
 */
export interface Kind {
  /** The own properties that count. */
  keysOf(value: object): Key[];
  stateOf?(value: object): State;
  entries?: {
    of(value: object): Entries;
    /** The entries of a `map` or `set` pair off in any order. A `set` has only keys. */
    form: 'map' | 'set' | 'list';
    /** The method that adds one to a copy. */
    add?: string;
  };
  hasBytes?: true;
  /** About how many values it holds, if that is known before they are read. */
  sizeOf?(value: object): number;
  /** Whether the log copies it as plain data, or as an instance, which may lead much further. Otherwise the log keeps the object itself. */
  copiedFrom?: 'data' | 'instances';
  /** The bytes of a Blob, which never change and which no report shows. Nothing if they cannot be read without waiting. */
  contentOf?(value: object): Uint8Array | undefined;
  /**
   * Makes a real object of this kind, with that state or those bytes and with no entries. A kind that has such parts
   * and lacks this gets a copy that serves only for comparisons.
   */
  create?(state: State, original: object, bytes: Uint8Array | undefined): object;
  /** Replaces the comparison of its parts. */
  isEqual?(expected: object, actual: object): boolean;
  /** The properties of an expected value that the received one must have too. It may then have more. */
  keysStatedBy?(expected: object): Key[];
  /** Whether two values may be equal although their classes are unrelated. */
  ignoresClass?: true;
  /** Its text in a report, in place of a list of its parts. */
  summaryOf?(value: object, print: (part: unknown) => string): string;
}

/** A kind that is told by its class. `sample` is the first instance that is met. */
export interface KindOfClass extends Kind {
  recognises(builtIn: string, info: ClassInfo, sample: object): boolean;
}
