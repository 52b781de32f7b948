import type { AnyConstructor, AnyFunction, Untyped } from './values.js';

type Whole = Date | RegExp | Promise<unknown> | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;

/** Every object literal inherits `toString` and its kin, so these must be allowed where `T` has narrowed them. */
// eslint-disable-next-line @typescript-eslint/no-wrapper-object-types -- it is the type of what literals inherit
type Inherited<K> = K extends keyof Object ? Object[K] : never;

/** Any of the members of `T`, each of them whole or partial. */
export type PartialMembers<T, Tuples = 'by position'> = {
  [K in keyof T]?: T[K] | DeepPartial<T[K], Tuples> | Inherited<K>;
};

/** The members that an array has beside its elements, as the result of `useTranslation` has `t`. */
type NamedMembers<T> = keyof T extends never ? never : PartialMembers<T>;

/**
 * In an argument of a generic call, as in `new AxiosError(…, partial({ status }))`, TypeScript infers no `T`, but does
 * tell its keys. The result then has all of those, with the types of the primitives that were given.
 */
export type ByKeys<T, Keys extends PropertyKey, Given> = unknown extends T
  ? { [K in Keys]: K extends keyof Given ? (Given[K] extends object ? Untyped : Given[K]) : Untyped }
  : unknown;

/** A `T` of which anything may be left out, at any depth. A function, or a built-in such as a Date, is given whole. */
export type DeepPartial<T, Tuples = 'by position'> = T extends Whole
  ? T
  : T extends AnyFunction | AnyConstructor
    ? T | (keyof T extends never ? never : PartialMembers<T>)
    : T extends readonly unknown[]
      ? | ([number, Tuples] extends [T['length'], unknown] | [number, 'in any order']
            ? readonly DeepPartial<T[number], Tuples>[]
            : PartialMembers<T>)
        | NamedMembers<Omit<T, keyof unknown[] | `${number}`>>
      : T extends object
        ? PartialMembers<T, Tuples>
        : T;

/** What `containing` can look for in a `T`. */
export type Part<T> = unknown extends T
  ? string | object
  : T extends string
    ? string
    : DeepPartial<T, 'in any order'>;
