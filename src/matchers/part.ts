import type { Inherited } from '../core/base/partial-type.js';
import type { AnyFunction } from '../core/base/values.js';

type Whole = AnyFunction | Date | RegExp | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;

type DeepPartial<T> = T extends Whole
  ? T
  : T extends readonly (infer Element)[]
    ? readonly DeepPartial<Element>[]
    : T extends object
      ? { [K in keyof T]?: DeepPartial<T[K]> | Inherited<K> }
      : T;

/** What `containing` can look for in a `T`. */
export type Part<T> = unknown extends T ? string | object : T extends string ? string : DeepPartial<T>;
