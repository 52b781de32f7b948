import type { AnyFunction } from './values.js';

/** Overloads that take nothing. TypeScript 5.0 infers from a list of signatures only if it has enough of them. */
interface Padding {
  (...args: never): never;
  (...args: never): [never];
  (...args: never): [[never]];
  (...args: never): [[[never]]];
  (...args: never): [[[[never]]]];
}

type Overload<Args, Result> = [Args] extends [never] ? never : { args: Args; result: Result };

/** Up to six overloads. `Parameters` and `ReturnType` would give the last one only. */
type OverloadsOf<F> = Padding & F extends {
  (...args: infer A): infer RA;
  (...args: infer B): infer RB;
  (...args: infer C): infer RC;
  (...args: infer D): infer RD;
  (...args: infer E): infer RE;
  (...args: infer G): infer RG;
}
  ? Overload<A, RA> | Overload<B, RB> | Overload<C, RC> | Overload<D, RD> | Overload<E, RE> | Overload<G, RG>
  : never;

export type ArgumentsOf<F> = unknown extends F ? unknown[] : OverloadsOf<F>['args'];

export type ResultsOf<F> = OverloadsOf<F>['result'];

/** Something only where the last overload gives nothing and an earlier one does, as when it takes a callback. */
export type IfLastIsVoid<F extends AnyFunction> = 0 extends 1 & ReturnType<F>
  ? never
  : [ReturnType<F>] extends [void]
    ? [ResultsOf<F>] extends [void]
      ? never
      : unknown
    : never;
