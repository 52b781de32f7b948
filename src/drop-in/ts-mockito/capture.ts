import { callsOf, memberOf, nameOf, plural, print } from '../shared/index.js';
import {
  type AnyFunction,
  createError,
  misuse,
  type Untyped,
  VerificationError,
} from '../../core/api/helpers.js';
import { methodIn, patternIn } from './description.js';
import { doubles } from './double.js';

/** The arguments of a method's calls so far. Each throws if there is no such call. */
export interface ArgCaptor<Args = Untyped> {
  /** Those of the first call. */
  first(): Args;
  /** Those of the second call. */
  second(): Args;
  /** Those of the third call. */
  third(): Args;
  /** Those of the last call but one. */
  beforeLast(): Args;
  /** Those of the last call. */
  last(): Args;
  /** Those of a call, counted from 0. */
  byCallIndex(index: number): Args;
}

/**
 * Gives the arguments of the calls that a method has had.
 * @example const [user] = capture(repo.save).last();
 */
export function capture<T0, T1, T2, T3, T4, T5, T6, T7, T8, T9>(
  method: (a: T0, b: T1, c: T2, d: T3, e: T4, f: T5, g: T6, h: T7, i: T8, j: T9) => Untyped,
): ArgCaptor<[T0, T1, T2, T3, T4, T5, T6, T7, T8, T9]>;
/** For a call that names the types of 9 arguments. */
export function capture<T0, T1, T2, T3, T4, T5, T6, T7, T8>(
  method: (a: T0, b: T1, c: T2, d: T3, e: T4, f: T5, g: T6, h: T7, i: T8) => Untyped,
): ArgCaptor<[T0, T1, T2, T3, T4, T5, T6, T7, T8]>;
/** For a call that names the types of 8 arguments. */
export function capture<T0, T1, T2, T3, T4, T5, T6, T7>(
  method: (a: T0, b: T1, c: T2, d: T3, e: T4, f: T5, g: T6, h: T7) => Untyped,
): ArgCaptor<[T0, T1, T2, T3, T4, T5, T6, T7]>;
/** For a call that names the types of 7 arguments. */
export function capture<T0, T1, T2, T3, T4, T5, T6>(
  method: (a: T0, b: T1, c: T2, d: T3, e: T4, f: T5, g: T6) => Untyped,
): ArgCaptor<[T0, T1, T2, T3, T4, T5, T6]>;
/** For a call that names the types of 6 arguments. */
export function capture<T0, T1, T2, T3, T4, T5>(
  method: (a: T0, b: T1, c: T2, d: T3, e: T4, f: T5) => Untyped,
): ArgCaptor<[T0, T1, T2, T3, T4, T5]>;
/** For a call that names the types of 5 arguments. */
export function capture<T0, T1, T2, T3, T4>(
  method: (a: T0, b: T1, c: T2, d: T3, e: T4) => Untyped,
): ArgCaptor<[T0, T1, T2, T3, T4]>;
/** For a call that names the types of 4 arguments. */
export function capture<T0, T1, T2, T3>(
  method: (a: T0, b: T1, c: T2, d: T3) => Untyped,
): ArgCaptor<[T0, T1, T2, T3]>;
/** For a call that names the types of 3 arguments. */
export function capture<T0, T1, T2>(method: (a: T0, b: T1, c: T2) => Untyped): ArgCaptor<[T0, T1, T2]>;
/** For a call that names the types of 2 arguments. */
export function capture<T0, T1>(method: (a: T0, b: T1) => Untyped): ArgCaptor<[T0, T1]>;
/** For a call that names the types of 1 argument. */
export function capture<T0>(method: (a: T0) => Untyped): ArgCaptor<[T0]>;
export function capture(method: AnyFunction): ArgCaptor {
  const member =
    methodIn(method) ??
    (typeof method === 'function' && !memberOf(method) ? patternIn(method())?.member : undefined);
  if (!member)
    throw misuse(`capture() takes a method of what mock() or spy() returned, but got ${print(method)}.`);
  doubles.get(member.mock)!.checkAlive();
  const calls = callsOf(member);

  function byCallIndex(index: number): unknown[] {
    const call = calls[index];
    if (call) return [...call.args];
    throw createError(
      VerificationError,
      `Cannot capture arguments of that call: ${nameOf(member!)} has had ${plural(calls.length, 'call')}.`,
    );
  }

  return {
    first: () => byCallIndex(0),
    second: () => byCallIndex(1),
    third: () => byCallIndex(2),
    beforeLast: () => byCallIndex(calls.length - 2),
    last: () => byCallIndex(calls.length - 1),
    byCallIndex,
  };
}
