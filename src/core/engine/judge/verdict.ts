import { createError, VerificationError } from '../../base/errors.js';
import { quietly } from '../../base/mode.js';
import { state } from '../../model/state.js';

/** The outcome of a check, which the functions throw and the `expect` matchers report. */
export interface Verdict {
  pass: boolean;
  /** Why it failed; or if it passed, why that fails under `.not`. */
  explain(): string;
  /** The effects of a verification that has passed. */
  commit?(): void;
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
  verdict.commit?.();
}
