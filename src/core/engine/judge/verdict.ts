import { createError, misuse, VerificationError } from '../../base/errors.js';
import { quietly } from '../../base/mode.js';
import { state } from '../../model/state.js';

/** The outcome of a check, which the functions throw and the `expect` matchers report. */
export interface Verdict {
  pass: boolean;
  /** Why it failed; or if it passed, why that fails under `.not`. */
  explain(): string;
  /** The effects of a verification that has passed. */
  commit?(): void;
  /** Why the outcome cannot be trusted, if the check is to pass by it. Under `.not`, it does so when `pass` is false. */
  doubt?(): string | undefined;
}

export function enforce(judge: () => Verdict): void {
  state.runner?.countAssertion();
  carryOut(quietly(judge));
}

export function carryOut(verdict: Verdict): void {
  if (!verdict.pass)
    throw createError(
      VerificationError,
      quietly(() => verdict.explain()),
    );
  accept(verdict);
}

/** Lets a check pass by its verdict, unless that would be an accident. */
export function accept(verdict: Verdict): void {
  const doubt = verdict.doubt && quietly(() => verdict.doubt!());
  if (doubt) throw misuse(doubt);
  if (verdict.pass) verdict.commit?.();
}
