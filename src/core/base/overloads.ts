/** Dummy overloads. TypeScript 5.0 infers twelve signatures from a function only if the function has at least twelve. */
interface Padding {
  (...args: never): 0;
  (...args: never): 1;
  (...args: never): 2;
  (...args: never): 3;
  (...args: never): 4;
  (...args: never): 5;
  (...args: never): 6;
  (...args: never): 7;
  (...args: never): 8;
  (...args: never): 9;
  (...args: never): 10;
}

type Overload<Args, Result> = [Args] extends [never] ? never : { args: Args; result: Result };

/** The last twelve overloads. `Parameters` and `ReturnType` would give the last one only. */
type OverloadsOf<F> = Padding & F extends {
  (...args: infer A): infer RA;
  (...args: infer B): infer RB;
  (...args: infer C): infer RC;
  (...args: infer D): infer RD;
  (...args: infer E): infer RE;
  (...args: infer G): infer RG;
  (...args: infer H): infer RH;
  (...args: infer I): infer RI;
  (...args: infer J): infer RJ;
  (...args: infer K): infer RK;
  (...args: infer L): infer RL;
  (...args: infer M): infer RM;
}
  ? | Overload<A, RA>
    | Overload<B, RB>
    | Overload<C, RC>
    | Overload<D, RD>
    | Overload<E, RE>
    | Overload<G, RG>
    | Overload<H, RH>
    | Overload<I, RI>
    | Overload<J, RJ>
    | Overload<K, RK>
    | Overload<L, RL>
    | Overload<M, RM>
  : never;

export type ArgumentsOf<F> = unknown extends F ? unknown[] : OverloadsOf<F>['args'];

/** The compiler finds no overloads in some generic functions, such as Prisma's, but still their result. */
export type ResultsOf<F> = OverloadsOf<F>['result'] | (F extends (...args: never) => infer R ? R : never);

/** Two of these fit each other only if their types are identical. A generic function is assignable to its plain signature. */
type Fingerprint<T> = <Probe>() => Probe extends T ? 1 : 2;

/** `unknown` if one plain signature does not describe the function, as for overloads and generics. Otherwise `never`. */
export type IfIrregular<F> = 0 extends 1 & F
  ? never
  : [F] extends [(...args: infer A) => infer R]
    ? Fingerprint<(...args: A) => R> extends Fingerprint<F>
      ? never
      : unknown
    : never;

/** The parameters, if all overloads have the same. Otherwise none, which stands for unknown ones. */
export type SharedParameters<F> = [F] extends [(...args: infer A) => unknown]
  ? [ArgumentsOf<F>] extends [A]
    ? A
    : []
  : [];
