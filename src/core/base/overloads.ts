import type { AnyFunction } from './values.js';

/** Dummy overloads. TypeScript 5.0 infers six signatures from a function only if the function has at least six. */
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

/**
 * `unknown` if the last overload returns `void` and an earlier one does not, as in `send(command): Promise;
 * send(command, callback): void`. Otherwise `never`.
 */
export type IfLastIsVoid<F extends AnyFunction> = 0 extends 1 & ReturnType<F>
  ? never
  : [ReturnType<F>] extends [void]
    ? [ResultsOf<F>] extends [void]
      ? never
      : unknown
    : never;
