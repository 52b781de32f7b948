import type { AnyConstructor, AnyFunction } from './values.js';

type Whole = Date | RegExp | Promise<unknown> | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;

/** Every object literal inherits `toString` and its kin, so these must be allowed where `T` has narrowed them. */
// eslint-disable-next-line @typescript-eslint/no-wrapper-object-types -- it is the type of what literals inherit
export type Inherited<K> = K extends keyof Object ? Object[K] : never;

/** Any of the members of `T`, each of them whole or partial. */
export type PartialMembers<T> = { [K in keyof T]?: T[K] | DeepPartial<T[K]> | Inherited<K> };

/** A `T` of which anything may be left out, at any depth. A function, or a built-in such as a Date, is given whole. */
export type DeepPartial<T> = T extends Whole
  ? T
  : T extends AnyFunction | AnyConstructor
    ? T | (keyof T extends never ? never : PartialMembers<T>)
    : T extends readonly unknown[]
      ? number extends T['length']
        ? readonly DeepPartial<T[number]>[]
        : PartialMembers<T>
      : T extends object
        ? PartialMembers<T>
        : T;
